"""Keep people out of a description: their logins and their mail addresses."""

import re
from dataclasses import replace

from rdf_examples import Graph, Literal

from ..platforms import fedora, hyrax

LEFT_OUT = "[address left out]"
# The properties whose values are logins.
LOGINS = (hyrax.DEPOSITOR, *fedora.ACCOUNTS)
# With the brackets that it may stand in. scan@2x.png is a file's name.
_MAIL = re.compile(
    r"\s*[<(\[]?(?:mailto:)?(?<![\w.+%-])[\w.+%-]+(?:@|%40)[\w-]+(?:\.[\w-]+)*\.(?!(?:png|jpe?g|gif|tiff?|webp)\b)[^\W\d_]{2,}[>)\]]?"
)


def without_people(graph: Graph, resource: str, value: Literal) -> Literal | None:
    """Remove mail addresses from a value. Return None if nothing is left, or if it is a login of the record."""
    if hyrax.is_its_record(graph, resource) and any(value in graph.objects(resource, link) for link in LOGINS):
        return None
    if not (address := _MAIL.search(value.text)):
        return value
    is_link = "://" in value.text and " " not in value.text.strip()
    is_after_a_name = address.end() == len(value.text) and address[0].endswith((">", ")", "]"))
    text = _MAIL.sub("" if is_after_a_name else f" {LEFT_OUT}", value.text).strip()
    return None if is_link or not _MAIL.sub("", value.text).strip(" .,;") else replace(value, text=text)

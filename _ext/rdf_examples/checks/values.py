"""`wrong-value`: text where a property takes a resource, or a resource where it takes only text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cache, partial

from ..findings import Code, Fault, Message, Severity, clip, particular
from ..formats.turtle import Statement
from ..formats.turtle.resolver import iri_problem
from ..formats.turtle.tokens import scan
from ..rdf.iris import RDF_TYPE, XSD, XSD_STRING
from ..rdf.triples import Literal
from ..rdf.well_known import WELL_KNOWN
from ..vocabularies import Accepts, Catalogue, Takes
from .registry import CheckInput, Reads, check, value_fault

_TAKES_A_RESOURCE = "{term} takes a resource, and {given}"
_ADDRESS = re.compile(r"((https?|ftp)://|(mailto|urn|info|tel):)\S+")
# With one of these, an address is a literal on purpose.
_URI_TYPES = (XSD + "anyURI", WELL_KNOWN["dcterms"] + "URI")


def _takes(catalogue: Catalogue, predicate: str) -> Takes | None:
    definition = catalogue.definition(predicate)
    return definition.takes if definition else None


def _reads(catalogue: Catalogue) -> Reads:
    """Select the literals that may be an address or a prefixed name in quotes."""
    takes = cache(partial(_takes, catalogue))
    return Reads(terms=True, literal=lambda link, value, _: ":" in value.text and takes(link) is Takes.RESOURCE)


@check(Code.WRONG_VALUE, reads=_reads, order=8)
def check_values(given: CheckInput) -> Iterator[Fault]:
    document, catalogue, meant, prefixes = given.document, given.catalogue, given.meant, given.document.prefixes
    takes = {link: _takes(catalogue, meant.get(link, link)) for link in document.predicates - {RDF_TYPE}}
    for statement in document.statements:
        wanted, value = takes.get(statement.predicate, Takes.RESOURCE), statement.object
        if wanted is Takes.RESOURCE and isinstance(value, Literal):
            namespace = catalogue.namespace_of(meant.get(statement.predicate, statement.predicate))
            accepts = catalogue.vocabulary(namespace).accepts if namespace else None
            if fault := _text_for_resource(statement, value, accepts, prefixes):
                yield fault
        elif wanted is Takes.TEXT and isinstance(value, str):
            if statement.object_token.kind == "[" and not document.graph.describes(value):
                continue  # An empty [] is a common way to write "some value".
            found = particular("this is a resource", "is given a resource")
            message = Message("{term} takes text, and {given}", term=clip(statement.predicate_token.text), given=found)
            hint = "write the text in quotes, or use a property that links resources"
            yield value_fault(Code.WRONG_VALUE, statement, message, hint, Severity.WARNING)


def _text_for_resource(
    statement: Statement, value: Literal, accepts: Accepts | None, prefixes: Mapping[str, str]
) -> Fault | None:
    token, text, fault = statement.object_token, value.text, partial(value_fault, Code.WRONG_VALUE, statement)
    term = "rdf:type" if statement.predicate == RDF_TYPE else clip(statement.predicate_token.text)
    is_plain = value.datatype == XSD_STRING and not value.explicit_datatype
    address = text[1:-1] if text.startswith("<") and text.endswith(">") else text
    if _ADDRESS.fullmatch(address) and not iri_problem(address):
        if accepts == Accepts.ANY_TEXT or (accepts and value.datatype in _URI_TYPES):
            return None
        resource, is_sure = f"<{address}>", is_plain
    elif _is_prefixed_name(text, prefixes):
        resource, is_sure = text, is_plain and text.partition(":")[0] in prefixes
    elif statement.predicate == RDF_TYPE:
        literal = particular(f"the literal {clip(token.text)}", "a literal")
        message = Message("{literal} cannot be a type", literal=literal)
        return fault(message, "name a class, without quotes", Severity.WARNING)
    elif accepts:
        return None
    else:
        given = particular(f"{clip(token.text)} is a literal", "is given a literal")
        is_mailbox = re.fullmatch(r"[\w.+-]+@[\w.-]+", text)
        hint = f"write <mailto:{clip(text)}>" if is_mailbox else "name the resource, and give it this text as its label"
        return fault(Message(_TAKES_A_RESOURCE, term=term, given=given), hint, Severity.NOTE)
    given = particular(f"in quotes {clip(token.text)} is only text", "is given its name in quotes")
    message = Message(_TAKES_A_RESOURCE, term=term, given=given)
    fix = resource if is_sure and "\n" not in token.text else None
    return fault(message, f"write {clip(resource, 200)}", Severity.WARNING, fix)


def _is_prefixed_name(text: str, prefixes: Mapping[str, str]) -> bool:
    prefix, _, local = text.partition(":")
    # A well-known prefix that is not declared may be a word or a scheme: "time:12", "geo:52".
    is_known = prefix in prefixes or (prefix in WELL_KNOWN and local[:1].isalpha())
    return bool(local) and is_known and [token[:2] for token in scan(text)] == [("name", text)]

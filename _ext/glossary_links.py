"""Link the first use of each glossary term on a page of the guidelines. This is not part of the package."""

import re
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.typing import ExtensionMetadata

_NOT_PROSE = (nodes.reference, nodes.literal, nodes.title, nodes.term, nodes.thead, pending_xref)


class LinkGlossaryTerms(SphinxPostTransform):
    # Before Sphinx resolves references, and before the examples and tables are made.
    default_priority = 1

    def run(self, **kwargs: Any) -> None:
        page = self.document.get("source", "")
        name = self.env.path2doc(page) or ""
        terms = {
            term: where for term, _, kind, where, _, _ in self.env.get_domain("std").get_objects() if kind == "term"
        }
        if not name.startswith(tuple(self.config.glossary_links_on)) or name in terms.values():
            return
        for term in sorted(terms, key=len, reverse=True):
            singular_or_plural = re.sub("y$", "(y|ies)", re.escape(term))
            # "finding" in "finding aid" is part of another term.
            longer = "".join(rf"(?!{re.escape(other)})" for other in terms if other.startswith(f"{term} "))
            # So is "File" in a name such as "Oxford Common File Layout".
            pattern = rf"(?<![\w:/-]){longer}{singular_or_plural}(e?s)?(?![\w:/-]| (Layout|Reuse))"
            self._link_first(term, re.compile(pattern), name)

    def _link_first(self, term: str, pattern: re.Pattern[str], page: str) -> None:
        for text in self.document.findall(nodes.Text):
            if (match := pattern.search(text)) and _is_prose(text):
                link = pending_xref("", refdomain="std", reftype="term", reftarget=term, refexplicit=True, refdoc=page)
                link += nodes.inline("", match[0], classes=["xref", "std", "std-term"])
                parts = [nodes.Text(text[: match.start()]), link, nodes.Text(text[match.end() :])]
                # Text nodes compare by their words, so find this one by identity.
                index = next(index for index, child in enumerate(text.parent.children) if child is text)
                text.parent[index : index + 1] = parts
                return


def _is_prose(text: nodes.Text) -> bool:
    around: list[nodes.Node] = []
    parent: nodes.Node | None = text.parent
    while parent is not None:
        around.append(parent)
        parent = parent.parent
    is_in_paragraph = any(isinstance(node, nodes.paragraph) for node in around)
    return is_in_paragraph and not any(isinstance(node, _NOT_PROSE) for node in around)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_config_value("glossary_links_on", [], "html", types=list)
    app.add_post_transform(LinkGlossaryTerms)
    return {"parallel_read_safe": True, "parallel_write_safe": True}

"""One JSON-LD file, read with the contexts that it refers to."""

from __future__ import annotations

from bisect import bisect_left
from contextlib import suppress
from functools import cached_property

from ...findings import Message
from ...findings.not_checked import DroppedKey
from ...machine.memory import collector_paused
from ...rdf import oxigraph
from ...sources.positions import FaultyFile, PositionMap, TripleSpans, shortened
from . import dropped_keys, tree
from .copies import ContextFile, Contexts
from .dropped_keys import UNKNOWN_KEYWORD_AS_KEY
from .inlining import Inliner
from .outline import NodeOutline, Undefined
from .places import places
from .tree import Json

Parsed = tuple[list[oxigraph.Quad], dict[str, str]]


class JsonLd:
    def __init__(self, source: PositionMap, contexts: Contexts, vocabulary: str | None = None) -> None:
        """`vocabulary` is the namespace of the terms that no context defines. Without it they are dropped."""
        self._source, self._contexts, self._vocabulary = source, contexts, vocabulary
        # After a lenient parse.
        self.dropped: tuple[DroppedKey, ...] = ()
        self.undefined_keys: list[Undefined] = []

    @cached_property
    def _root(self) -> Json:
        root = tree.read(self._source)
        for node in root.values if self._vocabulary else ():
            _add_vocabulary(node, self._vocabulary or "")
        return root

    @cached_property
    def _inliner(self) -> Inliner:
        return Inliner(self._root, self._contexts)

    @cached_property
    def outline(self) -> NodeOutline:
        """Outline the document, and put every context into its tree."""
        with collector_paused():
            outline = NodeOutline(self._root, self._inliner.context)
            self._inliner.drop_unused_terms()
        return outline

    def context_files(self) -> tuple[ContextFile, ...]:
        """Return the contexts that the document refers to, up to the first that cannot be read."""
        inliner = None
        with suppress(FaultyFile):
            NodeOutline(self._root, (inliner := self._inliner).context)
        return tuple(inliner.files) if inliner else ()

    def parse(self, base: str, *, is_lenient: bool) -> Parsed:
        """Return the quads and the prefixes. Raises FaultyFile."""
        tree.check_depth(self._source)
        parsed = None
        with suppress(SyntaxError):  # Most documents with an inline context need no tree.
            parsed = None if self._vocabulary else _parse(self._source.text, base, is_lenient)
        if not is_lenient:
            return parsed or self._parse_tree(base, is_lenient)
        if parsed and not dropped_keys.unexpanded(parsed[0]) and not UNKNOWN_KEYWORD_AS_KEY.search(self._source.text):
            return parsed
        undefined = self.outline.undefined
        # A lenient parser would refuse these, or take their value for a node.
        dropped_keys.remove(key for key in undefined if key.is_in_value)
        parsed = parsed or self._parse_tree(base, is_lenient)
        if not (keys := undefined and list(dropped_keys.confirmed(undefined, dropped_keys.unexpanded(parsed[0])))):
            return parsed
        dropped_keys.remove(keys)
        self.dropped, self.undefined_keys = tuple(dropped_keys.described(keys)), keys
        return self._parse_tree(base, is_lenient)

    def _parse_tree(self, base: str, is_lenient: bool) -> Parsed:
        root = self.outline.root
        try:
            return _parse(tree.write(root), base, is_lenient)
        except SyntaxError as error:
            culprit = _culprit(root, error.msg, base, is_lenient)
            raise culprit.fault(shortened(Message("this is not valid JSON-LD: {reason}", reason=error.msg))) from error

    def places(self, base: str) -> list[TripleSpans]:
        """Return where each statement is written, or nothing on failure. It frees the tree, so call it only once."""
        with suppress(FaultyFile, SyntaxError), collector_paused():
            found = list(places(self.outline, base))
            self._free_tree()
            return found
        return []

    def _free_tree(self) -> None:
        """Break the tree's cycles, which frees it at once. The garbage collector would take seconds."""
        for node in self.outline.nodes:
            node.properties.clear()
        del self.outline, self._inliner, self._root


def _add_vocabulary(node: Json, namespace: str) -> None:
    """Put a context with this `@vocab` before the node's own."""
    if node.token != "{":
        return
    member = tree.read(PositionMap("", f'{{"@context":[{{"@vocab":"{namespace}"}}]}}')).members[0]
    if own := node.get("@context"):
        member.value.items += own.values
    node.members = [member, *(item for item in node.members if item.name != "@context")]


def _parse(text: str, base: str, is_lenient: bool) -> Parsed:
    parser = oxigraph.parse(text, oxigraph.RdfFormat.JSON_LD, base_iri=base, lenient=is_lenient)
    return oxigraph.with_plain_literals(parser), parser.prefixes


def _culprit(root: Json, message: str, base: str, is_lenient: bool) -> Json:
    """Locate an error that has no position: return the value at which the truncated document first has that error."""

    def fails(index: int) -> bool:
        try:
            _parse(tree.write(root, index + 1), base, is_lenient)
        except SyntaxError as error:
            return error.msg == message
        return False

    values = list(root.descendants())
    return values[bisect_left(range(len(values) - 1), True, key=fails)]

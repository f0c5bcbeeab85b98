"""Which objects of a document are nodes, and which values each of their keys has. pyoxigraph says what they mean."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from .tree import Json, Member


class _Term(NamedTuple):
    # The keyword that it is an alias of, if any.
    keyword: str = ""
    is_map: bool = False
    is_list: bool = False
    is_json: bool = False
    is_reverse: bool = False
    context: Json | None = None


class _Terms:
    """An active context."""

    def __init__(self, definitions: dict[str, Json]) -> None:
        self._definitions = definitions
        self._terms: dict[str, _Term] = {}
        self._next: dict[Json, _Terms] = {}

    def after(self, context: Json | None) -> _Terms:
        if context is None:
            return self
        if context.token == "[":
            terms = self
            for part in context.items:
                terms = terms.after(part)
            return terms
        if context not in self._next:
            new = {member.name: member.value for member in context.members}
            self._next[context] = _Terms({} if context.token == "null" else self._definitions | new)
        return self._next[context]

    def __getitem__(self, name: str) -> _Term:
        if name not in self._terms:
            self._terms[name] = _Term()  # An alias may lead back to itself.
            self._terms[name] = self._read(name)
        return self._terms[name]

    def _read(self, name: str) -> _Term:
        if name.startswith("@"):
            return _Term(name)
        if not (definition := self._definitions.get(name)):
            return _Term()
        container, kind = definition.get("@container"), definition.get("@type")
        containers = {item.string for item in container.values} if container else set()
        return _Term(
            self[(definition.get("@id") or definition).string or ""].keyword,
            is_map=not containers.isdisjoint(("@language", "@index", "@id", "@type")),
            is_list="@list" in containers,
            is_json=bool(kind and kind.string == "@json"),
            is_reverse=bool(definition.get("@reverse")),
            context=definition.get("@context"),
        )


@dataclass(slots=True, eq=False)
class Property:
    node: Node
    key: Json
    # The object that has the key.
    parent: Json
    is_reverse: bool
    # One for each statement that it makes. A list counts, and so does each item in it.
    values: list[Json] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Node:
    object: Json
    # Its `@id`, or else its opening brace.
    name: Json
    # The property that it is written under, and how many of that one's values it completes.
    holder: Property | None
    ordinal: int
    types: list[Member] = field(default_factory=list)
    # Also those in its `@nest` and `@reverse`.
    properties: list[Property] = field(default_factory=list)
    has_graph: bool = False


class Outline:
    """Each context in the tree is replaced by what `inline` makes of it. One inside a JSON literal is none."""

    def __init__(self, root: Json, inline: Callable[[Json], Json]) -> None:
        self._inline = inline
        self.nodes: list[Node] = []
        self._value(root, _Terms({}), None)

    def _value(self, value: Json, terms: _Terms, holder: Property | None, *, is_value: bool = False) -> None:
        """What is in `@graph` or `@included` is written under its holder, and yet is no value of it."""
        if value.token == "[":
            for item in value.items:
                self._value(item, terms, holder, is_value=is_value)
        elif value.token == "{":
            self._object(value, terms, holder, is_value)
        elif holder and is_value and value.token != "null":
            holder.values.append(value)

    def _object(self, value: Json, terms: _Terms, holder: Property | None, is_value: bool) -> None:
        for index, member in enumerate(value.members):
            if member.name == "@context":
                value.members[index] = member._replace(value=self._inline(member.value))
                terms = terms.after(value.members[index].value)
        own, types = terms, [member for member in value.members if terms[member.name].keyword == "@type"]
        for name in sorted(item.string or "" for member in types for item in member.value.values):
            own = own.after(context := terms[name].context)
            if context and (propagates := context.get("@propagate")) and propagates.token == "true":
                terms = own
        keywords = {own[member.name].keyword: member.value for member in value.members}
        values = holder.values if holder and is_value else []
        if literal := keywords.get("@value"):
            values += [literal] * (literal.token != "null")
        elif items := keywords.get("@list") or keywords.get("@set"):
            values += [value] * ("@list" in keywords)
            self._value(items, terms, holder, is_value=is_value)
        else:
            values.append(keywords.get("@id", value))
            self.nodes.append(node := Node(value, values[-1], holder, len(values) * is_value, types))
            for member in value.members:
                self._member(node, value, member, own, terms, False)

    def _member(
        self, node: Node, parent: Json, member: Member, own: _Terms, inherited: _Terms, is_reverse: bool
    ) -> None:
        """The context of a node's type holds for its `own` keys, and not for the nodes below it."""
        term, value = own[member.name], member.value
        if term.keyword in ("@graph", "@included"):
            node.has_graph |= term.keyword == "@graph"
            self._value(value, inherited, node.holder)
        elif term.keyword in ("@reverse", "@nest"):
            own, inherited = own.after(term.context), inherited.after(term.context)
            for item in value.values:
                for inner in item.members:
                    self._member(node, item, inner, own, inherited, term.keyword == "@reverse")
        elif not term.keyword:
            holder = Property(node, member.key, parent, is_reverse != term.is_reverse)
            node.properties.append(holder)
            if term.is_json:
                holder.values.append(value)
                return
            holder.values += [value] * (term.is_list and not value.get("@list"))
            for item in [entry.value for entry in value.members] if term.is_map and value.members else [value]:
                self._value(item, inherited.after(term.context), holder, is_value=True)

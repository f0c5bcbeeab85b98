"""Find which objects of a document are nodes, and the values of each key. pyoxigraph says what they mean."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from .active_context import ActiveContext
from .tree import Json, JsonMember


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
    # The property that it is written under, and its number among that property's values.
    holder: Property | None
    ordinal: int
    types: list[JsonMember] = field(default_factory=list)
    # Also those in its `@nest` and `@reverse`.
    properties: list[Property] = field(default_factory=list)
    has_graph: bool = False


@dataclass(slots=True, eq=False)
class Undefined:
    """A key that its context does not seem to define."""

    parent: Json
    member: JsonMember
    terms: ActiveContext
    # Its object is a value or a list, and no node.
    is_in_value: bool = False
    # How many of the undefined keys that follow it are nested under it.
    inner: int = 0


class NodeOutline:
    """The nodes and undefined keys of a tree. `inline` replaces each context, except inside a JSON literal."""

    def __init__(self, root: Json, inline: Callable[[Json], Json]) -> None:
        self.root, self._inline = root, inline
        self.nodes: list[Node] = []
        self.undefined: list[Undefined] = []
        self.undefined_types: list[tuple[Json, ActiveContext]] = []
        self._value(root, ActiveContext({}), None)

    def _value(self, value: Json, terms: ActiveContext, holder: Property | None, *, is_value: bool = False) -> None:
        """Visit a value. One in `@graph` or `@included` is written under its holder, but is not a value of it."""
        if value.token == "[":
            for item in value.items:
                self._value(item, terms, holder, is_value=is_value)
        elif value.token == "{":
            self._object(value, terms, holder, is_value)
        elif holder and is_value and value.token != "null":
            holder.values.append(value)

    def _object(self, value: Json, terms: ActiveContext, holder: Property | None, is_value: bool) -> None:
        outer, context = terms, None
        for index, member in enumerate(value.members):
            if member.name == "@context":
                value.members[index] = member._replace(value=(context := self._inline(member.value)))
                terms = terms.after(context)
        own, types = terms, [member for member in value.members if terms[member.name].keyword == "@type"]
        named = (item for member in types for item in member.value.values if item.string)
        self.undefined_types += [(item, own) for item in named if not own.defines_type(item.string or "")]
        if context and (propagates := context.get("@propagate")) and propagates.token == "false":
            terms = outer
        for name in sorted(item.string or "" for member in types for item in member.value.values):
            own = own.after(context := terms[name].context)
            if context and (propagates := context.get("@propagate")) and propagates.token == "true":
                terms = own
        keywords = {own[member.name].keyword: member.value for member in value.members}
        values = holder.values if holder and is_value else []
        if "@value" in keywords or "@list" in keywords or "@set" in keywords:
            undefined = (item for item in value.members if own[item.name].is_undefined)
            self.undefined += [Undefined(value, item, own, is_in_value=True) for item in undefined]
        if literal := keywords.get("@value"):
            values += [literal] if literal.token != "null" else []
        elif items := keywords.get("@list") or keywords.get("@set"):
            values += [value] if "@list" in keywords else []
            self._value(items, terms, holder, is_value=is_value)
        else:
            values.append(keywords.get("@id", value))
            self.nodes.append(node := Node(value, values[-1], holder, len(values) if is_value else 0, types))
            for member in value.members:
                self._member(node, value, member, own, terms, False)

    def _member(
        self, node: Node, parent: Json, member: JsonMember, own: ActiveContext, inherited: ActiveContext, reverse: bool
    ) -> None:
        """Visit a key of a node. A type-scoped context holds for the node's `own` keys, and not for nodes below it."""
        term, value, count = own[member.name], member.value, len(self.undefined)
        is_undefined = term.is_undefined and value.token != "null"
        if is_undefined:
            self.undefined.append(Undefined(parent, member, own))
        if term.keyword in ("@graph", "@included"):
            node.has_graph |= term.keyword == "@graph"
            self._value(value, inherited, node.holder)
        elif term.keyword in ("@reverse", "@nest"):
            own, inherited = own.after(term.context), inherited.after(term.context)
            for item in value.values:
                for inner in item.members:
                    self._member(node, item, inner, own, inherited, term.keyword == "@reverse")
        elif not term.keyword and not term.is_null:
            holder = Property(node, member.key, parent, reverse != term.is_reverse)
            node.properties.append(holder)
            if term.is_json:
                holder.values.append(value)
                return
            holder.values += [value] if term.is_list and not value.get("@list") else []
            below = inherited.after(term.context)
            if not (term.is_map and value.members):
                self._value(value, below, holder, is_value=True)
            for entry in value.members if term.is_map else ():
                of_type = below[entry.name].context if term.is_type_map else None
                self._value(entry.value, below.after(of_type), holder, is_value=True)
        if is_undefined:
            self.undefined[count].inner = len(self.undefined) - count - 1

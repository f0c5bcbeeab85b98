"""Find the sections and rows that the shapes make, and the rows that some data uses or breaks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ...rdf.graph import Graph
from ...rdf.iris import RDF, RDFS, SH, XSD, split_iri
from ...rdf.triples import Literal, Term, is_iri
from ...vocabularies.hierarchy import Hierarchy
from ..evaluator import Evaluator
from ..inheritance import inherits
from ..paths import Path
from ..results import FAIL, ValidationResult
from ..rule_ids import plain, unique
from ..rules import Rule
from ..shape import SHAPE_LISTS, Shape
from ..shapes_files import ShapesFiles
from ..table_terms import FIELD
from ..wording import Phrasing
from .labels import Annotations
from .sections import ProfileSection, PropertyRow, shown_items


class Profile:
    def __init__(
        self, files: ShapesFiles, wording: Phrasing, rule_of: Mapping[Term, Rule], facts: Graph, hierarchy: Hierarchy
    ) -> None:
        self.wording, self._shapes, self._rule_of = wording, wording.shapes, rule_of
        self._about = Annotations(files, facts, wording.language)
        self._files = files
        self._anchors: set[str] = set()
        self.by_target: dict[tuple[str, Term], ProfileSection] = {}
        self.by_shape: dict[Shape, list[ProfileSection]] = {}
        self.sections: list[ProfileSection] = []
        uses = Counter(inner for shape in self._shapes.values() for inner in shape.inner())
        for shape in self._shapes.values():
            if shape.targets or self._stands_alone(shape, uses[shape.node]):
                self._add_to_sections(shape)
        for section in self.sections:
            self._fill(section, hierarchy)
        self.sections = [item for item in self.sections if item.rules or item.rows or not _is_a_datatype(item.iri)]
        self.by_target = {item.target: item for item in self.sections if item.target}
        self.sections.sort(key=lambda section: self._about.order([item for item in section.shapes if not item.path]))

    def named(self, owners: set[str]) -> list[ProfileSection]:
        """Return the sections of these shapes, classes and groups. For a group, keep only its own rules."""
        found = []
        for section in self.sections:
            if section.iri in owners or any(shape.node in owners and not shape.path for shape in section.shapes):
                found.append(section)
                continue
            rows = [row for row in section.rows if any(rule.owners & owners for rule in row.rules)]
            others = [rule for rule in section.other_rules if rule.owners & owners]
            found += [replace(section, rows=rows, other_rules=others)] if rows or others else []
        return found

    def _stands_alone(self, shape: Shape, uses: int) -> bool:
        """Tell whether a shape with no target gets a section. Otherwise it is spelt out where it is used."""
        has_name = is_iri(shape.node) or self.wording.label(shape)
        is_shared = uses > 1 and len(shape.constraints) > 1 and self._name_of(shape)
        return not shape.path and bool(shape.children()) and bool(has_name or is_shared)

    def _name_of(self, shape: Shape) -> str | None:
        classes = (str(value) for name, value in shape.constraints if name == "class")
        named = shape.node if is_iri(shape.node) else next(classes, None)
        name = split_iri(named.rstrip("/#"))[1] if named else self._about.written_label(shape)
        return name and re.sub(r"(?<=.)[-_]?(Node)?Shape$", "", name)

    def _add_to_sections(self, shape: Shape) -> None:
        is_one_kind = len(shape.targets) > 1 and not shape.path and self.wording.label(shape)
        for target in [None] if is_one_kind or not shape.targets else dict.fromkeys(shape.targets):
            if not (section := self.by_target.get(target) if target else None):
                name = split_iri(str(target[1]).rstrip("/#"))[1] if target else self._name_of(shape)
                kind = "class" if not target or target[0] == "targetClass" else target[0]
                stem = plain(kind, name or self.wording.label(shape) or "")
                section = ProfileSection(self._anchor(stem), target, title=name or "")
                self.sections.append(section)
                self.by_target |= {target: section} if target else {}
            section.shapes.append(shape)
            self.by_shape.setdefault(shape, []).append(section)

    def _anchor(self, stem: str) -> str:
        self._anchors.add(anchor := unique(stem, self._anchors))
        return anchor

    def _fill(self, section: ProfileSection, hierarchy: Hierarchy) -> None:
        # A shape with several targets speaks for none of them, and one in a group is a single rule.
        own = [item for item in section.shapes if not item.path and not item.value("group")]
        own = [item for item in own if len(item.targets) < 2 or not section.target]
        nodes = [shape.node for shape in own]
        subject = self.wording.subject([section.target]) if section.target and not section.iri else None
        label = self._about.label(nodes, section.iri)
        section.title = label or subject or section.title
        section.title_has_subclause = not label and bool(section.target and section.target[0] == "targetSubjectsOf")
        section.descriptions = self._about.descriptions(nodes, section.iri)
        section.notes, section.samples = self._about.notes(nodes, section.iri), self._about.samples(nodes, section.iri)
        rows: dict[tuple[Path, Term | None], PropertyRow] = {}
        for shape in self._parts(section):
            rule = self._rule_of.get(shape.node)
            if shape.path and _is_one_step(shape.path):
                row = self._row_for(shape, shape.path, section, rows)
                row.rules += [rule] if rule and rule not in row.rules else []
            elif rule and rule.is_stated and rule not in section.other_rules:
                section.other_rules.append(rule)
        for row in rows.values():
            self._describe(row)
        section.rows = self._about.in_order(list(rows.values()))
        section.extends = self._extended_by(section, hierarchy)

    def _row_for(
        self, shape: Shape, path: Path, section: ProfileSection, rows: dict[tuple[Path, Term | None], PropertyRow]
    ) -> PropertyRow:
        """Add a property shape to its row. A path has one row, or one for each labelled field of a table."""
        field = self._shapes.get(shape.graph.value(shape.node, FIELD) or "")
        label = field.value("name") if field else None
        first = next((key for key in rows if key[0] == path), None)
        key = first if first and not label else (path, label)
        if key not in rows:
            # Only later fields have their label in their anchor, so the property's own anchor stays.
            suffix = label.text if first and isinstance(label, Literal) else ""
            stem = plain(section.anchor, split_iri(next(path.steps()).predicate)[1], suffix)
            rows[key] = PropertyRow(self._anchor(stem), path)
        rows[key].shapes.append(replace(shape, constraints=field.constraints) if field else shape)
        return rows[key]

    def _parts(self, section: ProfileSection) -> Iterator[Shape]:
        for shape in section.shapes:
            # The rule of a grouped shape with only property shapes is all in their rows.
            if shape.path or len(shape.children()) < len(shape.constraints) or not shape.constraints:
                yield shape
            children = () if shape.path else map(self._shapes.__getitem__, shape.children())
            yield from (child for child in children if not child.is_on("deactivated"))

    def _describe(self, row: PropertyRow) -> None:
        nodes = [shape.node for shape in row.shapes]
        predicate = row.path.predicate if row.path.operator == ">" else None
        row.label = self._about.label(nodes, predicate) or row.path.spell(lambda iri: split_iri(iri)[1] or iri)
        row.descriptions = self._about.descriptions(nodes, predicate)
        row.notes, row.samples = self._about.notes(nodes, predicate), self._about.samples(nodes, predicate)
        row.unread = self._files.unread_of(nodes)
        row.group = self._about.group_of(row)
        row.columns, row.source = self._files.columns_of(nodes), self._files.source_of(nodes[0])
        row.leads_to = list(dict.fromkeys(found for shape in row.shapes for found in self._values_of(shape, set())))

    def _values_of(self, shape: Shape, seen: set[Shape]) -> Iterator[ProfileSection]:
        """Yield the sections that a shape asks its values to fit, including alternatives."""
        for name, value in shape.constraints:
            if name == "class" and ("targetClass", value) in self.by_target:
                yield self.by_target["targetClass", value]
            inner = shown_items(shape, name, value, self._shapes) if name in SHAPE_LISTS else []
            inner = [value] if name == "node" else inner
            inner = [shape.value("qualifiedValueShape") or ""] if name == "qualifiedMinCount" else inner
            for other in (self._shapes[node] for node in inner):
                if other in self.by_shape:
                    yield from self.by_shape[other]
                elif not other.path and other not in seen:
                    seen.add(other)
                    yield from self._values_of(other, seen)

    def _extended_by(self, section: ProfileSection, hierarchy: Hierarchy) -> list[ProfileSection]:
        def above(name: str) -> list[ProfileSection]:
            found = (self.by_target.get(("targetClass", parent)) for parent in hierarchy.ancestors(name))
            others = (other for other in found if other and other.iri != name)
            return [other for other in others if any(inherits(shape, name, hierarchy) for shape in other.shapes)]

        inherited = above(section.iri) if section.iri else []
        nearest = [item for item in inherited if not any(item in above(other.iri or "") for other in inherited)]
        node_shapes = (shape for shape in section.shapes if not shape.path)
        whole = (value for shape in node_shapes for value in shape.graph.links(shape.node, SH + "node"))
        bases = (other for node in whole if node in self._shapes for other in self.by_shape.get(self._shapes[node], ()))
        shared = (item for item in self.sections if not item.target and section.target in item.targets)
        return [other for other in dict.fromkeys([*nearest, *shared, *bases]) if other is not section]


def _is_a_datatype(iri: str | None) -> bool:
    """Tell whether a class is a datatype. Generators give those an empty shape too."""
    return iri in (RDFS + "Literal", RDF + "langString") or (iri or "").startswith(XSD)


def _is_one_step(path: Path) -> bool:
    """Tell whether a path is a property, its inverse, or a choice among those."""
    return bool(path.predicate) or (path.operator == "|" and all(map(_is_one_step, path.parts)))


def rows_used(profile: Profile, evaluator: Evaluator) -> frozenset[str]:
    """Return the anchors of the rows for which some resource has a value."""
    targets = ((section, target) for section in profile.sections for target in section.targets)
    queue = [(section, node) for section, target in targets for node in evaluator.target(target)]
    seen, used = set(queue), set()

    def follow(section: ProfileSection, node: Term) -> None:
        if not section.targets and (section, node) not in seen:
            seen.add((section, node))
            # Of alternatives, only one that the value fits.
            if evaluator.verdict(section.shapes[0], node) != FAIL:
                queue.append((section, node))

    for section, node in queue:
        for base in section.extends:
            follow(base, node)
        for row in section.rows:
            for value in evaluator.data.values(node, row.path):
                used.add(row.anchor)
                for other in row.leads_to:
                    follow(other, value)
    return frozenset(used)


def row_broken(profile: Profile, evaluator: Evaluator, chain: Sequence[ValidationResult]) -> str | None:
    """Return the anchor of the row of the innermost result that has a row."""
    for result in reversed(chain):
        sections = profile.by_shape.get(result.origin.shape.whole or result.origin.shape, [])
        own = [item for item in sections if item.target and result.origin.focus in evaluator.target(item.target)]
        nodes = [shape.node for shape in (result.shape, result.origin.through) if shape]
        rows = (row for section in own or sections for row in section.rows)
        if row := next((row for row in rows if any(shape.node in nodes for shape in row.shapes)), None):
            return row.anchor
    return None

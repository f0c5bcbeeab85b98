"""Gather a profile's rows into shapes, and write those."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ..findings import Code, Message, Severity, clip
from ..findings.spelling import nearest
from ..formats.tables.cells import Cell
from ..formats.tables.table import VALUE_COLUMNS, DctapTable, Row
from ..formats.turtle import Role
from .layout import Layout
from .prefixes import Namespace
from .ranges import read_range
from .rows import Template, property_shapes, read_row
from .terms import TermReader, all_or_none, looks_like_an_iri, words_of
from .wording import COUNTS, restated, with_class
from .writing import Pair, Written, any_of, in_each_language

_TARGETS = {
    "class": ("sh:targetClass", Role.CLASS),
    "instance": ("sh:targetNode", Role.OBJECT),
    "node": ("sh:targetNode", Role.OBJECT),
    "subjectsof": ("sh:targetSubjectsOf", Role.PREDICATE),
    "objectsof": ("sh:targetObjectsOf", Role.PREDICATE),
}
_TARGETS |= {f"target{name}": meaning for name, meaning in _TARGETS.items()}
_DEFAULT_SHEET = re.compile(r"(Sheet|Blad|Feuil|Feuille|Foglio|Hoja|Tabelle) ?[0-9]+")
_DEMANDS = ("mandatory", "repeatable", *VALUE_COLUMNS)


@dataclass
class TableShape:
    id: str
    # None if its ID is faulty.
    name: Written | None
    cell: Cell
    rows: list[Row] = field(default_factory=list)
    templates: list[Template] = field(default_factory=list)


def local_name(text: str) -> str:
    return re.sub(r"[^\w-]+", "-", text).strip("-") or "shape"


class TableProfile:
    def __init__(self, tables: Sequence[DctapTable], terms: TermReader, namespace: str, stem: str) -> None:
        """Group the rows of one file's tables into shapes. A shapeID that is not an IRI gets one in `namespace`."""
        self.terms, self._namespace = terms, Namespace(namespace)
        self.shapes: dict[str, TableShape] = {}
        # The IRIs of the shapes that a valueShape names.
        self.referred: set[str] = set()
        self._first_shapes: list[tuple[DctapTable, TableShape]] = []
        self._class_ids: dict[str, str] = {}
        for table in tables:
            is_named = table.sheet and (len(tables) > 1 or not _DEFAULT_SHEET.fullmatch(table.sheet))
            self._group(table, table.sheet if table.sheet and is_named else stem)

    def _group(self, table: DctapTable, default_id: str) -> None:
        columns = table.columns.values()
        id_column = "shapeID" if "shapeID" in columns or "class" in columns else "shapeLabel"
        shape = None
        for typed in table.rows:
            first = min(typed.values(), key=lambda cell: cell.start)
            if first.text.startswith("#") and not first.text[1:2].isalnum():  # A comment.
                continue
            row = with_class(typed, self._class_ids, has_ids="shapeID" in columns)
            if id_column in row or not shape:
                cell = row.get(id_column, first)
                id = cell.text if id_column in row else default_id
                name, is_first = self._name(id, cell), not shape
                shape = self.shapes.setdefault(name.iri if name else id, TableShape(id, name, cell))
                self._first_shapes += [(table, shape)] if is_first else []
            shape.rows += restated(row, self.terms.findings)

    def give_classes(self, layout: Layout, file_stem: str) -> None:
        """Give each shape the class that `rdf_sheets` has for its ID, or for the sheet that it starts."""
        named = [(shape.id, shape) for shape in self.shapes.values()]
        named += [(table.sheet or file_stem, shape) for table, shape in self._first_shapes]
        for name, shape in named:
            if (its_class := layout.class_of(name)) and not any("target" in row for row in shape.rows):
                shape.rows.append({"target": shape.cell._replace(text=its_class, heading="rdf_sheets")})

    def _is_plain(self, id: str) -> bool:
        return ":" not in id or not looks_like_an_iri(id) or (id[0] == ":" and "" not in self.terms.declared)

    def _name(self, id: str, cell: Cell) -> Written | None:
        if not self._is_plain(id):
            return self.terms.iri(cell, id)
        if "shape" in self.terms.known:
            id = self._namespace.iri + local_name(id)
            return self.terms.iri(cell, f"<{id}>")
        name = self.terms.name("shape", local_name(id), self._namespace, cell)
        return name if name.text.startswith("shape:") else self.terms.iri(cell, name.text)

    def read(self, profiles: Sequence[TableProfile]) -> None:
        """Read each shape's rows. A valueShape may be in any of the `profiles`."""
        for shape in self.shapes.values():
            for row in shape.rows:
                if "propertyID" in row:
                    shape.templates.append(self._template(row, profiles))
                else:
                    self._without_a_property(row)

    def _template(self, row: Row, profiles: Sequence[TableProfile]) -> Template:
        ids = {shape.id for profile in profiles for shape in profile.shapes.values()} if "range" in row else ()
        row, of_range = read_range(row, self.terms, ids)
        template = read_row(row, self.terms, lambda cell: self._shapes_in(cell, profiles))
        counts = [Pair(f"sh:{name}", Written(row[name].text, row[name])) for name in COUNTS if name in row]
        template.values += [*of_range, *counts]
        return template

    def _without_a_property(self, row: Row) -> None:
        if cell := next((row[name] for name in _DEMANDS if name in row), None):
            self.terms.fault(cell, "this row has no propertyID, so it is left out")
        elif cell := row.get("propertyLabel") or (None if _is_about_its_shape(row) else row.get("note")):
            message = "this row has no propertyID, so it is not used"
            self.terms.findings.append(cell.finding(message, None, Code.UNSUPPORTED, Severity.NOTE))

    def _shapes_in(self, cell: Cell, profiles: Sequence[TableProfile]) -> list[Written]:
        known = {shape.id: shape for profile in (*reversed(profiles), self) for shape in profile.shapes.values()}
        ids = [id.strip() for id in re.split(r"[|,;\n]", cell.text)]
        ids = [cell.text] if cell.text in known else ids if known.keys() >= set(ids) else words_of(cell)
        found: list[Written | None] = []
        for id in ids:
            if id not in known and self._is_plain(id):
                id = next((other for other in known if other.strip("<>#:") == id.strip("<>#:")), id)
            if id in known:
                name = known[id].name
                is_own = name and name.iri in self.shapes
                found.append(name and replace(name, cell=cell, text=name.text if is_own else f"<{name.iri}>"))
            elif not self._is_plain(id):  # A Turtle file may describe it, which is checked when all are read.
                found.append(self.terms.iri(cell, id))
            else:
                meant = nearest(cell.text, known) or nearest(id, known)
                hint = f"did you mean {meant}?" if meant else f"the shapes are {clip(', '.join(known), 200)}"
                self.terms.fault(cell, Message("no shape has the shapeID {id}", id=clip(id)), hint)
                return []
        self.referred.update(item.iri for item in all_or_none(found))
        return all_or_none(found)

    def described(self, referred: Collection[str]) -> list[tuple[Written, list[Pair]]]:
        """Return the name and the statements of each shape whose ID is sound."""
        return [(shape.name, list(self.statements(shape, referred))) for shape in self.shapes.values() if shape.name]

    def statements(self, shape: TableShape, referred: Collection[str]) -> Iterator[Pair]:
        yield Pair("a", Written("sh:NodeShape"))
        labels = {name: cell for row in reversed(shape.rows) for name, cell in row.items()}
        for label in in_each_language(labels, "shapeLabel"):
            yield Pair(self.terms.own("rdfs", "label").text, label)
        types = [template for template in shape.templates if template.classes is not None]
        about = [*filter(_is_about_its_shape, shape.rows), *(template.row for template in types)]
        for note in {note.text: note for row in about for note in in_each_language(row, "note")}.values():
            yield Pair(self.terms.own("rdfs", "comment").text, note)
        targets = {row["target"].text: row for row in reversed(shape.rows) if "target" in row}
        for row in reversed(targets.values()):
            yield from self._targets(row)
        if not targets:
            classes = {item.iri: item for template in types for item in template.classes or ()}
            yield from (Pair("sh:targetClass", item) for item in classes.values())
        # Whatever is chosen by its class has that class. A subclass, or a second type, will do.
        if targets or len(types) > 1 or (shape.name and shape.name.iri in referred):
            required = [template for template in types if template.is_mandatory and template.classes]
            for template in required:
                yield from any_of([[Pair("sh:class", item)] for item in template.classes or ()])
            yield from required[0].severity if required else ()
        yield from property_shapes([item for item in shape.templates if item.properties and item.classes is None])

    def _targets(self, row: Row) -> list[Pair]:
        usual = "class, instance, subjectsOf or objectsOf"
        kind = self.terms.choice(row["targetType"], _TARGETS, usual) if "targetType" in row else _TARGETS["class"]
        found = [self.terms.term(row["target"], word, kind[1]) for word in words_of(row["target"])] if kind else []
        return [Pair(kind[0], item) for item in found if item and kind]


def _is_about_its_shape(row: Row) -> bool:
    return "propertyID" not in row and ("shapeID" in row or "shapeLabel" in row)

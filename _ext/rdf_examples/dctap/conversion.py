"""Convert the tables among a site's shapes. They are read together, since they share prefixes and shapes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from urllib.parse import quote

from ..findings import Code, Finding, Message, Severity, clip
from ..formats.rdf_files import RdfFile
from ..formats.tables.cells import Cell
from ..formats.tables.table import TableFile, read_tables
from ..formats.turtle import Document
from ..rdf.iris import RDF, SH
from ..rdf.triples import Term
from ..shacl.rule_ids import unique
from ..shacl.shape import Shapes
from ..shacl.shapes_files import ShapesFiles, Source, TableRow
from ..sources.example import Example
from ..sources.positions import Position, TracedText
from ..vocabularies import Catalogue
from .across_shapes import AcrossShapes, Described
from .files import imports_of, is_table
from .layout import Layout
from .prefixes import Namespace, read_prefixes
from .shapes import TableProfile, local_name
from .terms import TermReader
from .unread import unread_cells
from .writing import Pair, ShapesWriter, Written


def convert(
    files: Sequence[RdfFile], base: str, prefixes: Mapping[str, str], catalogue: Catalogue, layout: Layout
) -> tuple[RdfFile, ...]:
    """Return the same files, with each table converted to Turtle."""
    tables = {
        file: read_tables(file.path, file.data, layout.headings, layout.left_out)
        for file in files
        if is_table(file, layout.headings)
    }
    if not tables:
        return tuple(files)
    declared = {prefix: Namespace(iri) for prefix, iri in prefixes.items()}
    declared |= read_prefixes(table for read in tables.values() for table in read.tables if table.has_prefixes)
    lent = {path: its_prefixes for file in files for path, its_prefixes in imports_of(file).items()}
    profiles: dict[RdfFile, TableProfile] = {}
    stems: set[str] = set()
    for file, read in tables.items():
        if of_profile := [table for table in read.tables if not table.has_prefixes]:
            path = Path(file.path)
            of_importer = {prefix: Namespace(iri) for prefix, iri in lent.get(path, {}).items()}
            stems.add(stem := unique(local_name(path.stem), stems))
            namespace = f"{base.partition('#')[0].rstrip('/')}/{quote(stem)}#"
            profiles[file] = TableProfile(of_profile, TermReader(declared | of_importer, catalogue), namespace, stem)
            profiles[file].give_classes(layout, path.stem)
    _check_sheet_names(layout, tables, profiles.values())
    for profile in profiles.values():
        profile.read(list(profiles.values()))
    referred = {iri for profile in profiles.values() for iri in profile.referred}
    described = {file: profile.described(referred) for file, profile in profiles.items()}
    across = AcrossShapes([shape for shapes in described.values() for shape in shapes], referred, catalogue)
    described = {
        file: [item for shape in shapes for item in across.adjusted(*shape)] for file, shapes in described.items()
    }
    converted = {
        file: _written(
            file.path, table, profiles.get(file), described.get(file, ()), is_imported=Path(file.path) in lent
        )
        for file, table in tables.items()
    }
    return tuple(converted.get(file, file) for file in files)


def _check_sheet_names(layout: Layout, tables: Mapping[RdfFile, TableFile], profiles: Iterable[TableProfile]) -> None:
    if all(read.tables for read in tables.values()):  # A file that cannot be read may well have the sheet.
        names = [name for file, read in tables.items() for name in read.sheet_names or [Path(file.path).stem]]
        names += [shape.id for profile in profiles for shape in profile.shapes.values()]
        file, read = next(iter(tables.items()))
        read.findings += layout.unmatched(file.path, names)


def _written(
    path: str, read: TableFile, profile: TableProfile | None, described: Sequence[Described], *, is_imported: bool
) -> Converted:
    writer, findings = ShapesWriter(), [*read.findings, *(item for table in read.tables for item in table.findings)]
    shapes = [(shape.name, shape) for shape in profile.shapes.values() if shape.name] if profile else []
    if profile:
        for prefix, (iri, cell) in sorted(profile.terms.used.items()):
            # A namespace that no table gives is blamed on the first shape.
            blamed = cell or (shapes[0][1].cell if shapes else None)
            writer.write(f"@prefix {prefix}: ", Written(f"<{iri}>", blamed), " .\n")
        for name, pairs in described:
            writer.describe(name, pairs)
        findings = [*findings, *profile.terms.all_findings()]
    if is_imported:  # So the import is met in the published shapes too, which have no table beside them.
        ontology = Written("<http://www.w3.org/2002/07/owl#Ontology>")
        writer.describe(Written(f"<{quote(Path(path).name)}>"), [Pair("a", ontology)])
    in_order = tuple(sorted(set(findings), key=Finding.sort_key))
    named = tuple((name.iri, shape.id, shape.cell) for name, shape in shapes)
    texts = {(table.sheet, number): row for table in read.tables for number, row in table.texts.items()}
    unread = dict(unread_cells(read.tables, profile.terms)) if profile else {}
    data = writer.output.text.encode()
    return Converted(path, data, output=writer.output, findings=in_order, shapes=named, texts=texts, unread=unread)


@dataclass(frozen=True)
class Converted(RdfFile):
    """A table as a file of Turtle, whose findings are placed at the table's cells."""

    is_turtle: bool = True
    # The Turtle, with the cell that each value came from.
    output: TracedText[Cell] = field(default_factory=TracedText, compare=False, repr=False)
    findings: tuple[Finding, ...] = ()
    # The IRI of each shape, its ID, and the cell that starts it.
    shapes: tuple[tuple[str, str, Cell], ...] = field(default=(), compare=False, repr=False)
    # By sheet and row number: the text in each column.
    texts: Mapping[tuple[str | None, int], Mapping[str, str]] = field(default_factory=dict, compare=False, repr=False)
    # Likewise, the cells whose rules could not be read.
    unread: Mapping[tuple[str | None, int], Mapping[str, str]] = field(default_factory=dict, compare=False, repr=False)

    def document(self, base: str) -> tuple[Example, Document]:
        example, document = super().document(base)
        return replace(example, trace=self._position if self.output.origins else None), document

    def _position(self, start: int, end: int) -> Position:
        return self.output.origin_at(start)[0].position()


def table_rows(files: Sequence[RdfFile], loaded: ShapesFiles) -> Iterator[tuple[str, TableRow]]:
    """Yield each property shape that was made from a table, with its row. Its path leads back to the row's cell."""
    tables, graph = {file.path: file for file in files if isinstance(file, Converted)}, loaded.graph
    for path, shapes in graph.by_value(SH + "path").items() if tables else ():
        alternatives = next(iter(graph.links(str(path), SH + "alternativePath")), None)
        first = alternatives and graph.value(alternatives, RDF + "first")
        for shape in shapes:
            statement = (alternatives, RDF + "first", first) if alternatives and first else (shape, SH + "path", path)
            example, token = loaded.places[statement]
            if file := tables.get(example.path):
                cell = file.output.origin_at(token.start)[0]
                source = Source(file.path, cell.position().place.line, cell.sheet)
                row = cell.sheet, cell.row
                yield shape, TableRow(source, file.texts[row], file.unread.get(row, {}))


_HINT = "give it a class in rdf_sheets, a target column or an rdf:type row, or name it as a valueShape"


def table_findings(files: Sequence[RdfFile], shapes: Shapes) -> Iterator[Finding]:
    """Yield the tables' findings. `shapes` are those of all files, since Turtle may give a table's shape a target."""
    tables = [file for file in files if isinstance(file, Converted)]
    reached = _reached(shapes) if tables else set()
    for table in tables:
        yield from table.findings
        unused = [(id, cell._replace(heading="")) for iri, id, cell in table.shapes if iri not in reached]
        if unused and len(unused) == len(table.shapes):
            ids = clip(", ".join(id for id, _ in unused), 200)
            message = Message("this table checks nothing: no shape has a target ({ids})", ids=ids)
            template = "give a shape its class in a target column, or with rdf_sheets = {example} in conf.py"
            hint = Message(template, example=repr({clip(unused[0][0]): "prefix:Class"}))
            yield unused[0][1].finding(message, hint, Code.UNSUPPORTED, Severity.WARNING)
            continue
        for id, cell in unused:
            template = "the shape {id} checks nothing: it has no target, and no shape that has a target leads to it"
            yield cell.finding(Message(template, id=clip(id)), _HINT, Code.UNSUPPORTED, Severity.NOTE)


def _reached(shapes: Shapes) -> set[Term]:
    queue: list[Term] = [node for node, shape in shapes.items() if shape.targets]
    reached = set(queue)
    for node in queue:
        new = {inner for inner in shapes[node].inner() if inner in shapes} - reached
        reached |= new
        queue += new
    return reached

"""Report the findings of DCTAP tables, including the shapes that no data can reach."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..findings import Code, Finding, Message, Severity, clip
from ..formats.rdf_files import RdfFile
from ..rdf.triples import Term
from ..shacl.shape import Shapes
from .conversion import Converted

_HINT = "give it a class in a target column or an rdf:type row, or name it as a valueShape"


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
            hint = "give a shape its class, in a target column or an rdf:type row"
            yield unused[0][1].finding(message, hint, Code.UNSUPPORTED, Severity.WARNING)
            continue
        for id, cell in unused:
            template = "the shape {id} checks nothing: it has no target, and no shape with one leads to it"
            yield cell.finding(Message(template, id=clip(id)), _HINT, Code.UNSUPPORTED, Severity.NOTE)


def _reached(shapes: Shapes) -> set[Term]:
    queue: list[Term] = [node for node, shape in shapes.items() if shape.targets]
    reached = set(queue)
    for node in queue:
        new = {inner for inner in shapes[node].inner() if inner in shapes} - reached
        reached |= new
        queue += new
    return reached

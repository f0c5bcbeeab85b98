"""Find the tables among the paths that are given as shapes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from urllib.parse import unquote

from ..formats.jsonld.copies import Contexts
from ..formats.rdf_files import RdfFile, collect, files_within
from ..formats.tables.table import is_dctap
from ..rdf.iris import OWL
from ..sources.positions import FaultyFile

SUFFIXES = (".csv", ".tsv", ".tab")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods", ".numbers")
# A zip archive, and Excel's older format.
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_HOW_TO_SAVE = 'it is a workbook; in your spreadsheet choose Save As and "CSV UTF-8", and give that file'
# Stands for a file's own folder, so that a relative reference can be told from any other.
_HERE = "https://beside.invalid/folder/"


def is_table(file: RdfFile) -> bool:
    suffix = Path(file.path).suffix.lower()
    # Excel's "Unicode Text" is TSV, in a .txt file.
    return not file.is_turtle and (suffix in SUFFIXES or (suffix == ".txt" and is_dctap(file.data)))


def collect_shapes(paths: Sequence[Path], contexts: Contexts | None = None) -> tuple[RdfFile, ...]:
    """Read files as `collect` does, adding the DCTAP tables in the folders and imported tables. Raises OSError."""
    try:
        given = collect(paths, contexts, also=_is_dctap_file)
    except OSError as error:
        if not error.errno and (workbook := next(files_within([Path(error.filename)], WORKBOOKS), None)):
            raise OSError(0, _HOW_TO_SAVE, str(workbook[1])) from error
        raise
    found: dict[str, RdfFile] = {}
    for file in given:
        found[file.path] = file
        found |= {table.path: table for table in collect(imports_of(file))}
    for file in found.values():
        suffix = Path(file.path).suffix.lower()
        if suffix in WORKBOOKS or (suffix in SUFFIXES and file.data.startswith(_WORKBOOK_MARKS)):
            raise OSError(0, _HOW_TO_SAVE, file.path)
    return tuple(found.values())


def other_tables(paths: Iterable[Path], shapes: Iterable[RdfFile]) -> tuple[str, ...]:
    """Return the tables in the folders that are skipped."""
    read = {file.path for file in shapes}
    return tuple(name for name, file in files_within(paths, SUFFIXES + WORKBOOKS) if str(file.resolve()) not in read)


def imports_of(file: RdfFile) -> dict[Path, dict[str, str]]:
    """Return the tables in a file's folder that it imports by a relative reference, each with the file's prefixes."""
    ascii = file.data.replace(b"\0", b"")
    if is_table(file) or b"imports" not in ascii or not re.search(rb"(?i)\.(csv|tsv|tab)\b", ascii):
        return {}
    try:
        graph, prefixes = file.graph(_HERE)
    except FaultyFile:  # That is reported when it is read as shapes.
        return {}
    prefixes = {prefix: iri for prefix, iri in prefixes.items() if not iri.startswith("https://beside.invalid/")}
    found = {}
    for iri in graph.by_value(OWL + "imports"):
        name = unquote(iri.removeprefix(_HERE)) if isinstance(iri, str) else ""
        if name.lower().endswith(SUFFIXES) and not re.search(r"[/\\:\0]", name):
            path = Path(file.path).parent / name
            # Published shapes hold what the table became, and say so.
            if path.exists() or not graph.describes(iri):
                found[path.resolve()] = prefixes
    return found


def _is_dctap_file(path: Path) -> bool:
    if path.suffix.lower() not in SUFFIXES or not path.is_file():
        return False
    with path.open("rb") as stream:
        return is_dctap(stream.read(1 << 16))  # A table of data may be very large.

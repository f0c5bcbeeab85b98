"""Find the tables among the paths that are given as shapes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from urllib.parse import unquote

from ..formats.jsonld.copies import Contexts
from ..formats.rdf_files import RdfFile, collect, files_within
from ..formats.tables.headings import Headings
from ..formats.tables.table import NAME_THE_COLUMN, TABLE_SUFFIXES, TEXT_SUFFIXES, is_dctap, is_workbook
from ..formats.tables.workbook import read_sheets
from ..rdf.iris import OWL
from ..sources.positions import FaultyFile

_OTHER_WORKBOOKS = (".xls", ".xlsb", ".ods", ".numbers")
# With the workbooks that are recognised, but cannot be read.
SPREADSHEET_SUFFIXES = (*TABLE_SUFFIXES, *_OTHER_WORKBOOKS)
YAML = (".yml", ".yaml")
# A zip archive, and Excel's older format.
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SAVE_AS_XLSX = 'this kind of workbook is not read; save it as .xlsx or as "CSV UTF-8", and give that file'
_REMEDIES = dict.fromkeys(_OTHER_WORKBOOKS, _SAVE_AS_XLSX) | dict.fromkeys(
    YAML, "it is YAML; give the profile as SHACL, or as a table (.xlsx or .csv) with a row for each property"
)
_NO_PROFILE = f"it is not a DCTAP table; {NAME_THE_COLUMN}"
# Stands for a file's own folder, so that a relative reference can be told from any other.
_HERE = "https://beside.invalid/folder/"


def is_table(file: RdfFile, headings: Headings) -> bool:
    suffix = Path(file.path).suffix.lower()
    # Excel's "Unicode Text" is TSV, in a .txt file.
    is_text_table = suffix == ".txt" and is_dctap(file.path, file.data, headings)
    return not file.is_turtle and (suffix in TABLE_SUFFIXES or is_text_table)


def collect_shapes(paths: Sequence[Path], contexts: Contexts, headings: Headings) -> tuple[RdfFile, ...]:
    """Read files as `collect` does, adding the DCTAP tables in the folders and imported tables. Raises OSError."""
    try:
        given = collect(paths, contexts, also=lambda path: _is_dctap_file(path, headings))
    except OSError as error:
        others = () if error.errno else files_within([Path(error.filename)], (*SPREADSHEET_SUFFIXES, *YAML))
        if path := next((path for _, path in others), None):
            raise OSError(0, _why_skipped(path), str(path)) from error
        raise
    found: dict[str, RdfFile] = {}
    for file in given:
        found[file.path] = file
        found |= {table.path: table for table in collect(imports_of(file))}
    for file in found.values():
        suffix = Path(file.path).suffix.lower()
        if suffix in _REMEDIES:
            raise OSError(0, _REMEDIES[suffix], file.path)
        if suffix in TEXT_SUFFIXES and file.data.startswith(_WORKBOOK_MARKS):
            raise OSError(0, 'it is a workbook with the wrong suffix; save it as .xlsx or as "CSV UTF-8"', file.path)
    return tuple(found.values())


def _why_skipped(path: Path) -> str:
    if is_workbook(path.name):
        try:
            read_sheets(str(path), path.read_bytes())
        except FaultyFile as error:
            return error.findings[0].message
    return _REMEDIES.get(path.suffix.lower(), _NO_PROFILE)


def other_tables(paths: Iterable[Path], shapes: Iterable[RdfFile]) -> tuple[str, ...]:
    """Return the tables in the folders that are skipped."""
    read = {file.path for file in shapes}
    return tuple(name for name, file in files_within(paths, SPREADSHEET_SUFFIXES) if str(file.resolve()) not in read)


def imports_of(file: RdfFile) -> dict[Path, dict[str, str]]:
    """Return the tables in a file's folder that it imports by a relative reference, each with the file's prefixes."""
    ascii = file.data.replace(b"\0", b"")
    if is_table(file, {}) or b"imports" not in ascii or not re.search(rb"(?i)\.(csv|tsv|tab|xlsx|xlsm)\b", ascii):
        return {}
    try:
        graph, prefixes = file.graph(_HERE)
    except FaultyFile:  # That is reported when it is read as shapes.
        return {}
    prefixes = {prefix: iri for prefix, iri in prefixes.items() if not iri.startswith("https://beside.invalid/")}
    found = {}
    for iri in graph.by_value(OWL + "imports"):
        name = unquote(iri.removeprefix(_HERE)) if isinstance(iri, str) else ""
        if name.lower().endswith(TABLE_SUFFIXES) and not re.search(r"[/\\:\0]", name):
            path = Path(file.path).parent / name
            # Published shapes hold what the table became, and say so.
            if path.exists() or not graph.describes(iri):
                found[path.resolve()] = prefixes
    return found


def _is_dctap_file(path: Path, headings: Headings) -> bool:
    if path.suffix.lower() not in TABLE_SUFFIXES or not path.is_file():
        return False
    if not is_workbook(path.name):
        with path.open("rb") as stream:
            return is_dctap(str(path), stream.read(1 << 16), headings)  # A table of data may be very large.
    # Reading both a workbook and the CSV files that were saved from it would give each rule twice.
    exports = (file for file in path.parent.iterdir() if file.suffix.lower() in TEXT_SUFFIXES)
    if any(file.name.startswith(path.stem) and _is_dctap_file(file, headings) for file in exports):
        return False
    return is_dctap(str(path), path.read_bytes(), headings)

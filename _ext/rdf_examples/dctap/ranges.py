"""Read a Range column, which may name datatypes, classes, kinds of node or other shapes."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace

from ..findings import Severity
from ..formats.tables.cells import Cell
from ..formats.tables.table import Row, key
from ..formats.turtle import Role
from ..rdf.iris import OWL, RDFS, XSD, split_iri
from .terms import TermReader, looks_like_an_iri, words_of
from .wording import not_understood
from .writing import Pair, Written, any_of

_KINDS = dict.fromkeys(("iri", "uri", "url"), "IRI")
_KINDS |= dict.fromkeys(("literal", "text", "string", "freetext"), "literal")
_DATATYPES = {name.lower(): f"xsd:{name}" for name in ("date", "dateTime", "integer", "decimal", "boolean")}
_ANYTHING = (RDFS + "Resource", OWL + "Thing")
_LITERAL = RDFS + "Literal"
# These are named as classes are, and their values are literals.
_SCHEMA_LITERAL = re.compile(r"https?://schema\.org/(Text|Date|DateTime|Time|Number|Integer|Float|Boolean)")


def read_range(row: Row, terms: TermReader, shape_ids: Collection[str]) -> tuple[Row, list[Pair]]:
    """Return the row with its range in DCTAP's columns, and the constraints that DCTAP has no column for."""
    if not (cell := row.get("range")):
        return row, []
    if cell.text in shape_ids and key(cell.text) not in _KINDS:
        return {"valueShape": cell} | row, []
    text = re.sub(r"(?i)\S*Literal,? typed as|[()]", " ", cell.text)
    words = [text] if key(text) in _KINDS else words_of(cell._replace(text=text))
    kinds = {_KINDS[key(word)] for word in words if key(word) in _KINDS}
    names = [_DATATYPES.get(word.lower(), word) for word in words if key(word) not in _KINDS]
    if not all(map(looks_like_an_iri, names)):
        terms.findings.append(not_understood(cell, "a class, a datatype, a shape, IRI or Literal"))
        return row, []
    found = [_term(cell, name, terms) for name in names]
    if None in found or any(term and term[0].iri in _ANYTHING for term in found):
        return _with_kinds(row, cell, kinds), []
    datatypes = [term for term, is_datatype in filter(None, found) if is_datatype]
    classes = [[Pair("sh:class", term)] for term, is_datatype in filter(None, found) if not is_datatype]
    if not classes:
        typed = {"valueDataType": cell._replace(text=" ".join(term.text for term in datatypes))} if datatypes else {}
        return typed | _with_kinds(row, cell, kinds | {"literal"} if datatypes else kinds), []
    if not datatypes and "literal" not in kinds:
        return _with_kinds(row, cell, kinds), any_of(classes)
    if not datatypes or any(term.iri == _LITERAL for term in datatypes):
        return row, any_of([*classes, [Pair("sh:nodeKind", Written("sh:Literal", cell))]])
    return row, any_of([*classes, *([Pair("sh:datatype", term)] for term in datatypes)])


def _with_kinds(row: Row, cell: Cell, kinds: set[str]) -> Row:
    return {"valueNodeType": cell._replace(text=" ".join(sorted(kinds)))} | row if kinds else row


def _term(cell: Cell, name: str, terms: TermReader) -> tuple[Written, bool] | None:
    """Return a term and whether it is a datatype. A misspelt term is a warning, as other faults of a range are."""
    if not (term := terms.iri(cell, name)):
        return None
    if term.iri == _LITERAL or _SCHEMA_LITERAL.fullmatch(term.iri):
        return terms.own("rdfs", "Literal"), True
    local = split_iri(term.iri)[1]
    is_datatype = term.iri.startswith(XSD) or local[:1].islower() or local.endswith(("Literal", "EDTF"))
    is_datatype = is_datatype or terms.is_datatype(term.iri)
    before = len(terms.findings)
    if terms.term(cell, name, Role.DATATYPE if is_datatype else Role.CLASS):
        return term, is_datatype
    faults = terms.findings[before:]
    terms.findings[before:] = [replace(item, severity=Severity.WARNING) for item in faults]
    return None

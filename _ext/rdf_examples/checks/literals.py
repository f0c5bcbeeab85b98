"""`ill-typed-literal`: a literal that is outside its datatype's lexical space."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ..rdf.datatypes import why_ill_typed
from ..rdf.iris import XSD
from ..rdf.triples import Literal
from ..rdf.well_known import usual_name
from ..text.findings import Code, Fault, clip
from ..turtle import Document

_NEAR_TYPES = ("date", "dateTime", "gYearMonth", "gYear")


def check_literals(document: Document, meant: Mapping[str, str]) -> Iterator[Fault]:
    for subject, _, literal, _, _, token in document.statements:
        if not isinstance(literal, Literal) or not literal.explicit_datatype:
            continue
        datatype = meant.get(literal.datatype, literal.datatype)
        if hint := why_ill_typed(literal.text, datatype):
            prefixes = document.prefixes
            near = _NEAR_TYPES if datatype.removeprefix(XSD) in _NEAR_TYPES else ("decimal", "double")
            fits = [XSD + name for name in near if not why_ill_typed(literal.text, XSD + name)]
            if fits and hint.startswith("write"):
                hint += f", or make it an {usual_name(fits[0], prefixes)}"
            message = f'"{clip(literal.text)}" is not a valid {usual_name(datatype, prefixes)}'
            yield Fault(Code.ILL_TYPED_LITERAL, message, token.start, token.end, hint, resource=subject)

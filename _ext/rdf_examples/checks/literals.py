"""`ill-typed-literal`: a literal that is outside its datatype's lexical space."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ..findings import Code, Edit, Fault, Message, clip, particular
from ..formats.turtle import Document
from ..rdf.datatypes import why_ill_typed
from ..rdf.iris import XSD
from ..rdf.triples import Literal
from ..rdf.well_known import usual_name

_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})(?:(T[0-9]{2})([0-9]{2})([0-9]{2}Z?))?")
_COMPACT_ZONE = re.compile(r"(.*:[0-9.]+[+-][0-9]{2})([0-9]{2})")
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
            other_type = usual_name(fits[0], prefixes) if fits and hint.startswith("write") else None
            hint += f", or make it an {other_type}" if other_type else ""
            fix: tuple[Edit, ...] = ()
            if (dashed := _with_separators(literal.text)) and not why_ill_typed(dashed, datatype):
                # 01021904 may have its day or its month first.
                is_sure = "1300" < dashed < "2200" and not re.fullmatch(
                    r"[0-3][0-9][01][0-9](1[0-9]|20)[0-9]{2}", literal.text
                )
                other_type = None
                hint, fix = f'write "{dashed}"', (Edit(token.start, token.end, f'"{dashed}"'),) * is_sure
            elif (zone := _COMPACT_ZONE.fullmatch(literal.text)) and not why_ill_typed(
                zoned := ":".join(zone.groups()), datatype
            ):
                other_type = None
                hint, fix = f'write "{zoned}"', (Edit(token.start, token.end, f'"{zoned}"'),)
            message = Message(
                "{value} is not a valid {datatype}{other}",
                value=particular(f'"{clip(literal.text)}"', "a value" if literal.text else "an empty value"),
                datatype=usual_name(datatype, prefixes),
                # A year and a misspelt date are both invalid dates, but they are not fixed in the same way.
                other=particular("", f", but would be a valid {other_type}" if other_type else ""),
            )
            yield Fault(Code.ILL_TYPED_LITERAL, message, token.start, token.end, hint, resource=subject, fix=fix)


def _with_separators(text: str) -> str | None:
    """ISO 8601 has a form without them, which XSD does not take."""
    match = _COMPACT.fullmatch(text)
    return match and "-".join(match.groups()[:3]) + ":".join(filter(None, match.groups()[3:]))

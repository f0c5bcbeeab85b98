"""`ill-typed-literal` and `language-tag`: text that its datatype does not allow, and a tag that IANA does not list."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..findings import Code, Edit, Fault, Message, Severity, clip, particular
from ..rdf.datatypes import why_ill_typed
from ..rdf.iris import XSD
from ..rdf.triples import Literal
from ..rdf.well_known import usual_name
from ..vocabularies.languages import edition, mistake_in
from .registry import CheckInput, Reads, check, value_fault

# ISO 8601 has forms without separators, which XSD does not allow.
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})(?:(T[0-9]{2})([0-9]{2})([0-9]{2}Z?))?")
_COMPACT_ZONE = re.compile(r"(.*:[0-9.]+[+-][0-9]{2})([0-9]{2})")
# 01021904 may have its day or its month first.
_YEAR_LAST = re.compile(r"[0-3][0-9][01][0-9](1[0-9]|20)[0-9]{2}")
_DATE_TYPES = ("date", "dateTime", "gYearMonth", "gYear")
_READS_ILL_TYPED = Reads(literal=lambda _, value, __: why_ill_typed(value.text, value.datatype))


@check(Code.ILL_TYPED_LITERAL, reads=_READS_ILL_TYPED, order=6)
def check_literals(given: CheckInput) -> Iterator[Fault]:
    for statement in given.document.statements:
        if not isinstance(literal := statement.object, Literal) or not literal.explicit_datatype:
            continue
        text, datatype = literal.text, given.meant.get(literal.datatype, literal.datatype)
        if not (reason := why_ill_typed(text, datatype)):
            continue
        hint, fix, other_type, prefixes = reason.hint, None, None, given.document.prefixes
        near = _DATE_TYPES if datatype.removeprefix(XSD) in _DATE_TYPES else ("decimal", "double")
        if (dashed := _with_separators(text)) and not why_ill_typed(dashed, datatype):
            is_sure = "1300" < dashed < "2200" and not _YEAR_LAST.fullmatch(text)
            hint, fix = f'write "{dashed}"', f'"{dashed}"' if is_sure else None
        elif (zone := _COMPACT_ZONE.fullmatch(text)) and not why_ill_typed(zoned := ":".join(zone.groups()), datatype):
            hint, fix = f'write "{zoned}"', f'"{zoned}"'
        elif reason.has_wrong_form and (fits := [name for name in near if not why_ill_typed(text, XSD + name)]):
            other_type = usual_name(XSD + fits[0], prefixes)
            hint += f", or make it an {other_type}"
        message = Message(
            "{value} is not a valid {datatype}{other}",
            value=particular(f'"{clip(text)}"', "a value" if text else "an empty value"),
            datatype=usual_name(datatype, prefixes),
            # A year and a misspelt date are both invalid dates, but they are not fixed in the same way.
            other=particular("", f", but would be a valid {other_type}" if other_type else ""),
        )
        yield value_fault(Code.ILL_TYPED_LITERAL, statement, message, hint, Severity.ERROR, fix)


def _with_separators(text: str) -> str | None:
    match = _COMPACT.fullmatch(text)
    return match and "-".join(match.groups()[:3]) + ":".join(filter(None, match.groups()[3:]))


@check(Code.LANGUAGE_TAG, reads=Reads(terms=True), order=7)
def check_language_tags(given: CheckInput) -> Iterator[Fault]:
    refused = {fault.start for fault in given.document.faults}
    for subject, _, literal, _, _, token in given.document.statements:
        if not isinstance(literal, Literal) or not literal.tag or not (mistake := mistake_in(literal.tag)):
            continue
        start = given.document.text.index(f"@{literal.tag}", token.end)
        end, (subtag, meant) = start + 1 + len(literal.tag), mistake
        if refused.isdisjoint(range(start, end)):
            message = Message("@{tag} is not a registered language tag", tag=clip(literal.tag))
            unlisted = f"IANA's registry of {edition()} has no {clip(subtag)} in that place"
            hint, fix = (f"did you mean @{meant}?", (Edit(start + 1, end, meant),)) if meant else (unlisted, ())
            yield Fault(Code.LANGUAGE_TAG, message, start, end, hint, Severity.WARNING, resource=subject, fix=fix)

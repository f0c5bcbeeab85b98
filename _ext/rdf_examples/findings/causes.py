"""`--statistics`: findings by their code and rule, and under those by what one mend at the source would remove."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence

from .codes import Code
from .finding import Finding
from .wording import plural

_SHOWN = 10
# For each code, the parts of its messages that name one resource or value, with what to say in their place.
# The messages of the other codes name only a term, a prefix or a limit, and so are causes as they stand.
_PARTICULARS: dict[str, list[tuple[str, str]]] = {
    Code.ILL_TYPED_LITERAL: [('^""(?= is not a valid )', "an empty value"), ('^".*"(?= is not a valid )', "a value")],
    Code.WRONG_VALUE: [
        (", and in quotes .* is only text$", ", and is given its name in quotes"),
        (", and .* is a literal$", ", and is given a literal"),
        (", and this is a resource$", ", and is given a resource"),
        ("^the literal .* cannot be", "a literal cannot be"),
    ],
    Code.CONTRADICTION: [('^this is (a second .*?), after ".*', r"\1")],
    Code.INVALID_IRI: [("^.*(?= is not a valid IRI)", "a name")],
    Code.MISSING_SCHEME: [("^<.*>(?= has )", "an address")],
    Code.BRACKETED_NAME: [("^<.*>(?= is an IRI)", "a name in angle brackets")],
    Code.WRONG_NAMESPACE: [("(?<=has no separator), so .*", "")],
    Code.DANGLING_REFERENCE: [("^.*(?= is not described)", "a resource")],
    Code.UNSUPPORTED: [("^.*(?= is RDF 1.2)", "some syntax")],
    Code.UNDECLARED_PREFIX: [(r" \([0-9,]+ uses? in .*\)$", "")],
    Code.SYNTAX: [
        ("(?<= is missing) after .*", ""),
        ("^the statement stops after .*", "a statement stops before its end"),
        ("^the IRI .*(?= has no angle brackets)", "an IRI"),
        ("^the literal .*(?= cannot be )", "a literal"),
        ("^.*(?= is not a (number|name, an IRI or a string)$)", "a word"),
        (", but found .*", ""),
        (r",? (at|on) line [0-9]+(,? (at )?column [0-9]+)?", ""),
    ],
}
_FITTING_TYPE = re.compile(r", or make it an (\S+)$")


def cause_of(finding: Finding) -> str:
    """Words that are the same for the findings of a code and rule that have the same cause."""
    words = finding.cause or finding.message
    for particular, general in _PARTICULARS.get(finding.code, ()):
        words = re.sub(particular, general, words)
    # A year and a misspelt date are both invalid dates, but they are not mended in the same way.
    if finding.code == Code.ILL_TYPED_LITERAL and (fitting := _FITTING_TYPE.search(finding.hint or "")):
        words += f", but would be a valid {fitting[1]}"
    return words


def as_lines(findings: Sequence[Finding]) -> Iterator[str]:
    for kind in _by_kind(findings):
        first, causes = kind[0], _commonest_first(kind, cause_of)
        rule = first.rule_name or first.rule
        yield f"{len(kind):>7,}  {first.severity:<7}  {first.code}" + (f" (rule {rule})" if rule else "")
        for same in causes[:_SHOWN]:
            yield f"{len(same):>16,}  {cause_of(same[0])} (first at {same[0].location})"
        if rest := causes[_SHOWN:]:
            yield f"{sum(map(len, rest)):>16,}  from {plural(len(rest), 'more cause')}; --format json lists them all"


def as_records(findings: Sequence[Finding]) -> Iterator[dict[str, object]]:
    for kind in _by_kind(findings):
        causes = [
            {"cause": cause_of(same[0]), "count": len(same), **_fields(same[0], "path", "line", "column")}
            for same in _commonest_first(kind, cause_of)
        ]
        yield {**_fields(kind[0], "severity", "code", "rule"), "count": len(kind), "causes": causes}


def _fields(finding: Finding, *names: str) -> dict[str, object]:
    record = finding.as_record()
    return {name: record[name] for name in names}


def _by_kind(findings: Iterable[Finding]) -> list[list[Finding]]:
    return _commonest_first(findings, lambda finding: (finding.severity, finding.code, finding.rule))


def _commonest_first(findings: Iterable[Finding], key: Callable[[Finding], Hashable]) -> list[list[Finding]]:
    groups: dict[Hashable, list[Finding]] = {}
    for finding in findings:
        groups.setdefault(key(finding), []).append(finding)
    return sorted(groups.values(), key=len, reverse=True)

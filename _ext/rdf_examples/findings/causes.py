"""Group findings by their code and rule, and then by cause: what one fix at the source would remove."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence

from .finding import Finding
from .messages import in_general
from .wording import plural

_SHOWN = 10


def cause_of(finding: Finding) -> str:
    """Return the words that all findings with the same code, rule and cause share."""
    return finding.cause or in_general(finding.message)


def group_by_cause(findings: Iterable[Finding], cause: Callable[[Finding], Hashable] = cause_of) -> list[list[Finding]]:
    """Group the findings that have the same severity, code, rule and `cause`, in order of first appearance."""
    groups: dict[Hashable, list[Finding]] = {}
    for finding in findings:
        groups.setdefault((finding.severity, finding.code, finding.rule, cause(finding)), []).append(finding)
    return list(groups.values())


def as_lines(findings: Sequence[Finding]) -> Iterator[str]:
    """Yield the lines of `--statistics`: a count for each code and rule, and for its commonest causes."""
    for kind in _by_kind(findings):
        first, causes = kind[0], _commonest_first(group_by_cause(kind))
        rule = first.rule_name or first.rule
        yield f"{len(kind):>7,}  {first.severity:<7}  {first.code}" + (f" (rule {rule})" if rule else "")
        for same in causes[:_SHOWN]:
            yield f"{len(same):>16,}  {cause_of(same[0])} (first at {same[0].location})"
        if rest := causes[_SHOWN:]:
            yield f"{sum(map(len, rest)):>16,}  from {plural(len(rest), 'more cause')}; --format json lists them all"


def as_records(findings: Sequence[Finding]) -> Iterator[dict[str, object]]:
    """Yield the JSON records of `--statistics`."""
    for kind in _by_kind(findings):
        causes = [
            {"cause": cause_of(same[0]), "count": len(same), **_fields(same[0], "path", "line", "column")}
            for same in _commonest_first(group_by_cause(kind))
        ]
        yield {**_fields(kind[0], "severity", "code", "rule"), "count": len(kind), "causes": causes}


def _fields(finding: Finding, *names: str) -> dict[str, object]:
    return {name: value for name, value in finding.as_record().items() if name in names}


def _by_kind(findings: Iterable[Finding]) -> list[list[Finding]]:
    return _commonest_first(group_by_cause(findings, cause=lambda finding: None))


def _commonest_first(groups: list[list[Finding]]) -> list[list[Finding]]:
    return sorted(groups, key=len, reverse=True)

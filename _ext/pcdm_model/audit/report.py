"""An audit as text, JSON or CSV."""

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict, replace

from rdf_examples import Finding, Severity, plural, printable

from .checks import Audit
from .dialects import CODE as DIALECT

RANK = {severity: rank for rank, severity in enumerate(Severity)}
_FEW = 3
_COLUMNS = ("path", "line", "column", "severity", "code", "rule", "resource", "message", "hint")
# A spreadsheet runs a cell that starts like this. Some also split cells at a semicolon or a tab, even inside quotes.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@\uff1d\uff0b\uff0d\uff20])")


def as_text(audit: Audit, name: Callable[[str], str]) -> str:
    return "\n".join([*contents(audit, name), *_groups(audit.findings), "", *closing(audit)]) + "\n"


def contents(audit: Audit, name: Callable[[str], str] | None) -> Iterator[str]:
    """Yield the lines of the summary. Without `name`, they name no resource."""
    yield f"Found {_listed(audit.found)}."
    if unplaced := audit.unplaced:
        more = f" and {len(unplaced) - _FEW:,} more" if len(unplaced) > _FEW else ""
        names = f": {', '.join(map(name, unplaced[:_FEW]))}{more}" if name else ""
        yield f"Could not place {plural(len(unplaced), 'resource')}{names}."
    if audit.dialects:
        seen = ", ".join(f"{dialect} ({plural(works, 'Work')})" for dialect, works in audit.dialects.items())
        yield f"Dialect{'s' if len(audit.dialects) > 1 else ''}: {seen}."
    skipped = f" Not parsed as RDF: {_listed(audit.beside)}." if audit.beside else ""
    yield f"Read {plural(audit.files, 'file')}.{skipped}"
    if done := audit.verified:
        outcome = f"{done.failed:,} did not match" if done.failed else "all match"
        amount = f"{plural(done.files, 'file')} ({plural(done.bytes, 'byte')})"
        yield f"Verified the checksums of {amount}: {outcome}." if done.files else "No checksum could be verified."


def _listed(counts: Mapping[str, int]) -> str:
    return ", ".join(plural(count, noun) for noun, count in counts.items())


def _severities(findings: Iterable[Finding]) -> str:
    counts = Counter(finding.severity for finding in findings)
    return _listed({severity.value: counts[severity] for severity in Severity if counts[severity]})


def _groups(findings: list[Finding]) -> Iterator[str]:
    groups: dict[str, list[Finding]] = {}
    for finding in sorted(findings, key=lambda finding: RANK[finding.severity]):
        title = finding.rule if finding.rule and finding.code != DIALECT else finding.code
        groups.setdefault(title, []).append(finding)
    for title, group in sorted(groups.items(), key=lambda item: (RANK[item[1][0].severity], -len(item[1]))):
        # Each of these notes is a count already.
        shown = [replace(note, source_line="") for note in group] if title == DIALECT else varied(group)
        yield from ("", f"{title}: {_severities(group)}", *map(str, shown))
        if len(group) > len(shown):
            yield f"... and {len(group) - len(shown):,} more; --format json or csv lists them all"


def varied(group: list[Finding]) -> list[Finding]:
    """Return the first few findings, preferring different messages, so that a common mistake hides no rare one."""
    kinds = {finding.message: finding for finding in reversed(group)}
    first = [finding for finding in group if kinds[finding.message] is finding][:_FEW]
    return first + [finding for finding in group[: 2 * _FEW] if finding not in first][: _FEW - len(first)]


def closing(audit: Audit) -> Iterator[str]:
    yield from (item.as_text() for item in audit.not_checked)
    yield f"Audited: {verdict(audit)}"


def verdict(audit: Audit) -> str:
    has_pcdm = any(audit.found[name] for name in ("Collection", "Work", "page", "File"))
    caveat = "" if has_pcdm else " There is no Collection, Work or File here for the rules to check."
    return f"{_severities(audit.findings) or 'no findings'}.{caveat}"


def as_json(audit: Audit) -> str:
    body = {
        "version": 1,
        "files": audit.files,
        "passed_over": audit.beside,
        "found": audit.found,
        "unplaced": audit.unplaced,
        "dialects": audit.dialects,
        "findings": [finding.as_record() for finding in audit.findings],
        "departures": audit.departures,
        "not_checked": [item.as_record() for item in audit.not_checked],
    }
    body |= {"fixity": asdict(audit.verified)} if audit.verified else {}
    return json.dumps(body, indent=2) + "\n"


def as_csv(audit: Audit) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    for record in map(Finding.as_record, audit.findings):
        writer.writerow(_FORMULA.sub(r"\1'", printable(str(record[column] or ""), strict=True)) for column in _COLUMNS)
    return text.getvalue()

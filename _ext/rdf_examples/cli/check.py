"""`rdf-examples check`."""

from __future__ import annotations

import sys
from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, TextIO

from ..analysis.analyser import Analyser
from ..analysis.criteria import Criteria
from ..analysis.result import Analysis, Output
from ..checks.coverage import Coverage
from ..findings import Code, Finding, Severity, plural
from ..findings.spelling import nearest
from ..formats.inputs import CannotRun
from ..machine.memory import collector_paused
from ..project import skipped
from ..project.analyses import analyse_all
from ..project.made_up_prefixes import stand_in_notes
from ..project.merge import Merged, base_of, shared_folder
from ..project.page_findings import page_findings
from ..project.unmatched_shapes import Validated, unjudged
from ..shacl.results import Result
from ..sources.example import Example
from .gather import Found, gather, progress
from .output import Report


class _Checked(NamedTuple):
    findings: list[Finding]
    coverages: list[Coverage]
    # For each graph, its results; None if the rules could not be applied.
    results: list[tuple[Result, ...] | None]
    validated: list[Validated]


def check(options: Namespace) -> int:
    if options.fix and not options.diff and "-" in options.paths:
        raise CannotRun("--fix cannot change standard input; use --diff")
    found = gather(options)
    analyser = Analyser(Criteria(found.settings))
    if analyser.criteria.lacks_a_vocabulary:
        Report(analyser.criteria.findings).write(options.format, _stream(options), counted=False)
        raise CannotRun("nothing was checked, because a vocabulary is faulty")
    _refuse_misspelt(options.ignore, analyser)
    if options.fix or options.diff:
        found = _correct(found, analyser, options)
    checked = _check_all(
        found, analyser, Output.REPORT if options.format == "shacl" else Output.FINDINGS, options.merge
    )
    found.not_checked += unjudged(checked.validated, analyser.rulebook.shapes.values(), must_apply=bool(options.shapes))
    report = _report(found, checked)
    if options.format == "shacl":
        _write_validation_report(checked, analyser, report)
    report.write(options.format, _stream(options), statistics=options.statistics)
    if analyser.criteria.lacks_a_shape:
        print("rdf-examples: error: a faulty shape was left out; --ignore invalid-shape accepts that", file=sys.stderr)
        return 2
    failing = (Severity.ERROR, Severity.WARNING) if options.strict else (Severity.ERROR,)
    return int(any(finding.severity in failing for finding in report.findings))


def _stream(options: Namespace) -> TextIO:
    """For the findings. A patch, or a validation report, has standard output to itself."""
    return sys.stderr if options.format == "shacl" or (options.diff and options.format == "text") else sys.stdout


def _refuse_misspelt(ignored: list[str], analyser: Analyser) -> None:
    """A name that is near none may be a plug-in's code, or a rule of shapes that are not given this time."""
    known = [*Code, *analyser.rulebook.rule_names]
    for name in (name.strip().removeprefix("rdf.") for names in ignored for name in names.split(",")):
        if name not in known and (meant := nearest(name, known)):
            raise CannotRun(f"--ignore {name}: there is no such code or rule; did you mean {meant}?")


def _correct(found: Found, analyser: Analyser, options: Namespace) -> Found:
    from ..project.corrections import corrections
    from .fix import save, show

    numbered = {path for page in found.pages for path in page.numbered_files}
    changes = corrections([item.example for item in found.examples], analyser, numbered)
    if options.diff:
        show(changes, sys.stdout if options.format == "text" else sys.stderr)
        return found
    unsaved = save(changes)
    found = gather(options) if changes else found
    found.findings += unsaved
    return found


def _report(found: Found, checked: _Checked) -> Report:
    unexpected = {finding for finding in checked.findings if not finding.expected}
    ignored = {finding for finding in unexpected if found.settings.suppresses(*finding.names)}
    not_checked = [
        *found.not_checked,
        *skipped.of_settings(found.settings),
        *skipped.of_blocks(found.pages),
        *skipped.of_examples(
            checked.coverages, (finding.rule or finding.code for finding in ignored), found.ontologies
        ),
    ]
    return Report(unexpected - ignored, len(found.examples), not_checked)


def _write_validation_report(checked: _Checked, analyser: Analyser, report: Report) -> None:
    from ..shacl.report import validation_report

    rulebook, suppresses = analyser.rulebook, analyser.settings.suppresses
    ignored = {node for node, rule in rulebook.rule_of.items() if suppresses(Code.SHAPE, rule.id, rule.name)}
    by_example = [
        [result for result in results if result.shape.node not in ignored]
        for results in checked.results
        if results is not None
    ]
    lost = (finding for finding in report.findings if finding.code in (Code.UNREADABLE, Code.INVALID_SHAPE))
    reasons = [f"{finding.location}: {finding.message}" for finding in lost]
    if unread := checked.results.count(None):
        reasons.append(f"{plural(unread, 'input')} could not be read whole, and so could not be validated")
    sys.stdout.flush()
    sys.stdout.buffer.write(validation_report(rulebook, by_example, reasons).encode())


@collector_paused()
def _check_merged(files: list[Example], analyser: Analyser, checked: _Checked) -> None:
    merged, folder = Merged(analyser), shared_folder([Path(example.path) for example in files])
    for example in progress(files, "file"):
        merged.read(example, partial(base_of, Path(example.path), folder, analyser.settings.base))
    faults = [*(merged.apply_rules() if merged.is_whole else ()), *merged.contradictions()]
    checked.findings.extend([*merged.token_findings, *map(merged.locate, faults)])
    checked.coverages.append(merged.coverage)
    checked.results.append(merged.outcome.results if merged.outcome else None)
    if outcome := merged.outcome:
        checked.validated.append(Validated(files, bool(outcome.exercised or outcome.excused or outcome.faults)))


def _met_a_rule(analysis: Analysis) -> bool:
    """A rule that speaks only of resources that are mentioned is not among those exercised."""
    return bool(analysis.exercised or analysis.coverage.excused or any(fault.rule for fault in analysis.faults))


def _check_all(found: Found, analyser: Analyser, output: Output, merge: bool) -> _Checked:
    checked = _Checked(found.findings + analyser.criteria.findings, [], [None] * len(found.findings), [])
    merged = set(found.data) if merge else set()
    items = [item for item in found.examples if item.example not in merged]
    analyses = analyse_all(list(dict.fromkeys(item.example.content for item in items)), analyser, output)
    for item in items:
        content = item.example.content
        checked.findings.extend(item.findings(analyses[content].faults))
        checked.findings.extend(item.example.warnings)
        checked.coverages.append(skipped.placed(analyses[content].coverage, item.example))
        checked.results.extend([] if content.expect else [analyses[content].results])
        if analyses[content].triples:
            checked.validated.append(Validated([item.example], _met_a_rule(analyses[content])))
    has_conf = not found.settings.site_unknown
    checked.findings.extend(
        stand_in_notes(((item, analyses[item.example.content]) for item in items), has_conf=has_conf)
    )
    if merged:
        _check_merged(found.data, analyser, checked)
    for page, on_page in zip(found.pages, found.by_page, strict=True):
        prose = analyser.criteria.prose(analyses[item.example.content] for item in on_page)
        listings = [] if found.settings.rules_unknown else page.listings
        checked.findings.extend(page_findings(replace(page, listings=listings), prose, analyser.criteria))
    return checked

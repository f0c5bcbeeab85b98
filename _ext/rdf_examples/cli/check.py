"""`rdf-examples check`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TextIO

from ..analysis.analyser import Analyser
from ..analysis.criteria import Criteria
from ..analysis.result import Output
from ..checks.registry import all_codes
from ..findings import Audience, Code, Severity, plural
from ..findings.spelling import nearest
from ..formats.inputs import CannotRun
from ..machine.memory import collector_paused
from ..project.merge import Merged, base_of, shared_folder
from ..project.project import Checked, Project, Report
from ..project.skipped import Validated
from ..shacl.results import ValidationResult
from ..sources.example import Example
from ..sources.page import Page
from .analyse import analyse_all
from .gather import Found, gather, ignored_names, progress
from .output import write_report

# The results of one graph, or None if the rules could not be applied to it.
_Results = tuple[ValidationResult, ...] | None


def check(options: Namespace) -> int:
    if options.fix and not options.diff and "-" in options.paths:
        raise CannotRun("--fix cannot change standard input; use --diff")
    found = gather(options)
    analyser = Analyser(criteria := Criteria(found.settings))
    if criteria.lacks_a_vocabulary:
        write_report(_addressed(Report.of(criteria.findings), options), options.format, _stream(options), counted=False)
        raise CannotRun("nothing was checked, because a vocabulary is faulty")
    _refuse_misspelt(ignored_names(options), analyser)
    if options.fix or options.diff:
        found = _correct(found, analyser, options)
    report, results = _check_all(found, analyser, options)
    if options.format == "shacl":
        _write_validation_report(results, analyser, report)
    write_report(_addressed(report, options), options.format, _stream(options), statistics=options.statistics)
    if criteria.lacks_a_shape:
        print(
            "rdf-examples: error: an invalid shape was skipped; to allow this, pass --ignore invalid-shape",
            file=sys.stderr,
        )
        return 2
    failing = (Severity.ERROR, Severity.WARNING) if options.strict else (Severity.ERROR,)
    return int(any(finding.severity in failing for finding in report.findings))


def _addressed(report: Report, options: Namespace) -> Report:
    """Make hints name flags. With --conf, findings name settings instead, so that the build sees the fix too."""
    if options.conf:
        return replace(report, not_checked=[item.addressed_to(Audience.COMMAND) for item in report.not_checked])
    return report.addressed_to(Audience.COMMAND)


def _stream(options: Namespace) -> TextIO:
    """Return the stream for findings. A patch, or a validation report, has standard output to itself."""
    return sys.stderr if options.format == "shacl" or (options.diff and options.format == "text") else sys.stdout


def _refuse_misspelt(ignored: list[str], analyser: Analyser) -> None:
    """Refuse a near miss in --ignore. Any other name may be a plug-in's code, or a rule of shapes not given now."""
    known = [*all_codes(), *analyser.rulebook.rule_names]
    for name in ignored:
        if name not in known and (meant := nearest(name, known)):
            raise CannotRun(f"--ignore {name}: there is no such code or rule; did you mean {meant}?")


def _correct(found: Found, analyser: Analyser, options: Namespace) -> Found:
    from ..project.corrections import corrections
    from .fix import save, show

    numbered = {path for page in found.pages for path in page.numbered_files}
    examples = Project(found.pages, found.files, analyser.criteria).examples
    changes = corrections([item.example for item in examples], analyser, numbered)
    if options.diff:
        show(changes, sys.stdout if options.format == "text" else sys.stderr)
        return found
    unsaved = save(changes)
    found = gather(options) if changes else found
    found.findings += unsaved
    return found


def _check_all(found: Found, analyser: Analyser, options: Namespace) -> tuple[Report, list[_Results]]:
    unreadable = Page(findings=found.findings)
    project = Project([*found.pages, unreadable], found.files, analyser.criteria)
    merged_files = set(project.files) if options.merge else set()
    contents = [item.example.content for item in project.examples if item.example not in merged_files]
    output = Output.REPORT if options.format == "shacl" else Output.FINDINGS
    analyses = analyse_all(list(dict.fromkeys(contents)), analyser, output)
    results: list[_Results] = [None] * len(found.findings)
    results += [analyses[content].results for content in contents if not content.expect]
    merged = _check_merged(project.files, analyser, results) if merged_files else None
    report = project.report(lambda example: analyses[example.content], merged, rules_must_apply=bool(options.shapes))
    return replace(report, not_checked=found.not_checked + report.not_checked), results


@collector_paused()
def _check_merged(files: Sequence[Example], analyser: Analyser, results: list[_Results]) -> Checked:
    """Check the files as one graph, and add its results to `results`."""
    merged, folder = Merged(analyser), shared_folder([Path(example.path) for example in files])
    for example in progress(files, "file"):
        merged.read(example, partial(base_of, Path(example.path), folder, analyser.settings.base))
    faults = [*(merged.apply_rules() if merged.is_whole else ()), *merged.contradictions()]
    outcome = merged.outcome
    results.append(outcome.results if outcome else None)
    met_a_rule = bool(outcome and (outcome.exercised or outcome.excused or outcome.faults))
    validated = [Validated(files, met_a_rule, outcome.unreached)] if outcome else []
    return Checked([*merged.token_findings, *map(merged.locate, faults)], [merged.coverage], validated)


def _write_validation_report(by_graph: list[_Results], analyser: Analyser, report: Report) -> None:
    from ..shacl.report import validation_report

    rulebook, suppresses = analyser.rulebook, analyser.settings.suppresses
    ignored = {node for node, rule in rulebook.rule_of.items() if suppresses(Code.SHAPE, rule.id, rule.name)}
    validated = (results for results in by_graph if results is not None)
    by_example = [[result for result in results if result.shape.node not in ignored] for results in validated]
    lost = (finding for finding in report.findings if finding.code in (Code.UNREADABLE, Code.INVALID_SHAPE))
    reasons = [f"{finding.location}: {finding.message}" for finding in lost]
    if unread := by_graph.count(None):
        reasons.append(f"{plural(unread, 'input')} could not be read completely, and so could not be validated")
    sys.stdout.flush()
    sys.stdout.buffer.write(validation_report(rulebook, by_example, reasons).encode())

"""`rdf-examples check`."""

from __future__ import annotations

import sys
from argparse import Namespace
from dataclasses import replace

from ..analysis import Analyser, Analysis, Output
from ..checks.coverage import Coverage
from ..pages.page_findings import page_findings
from ..run import passed_over
from ..run.inputs import CannotRun
from ..text.example import Content
from ..text.findings import Code, Finding, Severity
from ..text.spelling import nearest
from .gather import Found, gather, progress
from .output import Report


def check(options: Namespace) -> int:
    if options.fix and not options.diff and "-" in options.paths:
        raise CannotRun("--fix cannot change standard input; use --diff")
    found = gather(options)
    analyser = Analyser(found.settings)
    if analyser.refused_a_file:
        Report(analyser.findings).write(options.format, sys.stdout, counted=False)
        raise CannotRun("nothing was checked, because the shapes or vocabularies are faulty")
    _refuse_misspelt(options.ignore, analyser)
    if options.fix or options.diff:
        found = _correct(found, analyser, options)
    report = _report(found, analyser, options.merge)
    # With --diff, standard output is a patch and nothing else.
    stream = sys.stderr if options.diff and options.format == "text" else sys.stdout
    report.write(options.format, stream, statistics=options.statistics)
    failing = (Severity.ERROR, Severity.WARNING) if options.strict else (Severity.ERROR,)
    return int(any(finding.severity in failing for finding in report.findings))


def _refuse_misspelt(ignored: list[str], analyser: Analyser) -> None:
    """A name that is near none may be a plug-in's code, or a rule of shapes that are not given this time."""
    known = [*Code, *analyser.rulebook.rules]
    for name in (name.strip().removeprefix("rdf.") for names in ignored for name in names.split(",")):
        if name not in known and (meant := nearest(name, known)):
            raise CannotRun(f"--ignore {name}: there is no such code or rule; did you mean {meant}?")


def _correct(found: Found, analyser: Analyser, options: Namespace) -> Found:
    from ..run.corrections import corrections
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


def _report(found: Found, analyser: Analyser, merge: bool) -> Report:
    findings, coverages = _findings(found, analyser, merge)
    unexpected = {finding for finding in findings if not finding.expected}
    ignored = {finding for finding in unexpected if found.settings.suppresses(finding.code, finding.rule)}
    skipped = (place for page in found.pages for place in page.skipped)
    not_checked = [
        *found.not_checked,
        *passed_over.of_blocks(skipped, (place for page in found.pages for place in page.unlabelled)),
        *passed_over.of_examples(coverages, (finding.rule or finding.code for finding in ignored)),
    ]
    return Report(unexpected - ignored, len(found.examples), not_checked)


def _findings(found: Found, analyser: Analyser, merge: bool) -> tuple[list[Finding], list[Coverage]]:
    findings, coverages = found.findings + analyser.findings, []
    merged = set(found.files) if merge else set()
    analyses: dict[Content, Analysis] = {}
    for item in progress([item for item in found.examples if item.example not in merged], "example"):
        content = item.example.content
        if content not in analyses:
            analyses[content] = analyser.analyse(content, Output.FINDINGS)
        findings += item.findings(analyses[content].faults)
        coverages.append(analyses[content].coverage)
    if merged:
        from ..run.merge import Merged

        graph = Merged(progress(found.files, "file"), analyser)
        findings += graph.findings()
        coverages += graph.coverage
    for page, items in zip(found.pages, found.by_page, strict=True):
        prose = analyser.prose(analyses[item.example.content] for item in items)
        listings = [] if found.settings.rules_unknown else page.listings
        findings += page_findings(replace(page, listings=listings), prose, analyser)
    return findings, coverages

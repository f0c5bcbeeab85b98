"""`rdf-examples check`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ..analysis import Analyser, Analysis, Output
from ..run.inputs import PAGE_SUFFIXES, TURTLE_SUFFIXES, CannotRun, expand, read_stdin, read_turtle
from ..settings import Settings, read_rdf_files
from ..text.example import Content, Example
from ..text.findings import Finding, Severity
from . import output

if TYPE_CHECKING:
    from ..sphinx.store import Page

Item = TypeVar("Item")


@dataclass
class Found:
    settings: Settings
    pages: list[Page] = field(default_factory=list)
    # Turtle that is not part of a page.
    files: list[Example] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def examples(self) -> list[Example]:
        """A page that another includes is read twice, but its examples count once."""
        in_pages = (entry.example for page in self.pages for entry in page.entries)
        return list(dict.fromkeys([*in_pages, *self.files]))


def check(options: Namespace) -> int:
    if options.fix and not options.diff and "-" in options.paths:
        raise CannotRun("--fix cannot change standard input; use --diff")
    found = _find(options)
    analyser = Analyser(found.settings)
    if analyser.refused_a_file:
        output.write(analyser.findings, 0, options.format, counted=False)
        raise CannotRun("nothing was checked, because the shapes or vocabularies are faulty")
    if options.fix or options.diff:
        from ..run.corrections import corrections
        from .fix import save, show

        changes = corrections(found.examples, analyser, {path for page in found.pages for path in page.numbered_files})
        if options.diff:
            show(changes, sys.stdout if options.format == "text" else sys.stderr)
        else:
            unsaved = save(changes)
            found = _find(options) if changes else found
            found.findings += unsaved
    findings = [finding for finding in _findings(found, analyser, options.merge) if not finding.expected]
    findings = [finding for finding in findings if not found.settings.suppresses(finding.code)]
    # With --diff, standard output is a patch and nothing else.
    stream = sys.stderr if options.diff and options.format == "text" else sys.stdout
    output.write(findings, len(found.examples), options.format, stream=stream)
    failing = (Severity.ERROR, Severity.WARNING) if options.strict else (Severity.ERROR,)
    return int(any(finding.severity in failing for finding in findings))


def _find(options: Namespace) -> Found:
    arguments = [path for path in options.paths if path != "-"]
    folders = [Path(path).resolve() for path in arguments if Path(path).is_dir()]
    conf = options.conf.resolve() if options.conf else None
    found = Found(Settings())
    if conf:
        from ..sphinx.reading.page_reader import PageReader

        # conf.py may be kept apart from the pages.
        apart = [folder for folder in folders if not (folder.is_relative_to(conf) or conf.is_relative_to(folder))]
        with PageReader(apart[0] if apart and not any(conf.glob("index.*")) else conf, conf) as reader:
            found.settings = reader.settings
            paths = expand(arguments, (*TURTLE_SUFFIXES, *reader.suffixes), reader.is_excluded)
            found.pages = [reader.read(path) for path in _progress(_pages(paths), "page")]
    else:
        paths = expand(arguments, (*TURTLE_SUFFIXES, *PAGE_SUFFIXES))
        found.pages = _read_without_conf(_pages(paths), folders) if _pages(paths) else []
    settings = found.settings = replace(
        found.settings,
        shapes=tuple(dict.fromkeys(found.settings.shapes + read_rdf_files(options.shapes))),
        site_unknown=not conf,
        vocabularies=tuple(dict.fromkeys(found.settings.vocabularies + read_rdf_files(options.vocabulary))),
    )
    # A page says how its files are to be checked. Shapes and vocabularies are checked as what they are.
    covered = {example.path for example in found.examples}
    covered |= {path for page in found.pages for path in page.skipped_files}
    covered |= {file.path for file in settings.shapes + settings.vocabularies}
    for path in paths:
        if path.suffix.lower() in TURTLE_SUFFIXES and str(path.resolve()) not in covered:
            result = read_turtle(path, settings.max_size)
            found.findings += [result] if isinstance(result, Finding) else []
            found.files += [result] if isinstance(result, Example) else []
    if "-" in options.paths:
        found.files.append(read_stdin(settings.max_size))
    return found


def _pages(paths: Iterable[Path]) -> list[Path]:
    return [path for path in paths if path.suffix.lower() not in TURTLE_SUFFIXES]


def _read_without_conf(paths: Sequence[Path], folders: list[Path]) -> list[Page]:
    from ..sphinx.reading.page_reader import PageReader, source_folder

    pages = []
    with ExitStack() as stack:
        current = reader = None
        for source, path in _progress(sorted((source_folder(path, folders), path) for path in paths), "page"):
            if reader is None or source != current:
                stack.close()
                current, reader = source, stack.enter_context(PageReader(source, None))
            pages.append(reader.read(path))
    return pages


def _findings(found: Found, analyser: Analyser, merge: bool) -> list[Finding]:
    findings = found.findings + analyser.findings
    merged = set(found.files) if merge else set()
    analyses: dict[Content, Analysis] = {}
    for example in _progress([example for example in found.examples if example not in merged], "example"):
        if example.content not in analyses:
            analyses[example.content] = analyser.analyse(example.content, Output.FINDINGS)
        findings += map(example.locate, analyses[example.content].faults)
    if merged:
        from ..run.merge import Merged

        findings += Merged(_progress(found.files, "file"), analyser).findings()
    if found.pages:
        from ..sphinx.page_findings import page_findings

        for page in found.pages:
            prose = analyser.prose(analyses[entry.example.content] for entry in page.entries)
            listings = [] if found.settings.rules_unknown else page.listings
            findings += page_findings(replace(page, listings=listings), prose, analyser)
    return findings


def _progress(items: Sequence[Item], unit: str) -> Iterable[Item]:
    if len(items) < 2 or not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, unit=unit, delay=0.5, leave=False)

"""Turn the options of `check` into its settings, its pages and its data files."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path
from typing import TypeVar

from ..dctap.files import SPREADSHEET_SUFFIXES, other_tables
from ..findings import Finding, plural, short_path
from ..findings.not_checked import NotChecked
from ..formats import inputs
from ..formats.inputs import PAGE_SUFFIXES, TURTLE_SUFFIXES, CannotRun, Markup
from ..formats.rdf_files import RdfFile, not_rdf
from ..pages.reader import WITH_INCLUDES, has_only_prose, needs_sphinx, read_page
from ..project.project import covered_files
from ..rdf.oxigraph import RdfFormat
from ..settings import SettingError, Settings, command_contexts, read_prefixes, read_rdf_files, read_shapes_files
from ..sources.example import Example
from ..sources.page import Page

Item = TypeVar("Item")


@dataclass
class Found:
    settings: Settings
    pages: list[Page] = field(default_factory=list)
    # Data that is not part of a page.
    files: list[Example] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    not_checked: list[NotChecked] = field(default_factory=list)


def gather(options: Namespace) -> Found:
    arguments = [path for path in options.paths if path != "-"]
    folders = [Path(path).resolve() for path in arguments if Path(path).is_dir()]
    suffixes = [*TURTLE_SUFFIXES, *("." + suffix.lower().lstrip("*.") for suffix in options.suffix)]
    flags = [name for name in ("standalone", "unlabelled", "jsonld") if getattr(options, name)]
    read: dict[Path, Page] = {}
    if conf := options.conf and options.conf.resolve():
        from ..sphinx.reading.page_reader import PageReader

        # conf.py may be kept apart from the pages.
        apart = [folder for folder in folders if not (folder.is_relative_to(conf) or conf.is_relative_to(folder))]
        with PageReader(apart[0] if apart and not any(conf.glob("index.*")) else conf, conf, flags) as reader:
            settings = reader.settings
            listed = inputs.expand(arguments, (*suffixes, *reader.suffixes), reader.is_excluded)
            pages = [path for path in listed.paths if path.suffix.lower() in reader.suffixes]
            read = {path: Page() for path in pages if reader.adds_no_text and has_only_prose(path)}
            read |= {path: reader.read(path) for path in progress([path for path in pages if path not in read], "page")}
    else:
        settings, listed = Settings(), inputs.expand(arguments, (*suffixes, *PAGE_SUFFIXES))
    found = Found(_with_options(settings, options, folders))
    contexts = listed.take_contexts(found.settings.contexts)
    kinds = {path: inputs.kind_of(path) for path in listed.paths if path not in read}
    markup = {path: kind for path, kind in kinds.items() if isinstance(kind, Markup)}
    read |= _read_pages(markup, folders, found.settings, flags)
    found.pages = [read[path] for path in listed.paths if path in read]
    covered = covered_files(found.pages, found.settings, (str(Path(path).resolve()) for path in arguments))
    required = [] if options.skip_unknown else arguments
    _read_data(found, {path: kind for path, kind in kinds.items() if path not in read}, covered, required)
    if "-" in options.paths:
        found.files.append(inputs.read_stdin(settings.max_size))
    found.not_checked += contexts
    found.not_checked += listed.passed_over(covered)
    tables = other_tables(map(Path, arguments), found.settings.shapes) if options.shapes else ()
    if names := tuple(name for name in tables if name not in found.settings.not_rdf):
        hint = "records are checked only as RDF, so convert them first"
        found.not_checked.append(NotChecked("files", len(names), plural(len(names), "table"), names, hint))
    return found


def ignored_names(options: Namespace) -> list[str]:
    return [name.strip().removeprefix("rdf.") for names in options.ignore for name in names.split(",")]


def _with_options(settings: Settings, options: Namespace, folders: list[Path]) -> Settings:
    if faulty := [pair for pair in options.prefix if "=" not in pair]:
        raise CannotRun(f"--prefix {faulty[0]}: write it as NAME=IRI")
    pairs = (pair.split("=", 1) for pair in options.prefix)
    try:
        prefixes = read_prefixes({name.removesuffix(":"): iri.strip("<>") for name, iri in pairs})
    except SettingError as error:
        raise CannotRun(f"--prefix: {error}") from error
    contexts = command_contexts(options.context, settings.contexts).within(folders)

    def joined(of_site: tuple[RdfFile, ...], added: tuple[RdfFile, ...]) -> tuple[RdfFile, ...]:
        again = (file.with_contexts(replace(file.contexts, copies=contexts.copies)) for file in of_site)
        return tuple(dict.fromkeys((*(again if options.context else of_site), *added)))

    shapes = joined(settings.shapes, read_shapes_files(options.shapes, contexts, settings.headings))
    skipped = not_rdf([*options.shapes, *options.vocabulary], contexts) + other_tables(options.shapes, shapes)
    return replace(
        settings,
        contexts=contexts,
        prefixes={**settings.prefixes, **prefixes},
        shapes=shapes,
        vocabularies=joined(settings.vocabularies, read_rdf_files(options.vocabulary, contexts)),
        not_rdf=(*settings.not_rdf, *skipped),
        standalone=settings.standalone or options.standalone,
        unlabelled=settings.unlabelled or options.unlabelled,
        jsonld=settings.jsonld or options.jsonld,
        closed_world=settings.closed_world or options.closed_world,
        builtin_subclasses=settings.builtin_subclasses and not options.no_builtin_subclasses,
        suppressed=(*settings.suppressed, *ignored_names(options)),
        site_unknown=not options.conf,
    )


def _read_pages(
    pages: Mapping[Path, Markup], folders: list[Path], settings: Settings, flags: list[str]
) -> dict[Path, Page]:
    may_be_prose = (Markup.REST, Markup.MARKDOWN)
    prose = {path: Page() for path, kind in pages.items() if kind in may_be_prose and has_only_prose(path)}
    pages = {path: kind for path, kind in pages.items() if path not in prose}
    for_sphinx = {path: kind for path, kind in pages.items() if needs_sphinx(path, kind)}
    read = prose | _read_with_sphinx(for_sphinx, folders, flags)
    for path in progress([path for path in pages if pages[path] != Markup.REST], "page"):
        read[path] = read_page(path, pages[path], settings, read.get(path), folders)
    # A page that another includes has been read there, with the attributes and the prefixes that it needs.
    by_real_path = {str(path.resolve()): path for path in pages}
    included: set[Path] = set()
    for path in pages:
        if pages[path] in WITH_INCLUDES and path not in included:
            included |= {by_real_path[name] for name in read[path].skipped_files if name in by_real_path} - {path}
    read |= {path: Page() for path in included}
    return read


def _read_with_sphinx(pages: Mapping[Path, Markup], folders: list[Path], flags: list[str]) -> dict[Path, Page]:
    if not pages:
        return {}
    from ..sphinx.reading.page_reader import PageReader, source_folder

    read, in_order = {}, sorted((source_folder(path, folders), path) for path in pages)
    for source, in_source in groupby(progress(in_order, "page"), key=lambda entry: entry[0]):
        with PageReader(source, None, flags) as reader:
            for _, path in in_source:
                read[path] = reader.read(path, "restructuredtext" if pages[path] == Markup.REST else "markdown")
    return read


def _read_data(found: Found, kinds: Mapping[Path, object], covered: set[str], arguments: Sequence[str]) -> None:
    named = {Path(argument).parent.resolve() / Path(argument).name: argument for argument in arguments}
    unknown, settings = [], found.settings
    for path, kind in kinds.items():
        if str(path.resolve()) in covered:
            continue
        if isinstance(kind, RdfFormat):
            result = inputs.read_data(path, kind, settings.max_size, settings.base, settings.contexts)
            found.findings += [result] if isinstance(result, Finding) else []
            found.files += [result] if isinstance(result, Example) else []
        elif path in named and path.suffix.lower() in SPREADSHEET_SUFFIXES:
            remedy = "convert its records to RDF to check them, or give it with --shapes if it is a profile"
            raise CannotRun(f"cannot read {named[path]}: it is a table; {remedy}")
        elif path in named:
            raise CannotRun(f"cannot read {named[path]}: it holds no RDF, and is not a page with Turtle in it")
        else:
            unknown.append(short_path(str(path)))
    if unknown:
        what = f"{plural(len(unknown), 'file')} without RDF"
        found.not_checked.append(NotChecked("files", len(unknown), what, tuple(unknown)))


def progress(items: Sequence[Item], unit: str) -> Iterable[Item]:
    if len(items) < 2 or not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, unit=unit, delay=0.5, leave=False)

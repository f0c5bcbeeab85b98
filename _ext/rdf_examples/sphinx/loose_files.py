"""Find the Turtle files in a site's source folder that no page includes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from sphinx.application import Sphinx
from sphinx.util.matching import Matcher

from ..findings import plural, short_path
from ..findings.not_checked import NotChecked
from ..formats import inputs
from ..project.project import covered_files
from ..settings import Settings
from ..sources.example import Example
from ..sources.page import Page


class LooseFiles(NamedTuple):
    examples: list[Example]
    not_checked: list[NotChecked]


def exclusion_test(app: Sphinx) -> Callable[[Path], bool]:
    """Return a test of whether conf.py leaves a path out of the site. `include_patterns` applies only to pages."""
    config, source, output = app.config, Path(app.srcdir).resolve(), Path(app.outdir).resolve()
    excluded, included = Matcher(config.exclude_patterns), Matcher(config.include_patterns)

    def is_excluded(path: Path) -> bool:
        if not path.is_relative_to(source):
            return False
        name = path.relative_to(source).as_posix()
        return path == output or excluded(name) or (path.suffix in config.source_suffix and not included(name))

    return is_excluded


def loose_files(app: Sphinx, pages: Iterable[Page], settings: Settings) -> LooseFiles:
    """Read the loose files. They are not part of the published site, so the build names them as not checked."""
    covered = covered_files(pages, settings)
    found = inputs.expand([str(app.srcdir)], inputs.TURTLE_SUFFIXES, exclusion_test(app), must_list=False).paths
    paths = [path for path in found if path.is_file() and str(path.resolve()) not in covered]
    read = (inputs.read_turtle(path, settings.max_size) for path in paths)
    names = tuple(short_path(str(path)) for path in paths)
    what = f"{plural(len(names), 'Turtle file')} that no page includes"
    not_checked = [NotChecked("files", len(names), what, names, "rdf-examples check reads them")] if names else []
    return LooseFiles([example for example in read if isinstance(example, Example)], not_checked)

"""`fetch-editor`: put the browser's files where the site's build will look for them. No conf.py is run."""

from __future__ import annotations

import ast
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from ..editor import packages
from ..formats.inputs import CannotRun

# As deep as docs/en/source/conf.py.
_DEEPEST = 3
_NOT_SOURCES = ("node_modules", "site-packages", "build", "_build")
# Stands for a setting whose value cannot be known without running conf.py.
_COMPUTED = object()


def fetch_editor(folder: Path | None) -> int:
    if folder:
        advice = "Next: set rdf_editor to that folder's path from conf.py, and build the site."
    else:
        folder, advice = _for_site(_find_conf(Path.cwd()))
    if packages.is_fetched(folder):
        print(f"The editor's files are already in {_shown(folder)}.")
    else:
        packages.fetch(folder, lambda line: print(line, file=sys.stderr, flush=True))
        print(f"The editor's files are now in {_shown(folder)}.")
    print(advice)
    print("Then serve the built site, as with `python -m http.server` in its folder, and choose Edit on an example.")
    return 0


def _find_conf(here: Path) -> Path:
    """Return the conf.py in this folder, or else the only one below it, or else the nearest above it."""
    if (here / "conf.py").is_file():
        return here / "conf.py"
    below = sorted(filter(_is_sphinx_conf, _confs_below(here, _DEEPEST)))
    ours = [conf for conf in below if "rdf_examples" in _text(conf)] or below
    if len(ours) > 1:
        raise CannotRun(f"there are several sites here: {', '.join(map(_shown, ours))}; run this beside one of those")
    above = filter(_is_sphinx_conf, (folder / "conf.py" for folder in here.parents))
    if conf := next(iter(ours), None) or next(above, None):
        return conf
    raise CannotRun(
        "there is no site here: no conf.py is in this folder, below it or above it; "
        f"run this beside your conf.py, or name a folder: rdf-examples fetch-editor {packages.FOLDER}"
    )


def _confs_below(folder: Path, depth: int) -> Iterator[Path]:
    try:
        inside = [path for path in folder.iterdir() if path.is_dir() and not path.is_symlink()]
    except OSError:
        return
    for path in inside if depth else ():
        if not path.name.startswith(".") and path.name not in _NOT_SOURCES:
            yield path / "conf.py"
            yield from _confs_below(path, depth - 1)


def _text(conf: Path) -> str:
    try:
        return conf.read_text("utf-8-sig", "replace")
    except OSError:
        return ""


def _is_sphinx_conf(conf: Path) -> bool:
    """Tell whether a conf.py is Sphinx's, since other programs use that name too."""
    text = _text(conf)
    return any(word in text for word in ("extensions", "html_theme", "sphinx", "Sphinx"))


def _editor_setting(conf: Path) -> object:
    try:
        nodes = list(ast.walk(ast.parse(_text(conf))))
    except (SyntaxError, ValueError):
        return None
    values = [
        node.value
        for node in nodes
        if isinstance(node, ast.Assign | ast.AnnAssign)
        and "rdf_editor" in map(ast.unparse, node.targets if isinstance(node, ast.Assign) else [node.target])
    ]
    if len(values) == 1 and isinstance(values[0], ast.Constant):
        return values[0].value
    return _COMPUTED if values else None


def _for_site(conf: Path) -> tuple[Path, str]:
    """Return the folder for the editor's files, and advice on what to do next."""
    setting, name = _editor_setting(conf), _shown(conf)
    folder = setting if isinstance(setting, str) and setting else packages.FOLDER
    if setting is _COMPUTED:
        advice = f"Next: build the site. If {name} gives rdf_editor another folder, give that to this command too."
    elif setting:
        advice = "Next: build the site."
    else:
        extension = "" if "rdf_examples" in _text(conf) else 'add "rdf_examples" to the extensions and '
        advice = f"Next: {extension}set rdf_editor = True in {name}, and build the site."
    return conf.parent / folder, advice


def _shown(path: Path) -> str:
    return os.path.relpath(path) if path.anchor == Path.cwd().anchor else str(path)

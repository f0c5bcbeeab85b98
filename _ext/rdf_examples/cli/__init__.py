"""The `rdf-examples` command."""

from __future__ import annotations

import argparse
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from .. import __version__
from ..findings import printable
from ..formats.inputs import CannotRun
from ..machine.memory import is_out_of_memory
from ..settings import SettingError

_CANNOT_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="rdf-examples", description="Check and convert Turtle examples, offline.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    check = commands.add_parser(
        "check",
        help="check Turtle files, and the examples in pages",
        epilog="Exit status: 0 if there is no error, 1 if there are findings, 2 if the input could not all be checked.",
    )
    check.add_argument("paths", nargs="+", metavar="PATH", help="a page, a data file, a folder, or - for stdin")
    for flag, convert, value, what in (
        ("--shapes", Path, "PATH", "SHACL shapes, or a DCTAP table"),
        ("--vocabulary", Path, "PATH", "an ontology"),
        ("--prefix", str, "NAME=IRI", "a prefix that examples may use without declaring it"),
        ("--context", str, "URL=FILE", "a local copy of a JSON-LD context"),
        ("--suffix", str, ".EXT", "in folders, also read these files"),
        ("--ignore", str, "CODE-OR-RULE", "ignore the findings with these codes or rule ids"),
    ):
        description = f"{what}; may be repeated"
        check.add_argument(flag, action="append", default=[], type=convert, metavar=value, help=description)
    for flag, what in (
        ("--standalone", "require each block to be complete Turtle with its own prefixes"),
        ("--unlabelled", "check blocks with no language that look like Turtle"),
        ("--jsonld", "check JSON-LD blocks too"),
        ("--closed-world", "also validate linked resources that are not described"),
        (
            "--no-builtin-subclasses",
            "do not use subclasses from the built-in vocabularies; with --closed-world, this is standard SHACL",
        ),
        ("--skip-unknown", "skip a named file that holds no RDF, as if it were found in a folder"),
        ("--statistics", "count the findings by code, rule and cause, instead of listing them"),
        ("--strict", "fail on warnings too"),
    ):
        check.add_argument(flag, action="store_true", help=what)
    check.add_argument("--format", choices=("text", "json", "github", "shacl"), default="text")
    check.add_argument("--merge", action="store_true", help="apply the rules to all the Turtle files as one graph")
    check.add_argument("--fix", action="store_true", help="make the corrections that have exactly one answer")
    check.add_argument("--diff", action="store_true", help="show those corrections, and change nothing")

    render = commands.add_parser("render", help="convert one Turtle file")
    render.add_argument("file", metavar="FILE", help="a Turtle file, or - for stdin")
    render.add_argument("--to", required=True, choices=("jsonld", "svg", "png", "dot"))
    render.add_argument("-o", "--output", type=Path, metavar="FILE", help="write to this file instead of stdout")

    fetch = commands.add_parser("fetch-editor", help="get the files for rdf_editor from npm")
    fetch.add_argument(
        "folder",
        nargs="?",
        type=Path,
        metavar="DIR",
        help="the folder to download into; by default, it is chosen from the site's conf.py",
    )

    for command in (check, render):
        command.add_argument("--conf", type=Path, metavar="DIR", help="run the conf.py in DIR, and use its settings")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A console may not have every character that an example does.
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return _run(_parser().parse_args(arguments))
        finally:
            sys.stdout.flush()
    except (CannotRun, SettingError) as error:
        return _fail(str(error))
    except BrokenPipeError:  # As with `| head`.
        _discard(sys.stdout)
        return 1
    except OSError as error:
        if error.errno not in _CANNOT_WRITE:
            raise
        _discard(sys.stdout)
        return _fail(f"cannot write {error.filename or 'the output'}: {error.strerror}")
    except KeyboardInterrupt:
        return 130
    except BaseException as error:  # A panic in compiled code does not derive from Exception.
        if not is_out_of_memory(error):
            raise
    # The exception held on to everything that was read, so only here is there memory to print.
    gc.collect()
    return _fail("there is not enough memory for this input; split it")


def _run(options: argparse.Namespace) -> int:
    if options.command == "check":
        from .check import check

        return check(options)
    if options.command == "fetch-editor":
        from .fetch_editor import fetch_editor

        return fetch_editor(options.folder)
    from .render import render

    return render(options)


def _fail(message: str) -> int:
    try:
        print(f"rdf-examples: error: {printable(message)}", file=sys.stderr)
    except OSError:  # It may go to the same full disk.
        _discard(sys.stderr)
    return 2


def _discard(stream: TextIO) -> None:
    """Drop what is left to write, since Python would complain again when it flushes on exit."""
    with suppress(io.UnsupportedOperation):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())

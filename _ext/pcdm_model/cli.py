"""The `pcdm-model` command: a reference for implementers to compare their own output with."""

from __future__ import annotations

import argparse
import gc
import sys
from collections.abc import Sequence
from contextlib import suppress

from rdf_examples import LoadError, Severity, load

from .iiif import Documents
from .jsontext import dumps
from .media import Media
from .order import Disorder
from .outline import as_text, outlines, structures
from .repository import Repository


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pcdm-model",
        description="Print the outline, or the IIIF manifest, of a PCDM Work or Collection.",
        epilog="Exit status: 0 if it is printed, 1 if there are findings, 2 if it could not run.",
    )
    parser.add_argument("view", choices=("outline", "manifest"))
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a Turtle file, a folder of them, or - for stdin")
    parser.add_argument("--resource", metavar="IRI", help="which Work or Collection, if the data has several")
    parser.add_argument("--id", metavar="URL", help="the manifest's own address; by default the IRI and /manifest")
    return parser


def run() -> int:
    """The command's entry point. It makes millions of objects and no garbage, so collecting only costs time."""
    gc.disable()
    return main()


def _fail(text: str, status: int) -> int:
    print(text if status == 1 else f"pcdm-model: error: {text}", file=sys.stderr)
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if options.id and not options.id.startswith(("http://", "https://")):
        return _fail("--id must start with http:// or https://", 2)
    try:
        data = load(options.paths)
    except LoadError as error:
        return _fail(str(error), 1 if error.has_findings else 2)
    repository = Repository(data)
    tops = repository.subjects
    if options.resource:
        tops = [iri for iri in repository.aggregations if options.resource in (iri, f"<{iri}>", data.name(iri))]
    if not tops:
        return _fail(
            f"the data describes no Work or Collection{f' called {options.resource}' * bool(options.resource)}", 2
        )
    if len(tops) > 1 and options.view == "manifest":
        return _fail(f"choose with --resource: {', '.join(map(data.name, tops[:5]))}{', ...' * (len(tops) > 5)}", 2)
    try:
        found = {item.iri: item for top in tops for item in structures(repository, top)}
    except Disorder as disorder:
        return _fail(data.report([disorder.fault]), 1)
    if options.view == "outline":
        text = as_text(block for item in found.values() for block in outlines(repository, item))
    else:
        media = Media(repository, {}, Severity.ERROR)
        own = {tops[0]: options.id} if options.id else {}
        document = Documents(media, found, lambda iri: own.get(iri) or f"{iri.rstrip('/')}/manifest").document(tops[0])
        if not document["id"].startswith(("http://", "https://")):
            return _fail(f"{data.name(tops[0])} has no http(s) IRI to make an address from; give --id", 2)
        if media.lacks:
            return _fail(data.report(media.lacks), 1)
        text = dumps(document)
    with suppress(BrokenPipeError):
        sys.stdout.buffer.write(text.encode())
    return 0

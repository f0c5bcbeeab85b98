"""The arguments of `pcdm-model`."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..iiif.image_service import PLACEHOLDERS
from ..model.repository import Repository
from ..vocabulary import USE, is_web_address

_USES = (
    "ServiceFile",
    "OriginalFile",
    "IntermediateFile",
    "PreservationFile",
    "PreservationMasterFile",
    "ThumbnailImage",
)
_ONLY_FOR = {
    "audit": ("shapes", "vocabulary", "ignore", "format", "strict", "fixity"),
    "manifest": ("use", "media", "image_service", "image_api", "include_restricted", "all", "output"),
}


class CommandError(Exception):
    """An error that stops the command. Its message is one line for the user."""


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="pcdm-model",
        description="Audit a PCDM repository, or print the outline or the IIIF manifest of a Work or Collection in it.",
        epilog="Exit status: 0 if all is well, 1 if there are errors, 2 if it could not run.",
    )
    add = parser.add_argument
    add("command", choices=("audit", "outline", "manifest"))
    inputs = "an RDF file, an export, a bag, an OCFL root, an archive, or - for stdin"
    add("paths", nargs="+", metavar="PATH", help=inputs)
    repeatable: dict[str, Any] = {"action": "append", "default": []}
    add("--order-by", **repeatable, metavar="PROPERTY", help="the property that numbers the pages")
    add("--context", **repeatable, metavar="URL=FILE", help="a local copy of a JSON-LD context")
    add = parser.add_argument_group("audit").add_argument
    add("--shapes", **repeatable, type=Path, metavar="PATH", help="rules in place of the guidelines' own")
    add("--vocabulary", **repeatable, type=Path, metavar="PATH", help="an ontology to check terms against")
    add("--ignore", **repeatable, metavar="NAMES", help="codes or rules to count and not to list")
    add("--format", choices=("text", "json", "csv", "html"), help="json and csv list every finding")
    add("--fixity", action="store_true", help="read every stored file, and verify its checksums")
    add("--strict", action="store_true", help="fail on warnings too")
    add = parser.add_argument_group("outline and manifest").add_argument
    add("--resource", metavar="IRI", help="which Work or Collection, if the data has several")
    add = parser.add_argument_group("manifest").add_argument
    add("--id", metavar="URL", help="the manifest's own address, by default the IRI and /manifest; or that of DIR")
    add("--all", action="store_true", help="write every Work and Collection into the folder that --output names")
    add("--output", type=Path, metavar="DIR", help="the folder for --all; earlier manifests are replaced or removed")
    add("--use", **repeatable, metavar="CLASS", help="the Files to show; by default ServiceFile")
    add("--media", **repeatable, metavar="FROM=TO", help="replace the start of each File's address")
    add("--image-service", metavar="URL", help=f"a IIIF image server; it may hold {', '.join(PLACEHOLDERS)}")
    add("--image-api", choices=("2", "3"), help="the version of the Image API that the image server has")
    add("--include-restricted", action="store_true", help="also what the data says that the public may not read")
    return parser


def parse(arguments: Sequence[str] | None) -> Namespace:
    options = _parser().parse_intermixed_args(arguments)
    for command, names in _ONLY_FOR.items():
        if given := [name for name in names if getattr(options, name) and command != options.command]:
            raise CommandError(f"--{given[0].replace('_', '-')} is an option of {command}")
    if options.command == "audit" and (options.resource or options.id):
        raise CommandError("audit takes no --resource or --id; give it the folder of the part that you want")
    if options.all != bool(options.output):
        raise CommandError("--all and --output DIR go together; one manifest is printed")
    if options.all and options.resource:
        raise CommandError("--all takes no --resource")
    if options.all and re.search(r"[?#\s]|\.json$", options.id or ""):
        raise CommandError("with --all, --id is the address of the folder, such as https://example.org/iiif/")
    for flag, address in (("--id", options.id), ("--image-service", options.image_service)):
        if address and not is_web_address(address):
            raise CommandError(f"{flag} must start with http:// or https://")
    if unknown := set(re.findall(r"\{[^}]*\}?", options.image_service or "")).difference(PLACEHOLDERS):
        raise CommandError(f"--image-service: {min(unknown)} is not one of {', '.join(PLACEHOLDERS)}")
    options.ignore = {name.strip() for names in options.ignore for name in names.split(",")}
    options.use = [_use(name.strip()) for names in options.use or ["ServiceFile"] for name in names.split(",")]
    options.media = dict(map(_rewrite, options.media))
    return options


def chosen(repository: Repository, resource: str | None) -> list[str]:
    """Return the Work or Collection that `--resource` names, or by default those that the data is about."""
    name = repository.context.name
    named = [iri for iri in repository.aggregations if resource in (iri, f"<{iri}>", name(iri))] if resource else []
    if tops := named if resource else repository.subjects:
        return tops
    raise CommandError("the data describes no Work or Collection" + (f" called {resource}" if resource else ""))


def _use(name: str) -> str:
    if "://" in name:
        return name.strip("<>")
    if known := [use for use in _USES if use.lower() == name.rpartition(":")[2].lower()]:
        return USE + known[0]
    raise CommandError(f"--use {name}: give a whole IRI, or one of {', '.join(_USES)}")


def _rewrite(pair: str) -> tuple[str, str]:
    if not (match := re.fullmatch(r"(.+?)=(https?://.+)", pair)):
        raise CommandError(f"--media {pair}: write it as FROM=TO, where TO starts with http:// or https://")
    return match[1], match[2]

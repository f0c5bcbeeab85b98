"""The arguments of `pcdm-model`."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..iiif.ids import BY_FILESET, BY_POSITION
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
_DESTINATION = re.compile(
    r"(?P<scheme>https?)://(?P<host>[\w.-]+|\[[0-9A-Fa-f:]+\])(:(?P<port>\d{1,5}))?(?P<path>(/[\w.~%:+-]+)*)/*",
    re.ASCII,
)
_ONLY_FOR = {
    "audit": ("shapes", "vocabulary", "ignore", "format", "strict", "fixity"),
    "manifest": ("use", "media", "image_service", "image_api", "canvas_ids", "include_restricted", "all", "output"),
    "store": ("to", "files", "dry_run"),
}


class CommandError(Exception):
    """An error that stops the command. Its message is one line for the user."""


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="pcdm-model",
        description="Audit a PCDM repository, print the outline or the IIIF manifest of a Work or Collection in it, "
        "or store Works and Collections in Fedora.",
        epilog="Exit status: 0 on success, 1 if there are errors, 2 if it could not run.",
    )
    add = parser.add_argument
    add("command", choices=("audit", "outline", "manifest", "store"))
    inputs = "an RDF file, an export, a bag, an OCFL root, an archive, or - for stdin"
    add("paths", nargs="+", metavar="PATH", help=inputs)
    repeatable: dict[str, Any] = {"action": "append", "default": []}
    add("--order-by", **repeatable, metavar="PROPERTY", help="the property that numbers the pages")
    add("--context", **repeatable, metavar="URL=FILE", help="a local copy of a JSON-LD context")
    add = parser.add_argument_group("audit").add_argument
    add("--shapes", **repeatable, type=Path, metavar="PATH", help="shapes to use instead of the guidelines' rules")
    add("--vocabulary", **repeatable, type=Path, metavar="PATH", help="an ontology to check terms against")
    add(
        "--ignore",
        **repeatable,
        metavar="NAMES",
        help="codes or rule ids to ignore; their findings are counted but not listed",
    )
    add("--format", choices=("text", "json", "csv", "html"), help="json and csv list every finding")
    add("--fixity", action="store_true", help="read every stored file, and verify its checksums")
    add("--strict", action="store_true", help="fail on warnings too")
    add = parser.add_argument_group("outline and manifest").add_argument
    add("--resource", metavar="IRI", help="which Work or Collection, if the data has several")
    add = parser.add_argument_group("manifest").add_argument
    add(
        "--id",
        metavar="URL",
        help="the manifest's URL, by default the resource's IRI plus /manifest; with --all, the folder's URL",
    )
    add("--all", action="store_true", help="write every Work and Collection into the folder that --output names")
    add("--output", type=Path, metavar="DIR", help="the folder for --all; earlier manifests are replaced or removed")
    add("--use", **repeatable, metavar="CLASS", help="the use class of the Files to show; by default ServiceFile")
    add("--media", **repeatable, metavar="FROM=TO", help="replace the start of each File's URL")
    add("--image-service", metavar="URL", help=f"a IIIF image server; it may hold {', '.join(PLACEHOLDERS)}")
    add("--image-api", choices=("2", "3"), help="the version of the Image API that the image server has")
    add("--canvas-ids", choices=(BY_POSITION, BY_FILESET), help="fileset keeps each Canvas's id when pages move")
    add("--include-restricted", action="store_true", help="also include restricted resources")
    add = parser.add_argument_group("store").add_argument
    add("--to", metavar="URL", help="the Fedora container to store in; the login comes from ~/.netrc")
    add("--files", **repeatable, metavar="PREFIX=DIR", help="the folder with the Files whose IRIs start with PREFIX")
    add("--dry-run", action="store_true", help="send nothing, and print the requests as a shell script")
    return parser


def parse(arguments: Sequence[str] | None) -> Namespace:
    options = _parser().parse_intermixed_args(arguments)
    for command, names in _ONLY_FOR.items():
        if given := [name for name in names if getattr(options, name) and command != options.command]:
            raise CommandError(f"--{given[0].replace('_', '-')} is an option of {command}")
    if options.command == "audit" and (options.resource or options.id):
        raise CommandError("audit takes no --resource or --id; give it the folder of the part that you want")
    if options.command == "store":
        if options.resource or options.id:
            raise CommandError("store takes no --resource or --id; it stores all of the data")
        options.to, options.files = _destination(options.to), dict(map(_folder, options.files))
    if options.all != bool(options.output):
        raise CommandError("--all and --output DIR must be used together; without them, one manifest is printed")
    if options.all and options.resource:
        raise CommandError("--all takes no --resource")
    if options.all and re.search(r"[?#\s]|\.json$", options.id or ""):
        raise CommandError("with --all, --id is the URL of the folder, such as https://example.org/iiif/")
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
    raise CommandError(f"--use {name}: give a full IRI, or one of {', '.join(_USES)}")


def _destination(address: str | None) -> str:
    """Return the address in the one spelling that is sent. No message quotes it, since it may hold a password."""
    if "@" in (address or ""):
        raise CommandError("--to takes no login; put that in ~/.netrc, or in FEDORA_USER and FEDORA_PASSWORD")
    match = _DESTINATION.fullmatch(address or "")
    if not match or int(match["port"] or 0) > 65535 or {".", ".."} & set(match["path"].split("/")):
        raise CommandError("store needs --to with the URL of a container, such as http://localhost:8080/fcrepo/rest")
    is_usual_port = (match["scheme"], match["port"]) in (
        ("http", None),
        ("https", None),
        ("http", "80"),
        ("https", "443"),
    )
    return f"{match['scheme']}://{match['host'].lower()}{'' if is_usual_port else ':' + match['port']}{match['path']}"


def _folder(pair: str) -> tuple[str, Path]:
    prefix, _, folder = pair.partition("=")
    if not prefix or not folder:
        raise CommandError(f"--files {pair}: write it as PREFIX=DIR, such as https://files.example.org/=scans")
    # A shell does not expand a ~ in the middle of an argument.
    return prefix, Path.home() / folder[2:] if folder.startswith("~/") else Path(folder)


def _rewrite(pair: str) -> tuple[str, str]:
    if not (match := re.fullmatch(r"(.+?)=(https?://.+)", pair)):
        raise CommandError(f"--media {pair}: write it as FROM=TO, where TO starts with http:// or https://")
    return match[1], match[2]

"""`pcdm-model manifest`: print one document, or write them all into a folder."""

from __future__ import annotations

from argparse import Namespace
from collections import Counter, deque
from datetime import UTC, datetime
from functools import lru_cache, partial

import imagesize

from rdf_examples import Fault, plural, printable

from ..exports import Export
from ..exports.listing import reason
from ..iiif.jsontext import dumps
from ..iiif.maker import Maker
from ..iiif.media import Choices, Media
from ..iiif.public import CLOSED
from ..model.access import Access
from ..model.repository import Repository
from ..model.structure import Structure
from ..progress import progress
from ..vocabulary import is_web_address
from .doubts import Doubts
from .folder import RECORD, Folder, file_name
from .options import CannotRun
from .output import tell, write
from .reading import chosen, misread_files
from .refusals import refusal_lines, remark_lines

# Where `python -m http.server` serves a folder.
_LOCAL_URL = "http://127.0.0.1:8000/"


def manifest(export: Export, options: Namespace) -> int:
    misread = misread_files(export)
    if misread and not options.all:
        return 1
    repository = Repository(export.data, options.order_by)
    measure = lru_cache(partial(_measure, export))
    choices = Choices(options.media, options.use, options.image_service, options.image_api or "", measure)
    if not options.all:
        return _print_one(export, options, repository, choices)
    try:
        return _write_all(export, options, repository, choices, misread)
    except OSError as error:
        problem = f"cannot write into {options.output}: {reason(error)}"
        raise CannotRun(f"{problem}; any manifests in it may be out of date") from error


def _measure(export: Export, file: str) -> dict[str, int]:
    path = export.bytes_of(file)
    width, height = imagesize.get(path) if path and path.is_file() else (0, 0)
    return {"width": width, "height": height} if min(width, height) > 0 else {}


def _print_one(export: Export, options: Namespace, repository: Repository, choices: Choices) -> int:
    name = export.data.name
    top, *others = tops = chosen(repository, options.resource)
    if others:
        listed = f"{', '.join(map(name, tops[:5]))}{', ...' * (len(tops) > 5)}"
        raise CannotRun(f"choose with --resource: {listed}; or write them all, with --all --output DIR")

    def address(iri: str) -> str:
        served = iri if is_web_address(iri) else choices.address(iri)
        return str(options.id) if iri == top and options.id else f"{served.rstrip('/')}/manifest"

    if not is_web_address(address(top)):
        raise CannotRun(f"{name(top)} has no http(s) IRI to make an address from; give --id or --media")
    access = None if options.include_restricted else Access(export.data, datetime.now(UTC))
    [result] = deque(Maker(repository, choices, access, address).results([top]), maxlen=1)
    tell(*export.findings(result.lacks or result.remarks))
    if not result.lacks:
        write(dumps(result.document))
    return int(bool(result.lacks))


def _write_all(export: Export, options: Namespace, repository: Repository, choices: Choices, misread: set[str]) -> int:
    folder, base, now = Folder(options.output), (options.id or _LOCAL_URL).rstrip("/") + "/", datetime.now(UTC)
    doubts = Doubts(export, repository, misread, now) if misread else None
    access = None if options.include_restricted else doubts or Access(export.data, now)

    def vet(media: Media, structure: Structure) -> None:
        if structure.iri.startswith("_:"):
            media.lack(structure.iri, "IRI to make a lasting address from", "give it an IRI")
        elif not folder.is_free_for(structure.iri):
            media.refuse(structure.iri, "would replace a file that is not as pcdm-model wrote it", "move it away")
        elif doubts:
            (doubts.vet_for_the_public if access else doubts.vet)(media, structure)

    maker = Maker(repository, choices, access, lambda iri: base + file_name(iri), vet)
    results = maker.results(repository.aggregations)
    written, remarks, refused = Counter[str](), list[Fault](), dict[str, list[Fault]]()
    for _, result in zip(progress(repository.aggregations, "Writing", "manifest"), results, strict=False):
        if result.lacks:
            refused[result.iri] = result.lacks
        else:
            folder.write(result.iri, dumps(result.document))
            written[result.document["type"]] += 1
            remarks += result.remarks
    removed, strangers = folder.sweep()
    tell(*(printable(line, strict=True) for line in remark_lines(remarks)))
    lines = list(refusal_lines(export, refused))
    if removed:
        lines += [f"Removed, since this run did not make them again ({len(removed):,}):"]
        lines += [*(f"  {export.data.name(iri)}" for iri in removed), ""]
    if strangers:
        lines += [f"Still published, since they are not as pcdm-model wrote them; remove them ({len(strangers):,}):"]
        lines += [*(f"  {path}" for path in strangers), ""]
    made = " and ".join(plural(written[kind], kind) for kind in ("Manifest", "Collection"))
    lines += [f"Wrote {made}, listed in {options.output / RECORD}." + f" Not made: {len(refused):,}." * bool(refused)]
    lines += [f"Serve the folder at {base}" + " for a trial, or give its real address with --id." * (not options.id)]
    lines += ["It has what the public may not read, so keep it behind a login."] * options.include_restricted
    write("".join(printable(line, strict=True) + "\n" for line in lines))
    if not repository.aggregations and not misread:
        raise CannotRun("the data describes no Work or Collection")
    return int(bool(misread or strangers) or any(lacks[0].cause != CLOSED for lacks in refused.values()))

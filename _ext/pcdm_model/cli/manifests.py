"""`pcdm-model manifest`: print one document, or write them all into a folder."""

from argparse import Namespace
from collections import Counter, deque
from dataclasses import replace
from datetime import UTC, datetime
from functools import lru_cache, partial

import imagesize

from rdf_examples import Fault, Severity, plural, printable

from ..exports import Export
from ..exports.listing import reason
from ..iiif.builder import DocumentBuilder
from ..iiif.canvas import same_on_server
from ..iiif.ids import BY_POSITION, as_stem
from ..iiif.json_writer import dumps
from ..iiif.media import IiifOptions, Media
from ..iiif.public_filter import RESTRICTED
from ..model.access import Access
from ..model.repository import Repository
from ..model.structure import PcdmStructure
from ..progress import progress
from ..vocabulary import is_web_address
from .manifest_folder import RECORD, ManifestFolder, file_name
from .manifest_log import assumptions, refusal_lines, remark_lines
from .misread import Misread
from .options import CommandError, chosen
from .output import tell, write

# Where `python -m http.server` serves a folder.
_LOCAL_URL = "http://127.0.0.1:8000/"


def manifest(export: Export, options: Namespace) -> int:
    misread = Misread(export)
    repository = Repository(export.data, options.order_by)
    access = None if options.include_restricted else Access(repository, datetime.now(UTC), misread.lost)
    misread.report(quoting=not (options.all and access and access.may_restrict))
    if misread.paths and not options.all:
        return 1
    measure = lru_cache(partial(_measure, export))
    choices = IiifOptions(options.media, options.use, options.image_service, options.image_api or "", measure)
    choices = choices._replace(canvas_ids=options.canvas_ids or BY_POSITION)
    if server := options.image_service:
        choices = choices._replace(same_on_server=same_on_server(Media(repository, choices, Severity.ERROR), server))
    if not options.all:
        return _print_one(export, options, repository, choices, access)
    try:
        return _write_all(export, options, repository, choices, access, misread)
    except OSError as error:
        problem = f"cannot write into {options.output}: {reason(error)}"
        raise CommandError(f"{problem}; any manifests in it may be out of date") from error


def _measure(export: Export, file: str) -> dict[str, int]:
    path = export.bytes_of(file)
    width, height = imagesize.get(path) if path and path.is_file() else (0, 0)
    return {"width": width, "height": height} if min(width, height) > 0 else {}


def _print_one(
    export: Export, options: Namespace, repository: Repository, choices: IiifOptions, access: Access | None
) -> int:
    name = export.data.name
    top, *others = tops = chosen(repository, options.resource)
    if others:
        listed = ", ".join(map(name, tops[:5])) + (", ..." if len(tops) > 5 else "")
        raise CommandError(f"choose with --resource: {listed}; or write them all, with --all --output DIR")

    def address(iri: str) -> str:
        served = iri if is_web_address(iri) else choices.address(iri)
        return str(options.id) if iri == top and options.id else f"{as_stem(served.rstrip('/#'))}/manifest"

    if not is_web_address(address(top)):
        raise CommandError(f"{name(top)} has no http(s) IRI from which to make a URL; pass --id or --media")
    [result] = deque(DocumentBuilder(repository, choices, access, address).results([top]), maxlen=1)
    findings = export.findings(result.blockers or result.remarks)
    # A log may be public, and any line of the data may have the title of a restricted resource.
    tell(*(replace(item, source_line="") if access and access.may_restrict else item for item in findings))
    if not result.blockers:
        tell(*assumptions(access))
        write(dumps(result.document))
    return int(bool(result.blockers))


def _write_all(
    export: Export,
    options: Namespace,
    repository: Repository,
    iiif: IiifOptions,
    access: Access | None,
    misread: Misread,
) -> int:
    folder, base = ManifestFolder(options.output), (options.id or _LOCAL_URL).rstrip("/") + "/"

    def vet(media: Media, structure: PcdmStructure) -> None:
        if structure.iri.startswith("_:"):
            media.lack(structure.iri, "IRI, which a permanent URL needs", "give it an IRI")
        elif not folder.is_free_for(structure.iri):
            media.refuse(
                structure.iri,
                "would replace a file that pcdm-model did not write, or that has changed",
                "move that file out of the folder",
            )
        elif misread.paths:
            misread.vet(media, structure, access)

    builder = DocumentBuilder(repository, iiif, access, lambda iri: base + file_name(iri), vet)
    results = builder.results(repository.aggregations)
    written, remarks, refused = Counter[str](), list[Fault](), dict[str, list[Fault]]()
    for _, result in zip(progress(repository.aggregations, "Writing", "manifest"), results, strict=False):
        if result.blockers:
            refused[result.iri] = result.blockers
        else:
            folder.write(result.iri, dumps(result.document))
            written[result.document["type"]] += 1
            remarks += result.remarks
    removed, foreign_files = folder.sweep()
    tell(*(printable(line, strict=True) for line in remark_lines(remarks)), *assumptions(access))
    lines = list(refusal_lines(export, refused))
    if removed:
        lines += [f"Deleted, because this run did not generate them ({len(removed):,}):"]
        lines += [*(f"  {export.data.name(iri)}" for iri in removed), ""]
    if foreign_files:
        heading = "Still published, because pcdm-model did not write their content; remove them yourself"
        lines += [f"{heading} ({len(foreign_files):,}):"]
        lines += [*(f"  {path}" for path in foreign_files), ""]
    made = " and ".join(plural(written[kind], kind) for kind in ("Manifest", "Collection"))
    not_made = f" Not made: {len(refused):,}." if refused else ""
    trial = "" if options.id else " to try it, or pass its public URL to --id."
    lines += [f"Wrote {made}, listed in {options.output / RECORD}.{not_made}", f"Serve the folder at {base}{trial}"]
    if options.include_restricted:
        lines.append("It includes restricted material, so keep it behind a login.")
    write("".join(printable(line, strict=True) + "\n" for line in lines))
    if not repository.aggregations and not misread.paths:
        raise CommandError("the data describes no Work or Collection")
    return int(
        bool(misread.paths or foreign_files) or any(blockers[0].cause != RESTRICTED for blockers in refused.values())
    )

"""The `pcdm-model` command: audit a repository, or print the outline or the manifest of a Work in it."""

from __future__ import annotations

import gc
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, datetime

from rdf_examples import Fault, Finding, Loaded, LoadError, Severity

from ..audit import report
from ..audit.checks import audit, guideline_shapes
from ..audit.page import as_html
from ..exports import Export
from ..iiif.documents import Documents
from ..iiif.jsontext import dumps
from ..iiif.media import Choices, Media
from ..iiif.public import Public
from ..model.access import Access
from ..model.meaning import distinct
from ..model.order import Disorder
from ..model.outline import as_text, outlines
from ..model.repository import Repository
from ..model.structure import structures
from ..platforms import islandora
from ..vocabulary import DC, DCTERMS, EBUCORE, FORMAT, IANA, LDP, ORE, PCDM, USE, WORKS, is_web_address
from ..words import printable
from .options import CannotRun, parse


def run() -> int:
    """The command's entry point. It makes millions of objects and no garbage, so collecting only costs time."""
    gc.disable()
    return main()


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        return _run(parse(arguments))
    except (CannotRun, LoadError) as error:
        _tell("pcdm-model: error: " + "\n".join(map(printable, str(error).split("\n"))))
        return 2
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        pass
    # Only now has the exception let go of all that was read, so that there is room to print.
    gc.collect()
    _tell("pcdm-model: error: there is not enough memory for this export; audit one part of it at a time")
    return 2


def _run(options: Namespace) -> int:
    shapes = (options.shapes or [guideline_shapes()]) if options.command == "audit" else []
    with Export(Loaded(shapes=shapes, vocabularies=options.vocabulary, contexts=options.context)) as export:
        export.read(options.paths)
        options.order_by = [_property(export.data, name) for name in options.order_by] or islandora.PAGE_NUMBERS
        return {"audit": _audit, "outline": _outline, "manifest": _manifest}[options.command](export, options)


def _write(text: str) -> None:
    with suppress(BrokenPipeError):
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
        sys.stdout.buffer.flush()


def _tell(*lines: object) -> None:
    for line in lines:
        print(line, file=sys.stderr)


def _property(data: Loaded, name: str) -> str:
    used = {predicate for iri in data.graph.resources() for predicate in data.graph.properties(iri)}
    if found := [iri for iri in used if name in (iri, f"<{iri}>", data.name(iri))]:
        return found[0]
    raise CannotRun(f"--order-by {name}: nothing in the data has this property")


def _audit(export: Export, options: Namespace) -> int:
    result = audit(export, options.order_by, options.ignore, verify=options.fixity)
    if options.format in ("csv", "html"):
        _write(report.as_csv(result) if options.format == "csv" else as_html(result, options.paths))
        _tell(*report.contents(result, export.data.name), *report.closing(result))
    else:
        _write(report.as_json(result) if options.format == "json" else report.as_text(result, export.data.name))
    failing = (Severity.ERROR, Severity.WARNING) if options.strict else (Severity.ERROR,)
    return int(any(finding.severity in failing for finding in result.findings))


def _is_misread(export: Export) -> bool:
    """It says what could not be read."""
    unread = set(export.data.unread)
    errors = (item for item in export.data.findings if item.severity == Severity.ERROR)
    found = [item for item in errors if item.path in unread or _hides_our_terms(item)]
    _tell(*export.findings((), found), *(item.as_text() for item in export.not_read()))
    return bool(found or unread)


def _hides_our_terms(finding: Finding) -> bool:
    """In a wrong namespace, they would be passed over without a word."""
    ours = (PCDM, WORKS, USE, FORMAT, ORE, IANA, LDP, EBUCORE, DC, DCTERMS)
    return finding.code == "wrong-namespace" and finding.meant in ours


def _chosen(repository: Repository, resource: str | None) -> list[str]:
    name = repository.context.name
    named = [iri for iri in repository.aggregations if resource in (iri, f"<{iri}>", name(iri))] if resource else []
    if tops := named if resource else repository.subjects:
        return tops
    raise CannotRun(f"the data describes no Work or Collection{f' called {resource}' * bool(resource)}")


def _faults(disorders: Iterable[Disorder]) -> list[Fault]:
    return [fault for disorder in distinct(disorders) for fault in disorder.faults]


def _outline(export: Export, options: Namespace) -> int:
    repository, is_misread = Repository(export.data, options.order_by), _is_misread(export)
    if is_misread and not repository.aggregations:
        return 1
    tops, disorders = _chosen(repository, options.resource), list[Disorder]()
    if not options.resource:  # After the subject comes all the rest, but not the Collections that only lead to it.
        above = set(queue := list(tops))
        for name in queue:
            queue += (parents := set(repository.parents(name)) - above)
            above |= parents
        rest = [name for name in repository.aggregations if name not in above]
        tops = [*tops, *repository.tops(rest), *rest]
    found = structures(repository, tops, disorders, keep_broken=True)
    _write(as_text(block for item in found.values() for block in outlines(repository, item)))
    _tell(*export.findings(_faults(disorders)))
    return int(is_misread or bool(disorders))


def _manifest(export: Export, options: Namespace) -> int:
    if _is_misread(export):
        return 1
    repository, name = Repository(export.data, options.order_by), export.data.name
    top, *others = tops = _chosen(repository, options.resource)
    if others:
        raise CannotRun(f"choose with --resource: {', '.join(map(name, tops[:5]))}{', ...' * (len(tops) > 5)}")
    found = structures(repository, [top], disorders := list[Disorder]())
    if disorders:
        _tell(*export.findings(_faults(disorders)))
        return 1
    choices = Choices(options.media, options.use, options.image_service)

    def address(iri: str) -> str:
        served = iri if is_web_address(iri) else choices.address(iri)
        return str(options.id) if iri == top and options.id else f"{served.rstrip('/')}/manifest"

    if not is_web_address(address(top)):
        raise CannotRun(f"{name(top)} has no http(s) IRI to make an address from; give --id or --media")
    media = Media(repository, choices, Severity.ERROR)
    if not options.include_restricted:
        hint = "--include-restricted puts it in, for a manifest that is not public"
        public = Public(media, found, Access(export.data, datetime.now(UTC)), hint)
        media, found = public.media, public.structures([top])
    document = Documents(media, found, address).document(top) if found else {}
    _tell(*export.findings(media.lacks or media.left_out))
    if not media.lacks:
        _write(dumps(document))
    return int(bool(media.lacks))

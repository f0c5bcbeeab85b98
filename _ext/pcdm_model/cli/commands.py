"""The `pcdm-model` command: audit a repository, print the outline or the manifest of a Work, or store Works."""

import gc
from argparse import Namespace
from collections.abc import Sequence

from rdf_examples import Loaded, LoadError, Severity, printable

from ..audit import report
from ..audit.checks import audit
from ..audit.html_report.render import ReportPage
from ..audit.shapes import chosen_shapes
from ..exports import Export
from ..model.checks import distinct
from ..model.order import OrderError
from ..model.outline import as_text, outlines
from ..model.repository import Repository
from ..model.structure import structures
from ..platforms import islandora
from .manifest_log import LoadedWithoutPositions
from .manifests import manifest
from .misread import Misread
from .options import CommandError, chosen, parse
from .output import tell, write


def run() -> int:
    """Run the command with garbage collection off: it makes millions of objects and no garbage."""
    gc.disable()
    return main()


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        return _run(parse(arguments))
    except (CommandError, LoadError) as error:
        tell("pcdm-model: error: " + "\n".join(printable(line, strict=True) for line in str(error).split("\n")))
        return 2
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        pass
    # Outside the handler, the exception no longer holds the data, so there is memory to print with.
    gc.collect()
    tell("pcdm-model: error: there is not enough memory for this export; audit one part of it at a time")
    return 2


def _run(options: Namespace) -> int:
    shapes = chosen_shapes(options.shapes or []) if options.command in ("audit", "store") else []
    loader = LoadedWithoutPositions if options.all else Loaded
    with Export(loader(shapes=shapes, vocabularies=options.vocabulary, contexts=options.context)) as export:
        export.read(options.paths)
        options.order_by = [_property(export.data, name) for name in options.order_by] or islandora.PAGE_NUMBERS
        commands = {"audit": _audit, "outline": _outline, "manifest": manifest, "store": _store}
        return commands[options.command](export, options)


def _store(export: Export, options: Namespace) -> int:
    # Imported here so that the other commands do not pay for importing requests and rdflib.
    from .storing import store

    return store(export, options)


def _property(data: Loaded, name: str) -> str:
    used = {predicate for iri in data.graph.resources() for predicate in data.graph.properties(iri)}
    if found := [iri for iri in used if name in (iri, f"<{iri}>", data.name(iri))]:
        return found[0]
    raise CommandError(f"--order-by {name}: nothing in the data has this property")


def _audit(export: Export, options: Namespace) -> int:
    result = audit(export, options.order_by, options.ignore, verify=options.fixity)
    if options.format in ("csv", "html"):
        is_csv = options.format == "csv"
        write(report.as_csv(result) if is_csv else ReportPage(result, options.paths, Misread(export).lost).html())
        tell(*report.contents(result, export.data.name), *report.closing(result))
    else:
        write(report.as_json(result) if options.format == "json" else report.as_text(result, export.data.name))
    failing = (Severity.ERROR, Severity.WARNING) if options.strict else (Severity.ERROR,)
    return int(any(finding.severity in failing for finding in result.findings))


def _outline(export: Export, options: Namespace) -> int:
    repository, misread = Repository(export.data, options.order_by), Misread(export)
    misread.report()
    is_misread = bool(misread.paths)
    if is_misread and not repository.aggregations:
        return 1
    tops, order_errors = chosen(repository, options.resource), list[OrderError]()
    if not options.resource:  # After the subject comes all the rest, but not the Collections that only lead to it.
        above = set(queue := list(tops))
        for name in queue:
            queue += (parents := set(repository.parents(name)) - above)
            above |= parents
        rest = [name for name in repository.aggregations if name not in above]
        tops = [*tops, *repository.tops(rest), *rest]
    found = structures(repository, tops, order_errors, keep_broken=True)
    write(as_text(block for item in found.values() for block in outlines(repository, item)))
    tell(*export.findings(fault for error in distinct(order_errors) for fault in error.faults))
    return int(is_misread or bool(order_errors))

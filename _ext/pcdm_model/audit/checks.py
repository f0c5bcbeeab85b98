"""Apply every check to an export, and count what it holds."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from rdf_examples import Fault, Finding, NotChecked, plural

from ..exports import Export
from ..model.checks import ModelChecks
from ..model.repository import Repository
from ..progress import progress
from .dangling_links import DanglingLinks, roots_of
from .dialects import Dialects
from .fixity import Fixity, Verified
from .misplaced import misplaced
from .platform_quirks import without_quirks
from .resource_counts import count_resources
from .shapes import TABLE_RULES
from .stored_files import StoredFiles
from .uncertain_findings import UncertainFindings


@dataclass
class Audit:
    files: int
    # How many files of each other kind, such as binaries, were skipped.
    beside: dict[str, int]
    # How many resources there are of each kind, in the order of the report.
    found: dict[str, int]
    unplaced: list[str]
    # How many Works are in each dialect.
    dialects: dict[str, int]
    findings: list[Finding]
    # For each kind, every resource that departs in that way.
    departures: dict[str, list[str]]
    not_checked: list[NotChecked]
    repository: Repository
    # The File of each binary that is a resource of its own.
    file_of: dict[str, str]
    verified: Verified | None


def _without_repeating_notes(broken: Sequence[Fault], others: Sequence[Fault]) -> list[Fault]:
    """Drop a note on a table's values if a more precise check has reported the same resource, as for a bad date."""
    reported = {fault.resource for fault in others}
    return [fault for fault in broken if fault.rule not in TABLE_RULES or fault.resource not in reported]


def audit(export: Export, page_numbers: Sequence[str], ignored: Collection[str], *, verify: bool = False) -> Audit:
    data = export.data
    steps = iter(progress(("links", "order", "dialects", "rules", "places"), "Checking", "step"))
    next(steps)
    repository = Repository(data, page_numbers)
    stored = StoredFiles(export, repository)
    fixity = Fixity(stored) if verify else None
    uncertain = UncertainFindings(export, roots_of(repository))
    dangling = DanglingLinks(repository, export.tombstones, uncertain)
    next(steps)
    model = ModelChecks(repository)
    next(steps)
    dialects = Dialects(repository, model.structures)
    found, unplaced = count_resources(repository)
    misplaced_faults = list(uncertain.trusted(misplaced(repository, model.structures)))
    of_spelling = without_quirks(repository, data.findings, dialects.departures)
    next(steps)
    # Only now, because the checks above compare what is stated with what is implied.
    data.add([*(triple for triple in repository.links.implied if data.graph.describes(triple[0])), *dialects.types])
    broken = data.check(lambda rule, resource: dangling.excuses(rule, resource) or dialects.waive(rule, resource))
    known = [*dangling.faults, *broken]
    of_model = list(model.faults(known, uncertain.in_doubt | data.partly_read))
    if data.unread:
        uncertain.hold_back(sorted(set(model.faults(known)).difference(of_model), key=lambda fault: fault.start))
    dialects.departures = uncertain.trusted_departures(dialects.departures)
    broken = _without_repeating_notes(broken, [*of_model, *misplaced_faults])
    faults = [*dangling.faults, *uncertain.trusted(broken), *of_model, *misplaced_faults, *dialects.notes(data.rules)]
    next(steps)
    findings = export.findings([*faults, *stored.faults], [*of_spelling, *stored.findings])
    next(steps, None)
    kept = [item for item in findings if not any(name in ignored for name in item.names)]
    not_checked = [*export.not_read(), *uncertain.not_checked(), *dangling.not_checked(), *data.not_checked]
    not_checked += [*stored.not_checked(), *(fixity.not_checked() if fixity else ())]
    if dropped := Counter(item.rule or item.code for item in set(findings).difference(kept)):
        names = tuple(f"{name} ({count:,})" for name, count in sorted(dropped.items()))
        not_checked.append(NotChecked("ignored", dropped.total(), plural(dropped.total(), "ignored finding"), names))
    departures = {kind: list(resources) for kind, resources in dialects.departures.items()}
    beside, seen = dict(+export.listing.beside), dict(dialects.seen.most_common())
    more = repository, stored.file_of, fixity.verified if fixity else None
    return Audit(export.files_read, beside, found, unplaced, seen, kept, departures, not_checked, *more)

"""Apply every check to an export, and count what it holds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from rdf_examples import Finding, NotChecked, plural

from ..exports import Export
from ..model.meaning import Meaning
from ..model.repository import Repository
from ..progress import progress
from .census import census
from .dialects import Dialects
from .fixity import Fixity, Verified
from .habits import without_habits
from .lost import Lost
from .misplaced import misplaced
from .missing import Missing
from .roots import roots_of
from .stored import Stored


def guideline_shapes() -> Path:
    """There is one copy. A wheel takes it into the package, and in a checkout it is where the site reads it."""
    package = Path(__file__).resolve().parents[1]
    return package / "shapes" if (package / "shapes").is_dir() else package.parents[1] / "source" / "shapes"


@dataclass
class Audit:
    files: int
    beside: dict[str, int]
    # By what they are called, in the order of the report.
    found: dict[str, int]
    unplaced: list[str]
    # How many Works each has.
    dialects: dict[str, int]
    findings: list[Finding]
    # For each kind, every resource that departs in that way.
    departures: dict[str, list[str]]
    not_checked: list[NotChecked]
    repository: Repository
    # The File of each binary that is a resource of its own.
    file_of: dict[str, str]
    verified: Verified | None


def audit(export: Export, page_numbers: Sequence[str], ignored: Collection[str], *, verify: bool = False) -> Audit:
    data = export.data
    steps = iter(progress(("links", "order", "dialects", "rules", "places"), "Checking", "step"))
    next(steps)
    repository = Repository(data, page_numbers)
    stored = Stored(export, repository)
    fixity = Fixity(stored) if verify else None
    roots = roots_of(repository)
    lost = Lost(export, roots)
    missing = Missing(repository, roots, export.tombstones, lost)
    next(steps)
    meaning = Meaning(repository)
    next(steps)
    dialects = Dialects(repository, meaning.structures)
    found, unplaced = census(repository)
    astray = list(lost.trusted(misplaced(repository, meaning.structures)))
    of_spelling = without_habits(repository, data.findings, dialects.departures)
    next(steps)
    # Only now, because the checks above compare what is stated with what is implied.
    data.add([*(triple for triple in repository.links.implied if data.graph.describes(triple[0])), *dialects.types])
    broken = data.check(lambda rule, resource: missing.excuses(rule, resource) or dialects.waive(rule, resource))
    known = [*missing.faults, *broken]
    disorders = list(meaning.faults(known, lost.in_doubt | data.partly_read))
    if data.unread:
        lost.hold_back(sorted(set(meaning.faults(known)).difference(disorders), key=lambda fault: fault.start))
    dialects.departures = lost.trusted_departures(dialects.departures)
    faults = [*missing.faults, *lost.trusted(broken), *disorders, *astray, *dialects.notes(data.rules)]
    next(steps)
    findings = export.findings([*faults, *stored.faults], [*of_spelling, *stored.findings])
    next(steps, None)
    kept = [item for item in findings if not any(name in ignored for name in item.names)]
    not_checked = [*export.not_read(), *lost.not_checked(), *missing.not_checked(), *data.not_checked]
    not_checked += [*stored.not_checked(), *(fixity.not_checked() if fixity else ())]
    if dropped := Counter(item.rule or item.code for item in set(findings).difference(kept)):
        names = tuple(f"{name} ({count:,})" for name, count in sorted(dropped.items()))
        not_checked.append(NotChecked("ignored", dropped.total(), plural(dropped.total(), "ignored finding"), names))
    departures = {kind: list(resources) for kind, resources in dialects.departures.items()}
    beside, seen = dict(+export.listing.beside), dict(dialects.seen.most_common())
    more = repository, stored.file_of, fixity.verified if fixity else None
    return Audit(export.files_read, beside, found, unplaced, seen, kept, departures, not_checked, *more)

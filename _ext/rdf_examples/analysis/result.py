"""The result of analysing one example."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

from ..checks.coverage import Coverage
from ..findings import Fault, Severity
from ..views.usage import Usage

if TYPE_CHECKING:
    from ..shacl.results import ValidationResult
    from ..views.finished import Views


class Output(StrEnum):
    """What an analysis is for."""

    FINDINGS = "findings"
    # The findings, and the results for a standard validation report.
    REPORT = "report"
    SCREEN = "screen"
    PRINT = "print"


class Status(StrEnum):
    VALID = "valid"
    INVALID = "invalid"
    EXPECTED_INVALID = "expected-invalid"


@dataclass(frozen=True)
class Analysis:
    faults: tuple[Fault, ...]
    triples: int = 0
    views: Views | None = None
    usage: Usage = field(default_factory=Usage)
    # The ids of the rules that applied to some resource.
    exercised: tuple[str, ...] = ()
    # The anchors of the rows of the property tables that it uses.
    rows: tuple[str, ...] = ()
    coverage: Coverage = field(default_factory=Coverage)
    # None unless a report is asked for, and the example could be read whole.
    results: tuple[ValidationResult, ...] | None = None
    # False if a rule depends on the clock or on chance, so that the analysis must not be cached.
    is_repeatable: bool = True

    @property
    def status(self) -> Status:
        if any(fault.severity == Severity.ERROR and not fault.expected for fault in self.faults):
            return Status.INVALID
        return Status.EXPECTED_INVALID if any(fault.expected for fault in self.faults) else Status.VALID

    @property
    def met_a_rule(self) -> bool:
        """Tell whether any rule applied. One that speaks only of mentioned resources is not among those exercised."""
        return bool(self.exercised or self.coverage.excused or any(fault.rule for fault in self.faults))

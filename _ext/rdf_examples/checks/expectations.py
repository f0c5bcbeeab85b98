"""`unmet-expectation`: compare an example's faults with those that its `:expect:` option names."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from ..findings import Code, Fault, Message, clip, option_fault
from ..findings.spelling import nearest
from .registry import all_codes


def apply_expectations(
    faults: Sequence[Fault], expected: Collection[str], rules: Collection[str], *, has_all_rules: bool
) -> list[Fault]:
    """Mark the expected faults. Any other stays a failure, so a counter-example has exactly those that it claims."""
    if not expected:
        return list(faults)
    occurring = dict.fromkeys(fault.rule_name or fault.rule or fault.code for fault in faults)
    found = list(faults)
    # An unmet expectation can itself be expected, as in the manual, so that name is looked at last.
    for name in sorted(expected, key=lambda name: name == Code.UNMET_EXPECTATION):
        # Without all the shapes, a rule that is not broken may just be missing.
        if not has_all_rules and name not in set(all_codes()) - {Code.SHAPE}:
            continue
        if any(name in fault.names for fault in found):
            continue
        known = [*all_codes(), *rules]
        if name not in known and (meant := nearest(name, known)):
            hint = f"there is no such code or rule; did you mean {meant}?"
        else:
            hint = f"it has: {', '.join(occurring)}" if occurring else "it has no finding at all"
        message = Message("the example is expected to have the finding {name}, but does not", name=clip(name))
        found.append(option_fault(Code.UNMET_EXPECTATION, message, hint))
    if list(expected) == [Code.UNMET_EXPECTATION]:  # It cannot be met by its own failure.
        return found
    return [replace(fault, expected=any(name in expected for name in fault.names)) for fault in found]

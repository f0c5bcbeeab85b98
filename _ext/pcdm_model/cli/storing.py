"""`pcdm-model store`: check the data, and then store it in Fedora or print the requests."""

import gc
import signal
from argparse import Namespace
from collections import Counter
from contextlib import closing

from rdf_examples import Graph, Severity, plural, printable

from ..audit.checks import audit
from ..exports import Export
from ..exports.listing import reason
from ..store.client import Client, StoreError
from ..store.login import LoginError, find_login
from ..store.plan import plan
from ..store.resources import Part
from ..store.script import script
from ..store.sender import Outcome, Sender
from .options import CommandError
from .output import tell, write

_RESUME = "No Work was left partly stored. Run the same command again to continue."
_MOST_FINDINGS = 50


def store(export: Export, options: Namespace) -> int:
    if (parts := _checked_parts(export, options)) is None:
        return 1
    # Unlike reading the data, sending it makes garbage.
    gc.enable()
    if not options.dry_run:
        return _send(parts, options.to)
    try:
        for piece in script(parts, options.to):
            write(piece)
    except OSError as error:
        raise CommandError(f"cannot finish the script: {error.filename or 'stdout'}: {reason(error)}") from error
    return 0


def _checked_parts(export: Export, options: Namespace) -> list[Part] | None:
    """Report the findings. Return the parts to store, or None if there is an error."""
    # The audit adds what the data implies, which is for Fedora's containers to write.
    stated = Graph(export.data.graph)
    result, parts = audit(export, options.order_by, ()), list[Part]()
    errors = [item for item in result.findings if item.severity == Severity.ERROR]
    if not errors:
        if not result.repository.aggregations:
            raise CommandError("the data describes no Work or Collection")
        parts, faults = plan(result.repository, stated, options.to, options.files)
        errors = export.findings(faults)
    if errors:
        shown = f" (the first {_MOST_FINDINGS} are shown)" if len(errors) > _MOST_FINDINGS else ""
        tell(*errors[:_MOST_FINDINGS], f"Nothing was sent, because of {plural(len(errors), 'error')}{shown}.")
        return None
    if warnings := sum(item.severity == Severity.WARNING for item in result.findings):
        tell(f"The data has {plural(warnings, 'warning')}, which pcdm-model audit lists.")
    return parts


def _send(parts: list[Part], base: str) -> int:
    counts = Counter[Outcome]()
    on_termination = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with closing(Client(base, find_login(base))) as client:
            for part, outcome, details in Sender(client, parts, _notify).results():
                if part is not parts[0]:
                    counts[outcome] += 1
                    lines = (f"{part.label}: {outcome}: {part.address}", *(f"  {line}" for line in details))
                    write("".join(f"{printable(line, strict=True)}\n" for line in lines))
    except LoginError as error:
        raise CommandError(str(error)) from None
    except StoreError as error:
        raise CommandError(f"{error}\n  = {error.advice}") from error
    except KeyboardInterrupt:
        tell(f"Interrupted. {_RESUME}")
        raise
    finally:
        signal.signal(signal.SIGTERM, on_termination)
    tell("; ".join(f"{outcome}: {counts[outcome]:,}" for outcome in Outcome if counts[outcome]).capitalize() + ".")
    if counts[Outcome.DIFFERS]:
        tell("Resources that differ were not changed. Change them in Fedora, or change the data to match.")
    return int(bool(counts[Outcome.DIFFERS] or counts[Outcome.FAILED]))


def _notify(line: str) -> None:
    tell(printable(line, strict=True))

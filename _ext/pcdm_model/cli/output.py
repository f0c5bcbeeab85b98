"""Write to the standard output and the standard error, and report the files that were misread."""

import sys
from contextlib import suppress

from rdf_examples import Severity

from ..exports import Export
from ..vocabulary import ACL, DC, DCTERMS, EBUCORE, FORMAT, IANA, LDP, ORE, PCDM, USE, WORKS

# If one of these namespaces is misspelt, its terms would be skipped silently.
_OURS = (PCDM, WORKS, USE, FORMAT, ORE, IANA, LDP, EBUCORE, DC, DCTERMS, ACL)


def write(text: str) -> None:
    with suppress(BrokenPipeError):
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
        sys.stdout.buffer.flush()


def tell(*lines: object) -> None:
    for line in lines:
        print(line, file=sys.stderr)


def report_misread_files(export: Export) -> set[str]:
    """Report and return the files that could not be read whole, or that get one of our namespaces wrong."""
    unread = set(export.data.unread)
    errors = (item for item in export.data.findings if item.severity == Severity.ERROR)
    found = [item for item in errors if item.path in unread or (item.code == "wrong-namespace" and item.meant in _OURS)]
    tell(*export.findings((), found), *(item.as_text() for item in export.not_read()))
    return unread | {item.path for item in found}

"""Compare the sizes of stored files with the sizes that the RDF, Fedora's headers and the bags give."""

import re
from collections.abc import Iterator

from rdf_examples import Fault, Message, Severity, Term, plural

from ..exports import Export
from ..exports.bags import Bag
from ..exports.storage import Problem, Storage
from ..model.repository import Repository
from ..vocabulary import EBUCORE, PREMIS

EMPTY, WRONG_SIZE = "empty-file", "wrong-size"
RESTORE = "export or copy it again; if the repository has lost it too, restore it from a backup"
_SIZES = (PREMIS + "hasSize", EBUCORE + "fileSize")
# No file's size has more digits, and Python refuses to convert a very long number.
_NUMBER = re.compile(r"\s*\+?0*([0-9]{1,30})\s*")
_OXUM = re.compile(r"([0-9]{1,30})\.([0-9]{1,30})")


def size_faults(
    export: Export, repository: Repository, iri: str, binary: str, size: int | None, *, is_file: bool
) -> Iterator[Fault]:
    """Yield a fault if a binary has the wrong size, or a File is empty. `size` is None if the bytes are not there."""
    data = export.data
    stated = [
        (int(digits[1]), (subject, link, value))
        for link in _SIZES
        for subject in dict.fromkeys((binary, iri))
        for value in repository.literals(subject, link)
        if (digits := _NUMBER.fullmatch(value.text))
    ]
    places: dict[int, tuple[str, str | None, Term | None]] = dict(reversed(stated))
    numbers = [number for number, _ in stated]
    if binary in export.binaries.sizes:
        numbers.append(export.binaries.sizes[binary])
    others = [number for number in numbers if number != size]
    severity, hint = Severity.ERROR, RESTORE
    if size is not None and others:
        code, number = WRONG_SIZE if size or not is_file else EMPTY, others[0]
        has, should = f"has {plural(size, 'byte')}" if size else "is empty", plural(number, "byte")
        message = Message("{file} {has}, but should have {size}", file=data.name(iri), has=has, size=should)
        if size and size in numbers:
            severity, hint = Severity.WARNING, "its other stated size is right, so this value is probably out of date"
    elif is_file and (size == 0 or (size is None and numbers[:1] == [0])):
        code, number, message = EMPTY, 0, Message("{file} is empty", file=data.name(iri))
        severity, hint = Severity.WARNING, "upload the file again, or delete the File"
        if repository.has_use(iri, "ExtractedText"):
            severity, hint = Severity.NOTE, "this is normal for a blank page; otherwise extract the text again"
    else:
        return
    yield data.fault(code, message, *places.get(number, (iri, None, None)), hint=hint, severity=severity)


def oxum_problems(storage: Storage, bag: Bag) -> list[Problem] | None:
    """Compare a bag's payload with its Payload-Oxum. Return None if part of the payload cannot be measured."""
    if not (stated := list(bag.metadata("Payload-Oxum"))):
        return []
    try:
        sizes = [storage.size(path) for path in {*bag.payload(), *bag.to_fetch()}]
    except OSError:
        return None
    found = []
    for path, line, value in stated:
        if not (oxum := _OXUM.fullmatch(value)):
            text = "Payload-Oxum must be the number of bytes, a full stop and the number of files"
            found.append(Problem(path, text, line))
        elif (said := (int(oxum[1]), int(oxum[2]))) != (real := (sum(sizes), len(sizes))):
            text = f"Payload-Oxum says {_amount(*said)}, but the payload has {_amount(*real)}"
            found.append(Problem(path, text, line))
    return found


def _amount(size: int, files: int) -> str:
    return f"{plural(size, 'byte')} in {plural(files, 'file')}"

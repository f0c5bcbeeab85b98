"""Find the local copy of a JSON-LD context. Nothing is fetched."""

from __future__ import annotations

import json
import os
import re
import shlex
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urldefrag, urljoin

from ...findings import Message, advice, clip
from ...sources import files
from ...sources.positions import FaultyFile
from .tree import Json

_NOT_RELATIVE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|[/\\]")
_ONLY_A_HOST = re.compile(r"https?://[^/?#]+")
_SUFFIXES = (".jsonld", ".json", ".json-ld", "")
# A file whose @context is only an address defines nothing, and is more likely unfinished data.
_STARTS_WITH_CONTEXT = re.compile(r'\s*\{\s*"@context"\s*:\s*[\[{]')
# No context is so large, so a dump need not be read to see whether it is one.
_LARGEST = 1 << 24


class ContextFile(NamedTuple):
    path: str
    data: bytes
    # The address that it is a copy of. None for a file that a relative reference led to.
    address: str | None = None


class MissingContext(FaultyFile):
    """A context cannot be read. Giving a local copy for `address` would fix that."""

    def __init__(self, fault: FaultyFile, address: str) -> None:
        super().__init__(fault.findings)
        self.address = address


@dataclass(frozen=True)
class Contexts:
    copies: tuple[ContextFile, ...] = ()
    # A relative reference may lead anywhere in one of these that holds the data, besides the data's own folder.
    folders: tuple[Path, ...] = ()
    # If false, a relative reference needs a copy too. The result for a block is cached, so it may read no file.
    reads_files: bool = True

    def with_copies(self, paths: Mapping[str, str | Path]) -> Contexts:
        """Add local copies, given as a path for each address. Raises OSError."""
        new = (ContextFile(str(Path(path).resolve()), Path(path).read_bytes(), key) for key, path in paths.items())
        return replace(self, copies=(*new, *self.copies))

    def within(self, folders: Iterable[Path]) -> Contexts:
        return replace(self, folders=(*self.folders, *(folder.resolve() for folder in folders)))

    def is_context(self, path: Path) -> bool:
        """Tell whether a file that was found in a folder is a context, and so not data."""
        if self.copies and str(path.resolve()) in (copy.path for copy in self.copies):
            return True
        with suppress(OSError, ValueError, RecursionError):
            if path.suffix.lower() in _SUFFIXES and path.is_file() and path.stat().st_size < _LARGEST:
                text = files.read(path).text
                return bool(_STARTS_WITH_CONTEXT.match(text)) and len(json.loads(text)) == 1
        return False

    def find(self, reference: Json, holder: ContextFile, data_path: str) -> ContextFile:
        """Return the context that a reference in the file `holder` names. Raises FaultyFile."""
        address = reference.string or ""
        with suppress(ValueError):
            if holder.address and _NOT_RELATIVE.match(holder.address):
                address = urljoin(holder.address, address)
        for copy in self.copies:
            if _normalised(copy.address or "") == _normalised(address):
                return copy
        if self.reads_files and not _NOT_RELATIVE.match(address):
            return self._read_relative(reference, Path(holder.path).parent, Path(data_path).resolve().parent)
        near = [copy.address for copy in self.copies if _loose_form(copy.address or "") == _loose_form(address)]
        remark = f"; the copy that you supplied is for {near[0]}, which is a different URL" if near else ""
        message = Message(
            "there is no local copy of the context {iri}, and contexts are never downloaded", iri=clip(address, 200)
        )
        hint = _how_to_give(address, remark, can_choose=self.reads_files)
        raise MissingContext(reference.fault(message, hint), address)

    def _read_relative(self, reference: Json, folder: Path, home: Path) -> ContextFile:
        """Read a context by a relative reference. Data may come from anyone, so only some files are allowed."""
        written = reference.string or ""

        def refusal(reason: str) -> FaultyFile:
            message = Message("cannot read the context {name}: {reason}", name=clip(written, 200), reason=reason)
            return MissingContext(reference.fault(message, _how_to_give(written)), written)

        name = unquote(re.split(r"[?#]", written)[0])
        if not name or not name.isprintable():
            raise refusal("that is not the name of a file")
        path = Path(os.path.realpath(folder / name))
        allowed = [home, *(top for top in self.folders if home.is_relative_to(top))]
        allowed += [Path(copy.path).parent for copy in self.copies if not _NOT_RELATIVE.match(copy.address or "")]
        if not any(map(path.is_relative_to, allowed)):
            raise refusal("it is outside the folders that are being read")
        if path.suffix.lower() not in _SUFFIXES or path.name.startswith("."):
            raise refusal("it is not a .jsonld or .json file")
        try:
            if path.exists() and not path.is_file():
                raise refusal("it is not a file")
            return ContextFile(str(path), path.read_bytes())
        except OSError as error:
            raise refusal(files.why_unreadable(error)) from error


def _how_to_give(address: str, remark: str = "", *, can_choose: bool = True) -> Message:
    """Return the hint for a missing copy. The reader of a published block cannot choose one."""
    return advice(
        f"give a copy of it with rdf_contexts = {{{address!r}: 'FILE'}}{remark}",
        command=f"give a copy of it with --context {shlex.quote(f'{address}=FILE')}{remark}",
        reader="choose a copy of it from your device, or put the context itself into the text" if can_choose else "",
    )


def from_flags(pairs: Iterable[str]) -> dict[str, str]:
    """Parse URL=FILE arguments, in which either part may hold a `=`. Raises ValueError."""
    found = {}
    for pair in pairs:
        splits = [(pair[: sign.start()], pair[sign.end() :]) for sign in re.finditer("=", pair)]
        existing = (split for split in splits if os.access(split[1], os.F_OK))
        address, path = next(existing, splits[-1] if splits else ("", ""))
        if not address or not path:
            raise ValueError(f"--context {pair}: write it as URL=FILE")
        # A shell leaves `~` as it is after the sign.
        found[address] = str(Path(path).expanduser()) if path.startswith("~/") else path
    return found


def _normalised(address: str) -> str:
    """Drop an address's fragment, which is never sent, and give a bare host the path `/`."""
    with suppress(ValueError):
        address = urldefrag(address).url
    return f"{address}/" if _ONLY_A_HOST.fullmatch(address) else address


def _loose_form(address: str) -> str:
    return re.sub(r"^https?://(www\.)?|/+$|\.json(ld)?$", "", _normalised(address).lower())

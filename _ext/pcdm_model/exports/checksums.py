"""Checksums, as bags, inventories and RDF write them."""

import hashlib
import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import IO, Any, NamedTuple

_BLOCK = 1 << 20
_NAMES = (
    "md5", "sha1", "sha224", "sha256", "sha384", "sha512", "sha512_224", "sha512_256",
    "sha3_224", "sha3_256", "sha3_384", "sha3_512", "blake2b", "blake2s",
)  # fmt: skip
# By their names without punctuation, which every format writes in its own way.
_ALGORITHMS: dict[str, Callable[..., Any]] = {
    **{name.replace("_", ""): partial(hashlib.new, name) for name in _NAMES if name in hashlib.algorithms_available},
    **{f"blake2b{bits}": partial(hashlib.blake2b, digest_size=bits // 8) for bits in (160, 256, 384, 512)},
    "blake2s256": hashlib.blake2s,
}
_BY_LENGTH = {32: "md5", 40: "sha1", 64: "sha256", 128: "sha512"}


class Checksum(NamedTuple):
    algorithm: str
    digest: str
    # The file that gives it, or None for the RDF.
    source: str | None = None
    line: int = 1

    @property
    def key(self) -> str:
        return re.sub(r"[-_/]", "", self.algorithm.lower())

    @property
    def is_known(self) -> bool:
        return self.key in _ALGORITHMS


def parse_checksum(text: str, source: str | None = None) -> Checksum:
    """Parse a checksum such as urn:sha1:..., or bare digits, whose length tells the algorithm."""
    algorithm, _, digest = text.strip().removeprefix("urn:").rpartition(":")
    if not re.fullmatch(r"[0-9A-Fa-f]+", digest):
        return Checksum("not hexadecimal", digest, source)
    return Checksum(algorithm or _BY_LENGTH.get(len(digest), "unnamed"), digest, source)


def mismatched(stream: IO[bytes], checksums: Iterable[Checksum], advance: Callable[[int], object]) -> list[Checksum]:
    """Return the checksums that the bytes do not match. The stream is read once for them all."""
    checksums = list(checksums)
    hashes = {item.key: _ALGORITHMS[item.key](usedforsecurity=False) for item in checksums}
    while block := stream.read(_BLOCK):
        for each in hashes.values():
            each.update(block)
        advance(len(block))
    return [item for item in checksums if hashes[item.key].hexdigest() != item.digest.lower()]

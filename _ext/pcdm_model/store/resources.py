"""The resources that are to be created, and the parts in which they are stored."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from rdf_examples import Term

from ..vocabulary import LDP

Statement = tuple[str, str, Term]
BASIC, DIRECT, INDIRECT = (LDP + name for name in ("BasicContainer", "DirectContainer", "IndirectContainer"))
# The interaction model of an access control list, which needs no Link header.
ACCESS_LIST = "ACL"


@dataclass
class Upload:
    path: Path
    media_type: str
    filename: str
    size: int

    @cached_property
    def sha256(self) -> str:
        with self.path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()


@dataclass
class Resource:
    address: str
    # Its interaction model.
    model: str
    statements: list[Statement] = field(default_factory=list)
    upload: Upload | None = None

    @property
    def description(self) -> str:
        """The address of its statements."""
        return f"{self.address}/fcr:metadata" if self.upload else self.address

    @property
    def container(self) -> str:
        return self.address.rpartition("/")[0]


@dataclass
class Part:
    """What one transaction stores: a Work, a Collection, the order of its Works, or the container of all Works."""

    # For the user, such as "Work ex:almanac".
    label: str
    # Each comes after its container, and the first contains all the others.
    resources: list[Resource] = field(default_factory=list)
    access_lists: list[Resource] = field(default_factory=list)
    # The addresses whose own ACL keeps the public out.
    restricted: list[str] = field(default_factory=list)
    # The proxies that make it a member of its parents.
    member_proxies: list[Resource] = field(default_factory=list)
    # For an order: the iana:first and iana:last that it adds to its parent.
    ends: list[Statement] = field(default_factory=list)
    # The addresses of the parts that must be stored, as the data describes them, before this one is.
    needs: list[str] = field(default_factory=list)

    @property
    def address(self) -> str:
        return self.resources[0].address

"""Store each part in one transaction, or compare it with what is there already."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from enum import StrEnum
from functools import partial
from itertools import chain, islice
from typing import IO, NamedTuple, TypeVar, cast

from tqdm.utils import CallbackIOWrapper

from ..exports.listing import reason
from ..progress import byte_progress
from .client import Client, StoreError, Unavailable
from .comparison import difference, differences
from .plan import Request, creation, requests_for
from .resources import Part, Resource, Upload
from .transactions import Transactions

Answer = TypeVar("Answer")
# In seconds, before each further attempt.
RETRY_PAUSES = (1, 2, 4)
_MOST_DIFFERENCES = 5
# After these, the next Work would fail in the same way.
_FATAL = (301, 302, 303, 307, 308, 401)


class Outcome(StrEnum):
    STORED = "stored"
    THERE = "already there"
    DIFFERS = "differs"
    FAILED = "not stored"


class Result(NamedTuple):
    part: Part
    outcome: Outcome
    details: Sequence[str] = ()


class Sender:
    def __init__(self, client: Client, parts: list[Part], notify: Callable[[str], object]) -> None:
        self._client, self._parts, self._notify = client, parts, notify
        self._transactions = Transactions(client)
        self._resources = {resource.address: resource for part in parts for resource in part.resources}
        self._with_late_order = {part.resources[0].container for part in parts if part.needs}
        # The addresses of the parts that are in Fedora as the data describes them.
        self._sound: set[str] = set()

    def results(self) -> Iterator[Result]:
        """Store the parts in turn. Raise StoreError if there is no use in going on."""
        if not self._retried(partial(self._exists, self._client.base)):
            advice = "correct --to, or create the container with a PUT request"
            raise StoreError(f"there is no container at {self._client.base}", advice)
        for part in self._parts:
            try:
                result = self._retried(partial(self._store, part))
            except StoreError as error:
                if isinstance(error, Unavailable) or error.status in _FATAL or part is self._parts[0]:
                    raise
                result = Result(part, Outcome.FAILED, [str(error), f"= {error.advice}"])
            except OSError as error:
                result = Result(part, Outcome.FAILED, [f"cannot read {error.filename}: {reason(error)}"])
            if result.outcome in (Outcome.STORED, Outcome.THERE):
                self._sound.add(part.address)
            yield result

    def _retried(self, attempt: Callable[[], Answer]) -> Answer:
        """Try again when the connection fails.

        A request whose answer was lost may have taken effect, so it is never repeated by itself. A new attempt rolls
        the old transaction back and looks at what is there, which is safe even if the lost request was the commit.
        """
        for pause in RETRY_PAUSES:
            try:
                return attempt()
            except Unavailable as error:
                self._notify(f"{error}; trying again in {pause} s")
                time.sleep(pause)
        return attempt()

    def _exists(self, address: str) -> bool:
        return self._client.send("HEAD", address, accept=(404,)).ok

    def _store(self, part: Part) -> Result:
        self._transactions.roll_back_abandoned()
        is_there = self._exists(part.address)
        # The container of the Works is shared, so whatever else is said about it does not matter.
        if is_there and part is not self._parts[0]:
            found = differences(self._client, part, has_late_order=part.address in self._with_late_order)
            if lines := list(islice(found, _MOST_DIFFERENCES)):
                return Result(part, Outcome.DIFFERS, lines)
        if not is_there and (lacking := [address for address in part.needs if address not in self._sound]):
            return Result(
                part, Outcome.FAILED, [f"it needs {lacking[0]}, which is not stored, or differs from the data"]
            )
        proxies = [proxy for proxy in part.member_proxies if self._is_wanted(proxy)]
        if is_there and not proxies:
            return Result(part, Outcome.THERE)
        requests = chain(() if is_there else requests_for(part), *map(creation, proxies))
        with self._transactions.begin() as transaction:
            self._send_all(part, requests, transaction)
            self._check_restricted(part, transaction)
        added = [f"added to {proxy.container}" for proxy in proxies if is_there]
        return Result(part, Outcome.THERE if is_there else Outcome.STORED, added)

    def _is_wanted(self, proxy: Resource) -> bool:
        """Tell whether a member proxy is yet to be created. Raise StoreError if it would not make a member."""
        is_there = self._exists(proxy.address)
        checked = proxy if is_there else self._resources[proxy.container]
        if checked.container not in self._sound and (found := difference(self._client, checked, set())):
            raise StoreError(f"{checked.address} {found}", "correct that in Fedora, or in the data, and run this again")
        return not is_there

    def _send_all(self, part: Part, requests: Iterable[Request], transaction: dict[str, str]) -> None:
        size = sum(resource.upload.size for resource in part.resources if resource.upload)
        with byte_progress(size, part.label) as advance:
            for method, address, headers, body in requests:
                if isinstance(body, Upload):
                    with body.path.open("rb") as file:
                        counted = cast(IO[bytes], CallbackIOWrapper(advance, file))
                        self._client.send(method, address, headers | transaction, counted)
                else:
                    self._client.send(method, address, headers | transaction, body.encode())

    def _check_restricted(self, part: Part, transaction: dict[str, str]) -> None:
        """Ask for each restricted resource with no login, before the commit, in case Fedora enforces no ACLs."""
        with closing(Client(self._client.base, None)) as public:
            for address in part.restricted:
                if public.send("HEAD", address, transaction, accept=range(300, 500)).status_code == 200:
                    advice = "turn on Fedora's authorization (fcrepo.auth.enabled), and run this again"
                    raise StoreError(f"Fedora would let the public read {address}, in spite of its ACL", advice)

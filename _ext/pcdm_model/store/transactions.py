"""Begin a transaction, keep it alive, and commit it or roll it back."""

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from email.utils import parsedate_to_datetime
from threading import Event, Thread

from .client import Client, StoreError
from .journal import TRANSACTION_ID, Journal
from .plan import transactions_address

# In seconds.
_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.25, 20.0
_BRIEF_TIMEOUTS = (10, 60)
# Fedora's answers for a transaction that has ended already.
_ENDED = (404, 409, 410)


class Transactions:
    def __init__(self, client: Client) -> None:
        self._client, self._address = client, transactions_address(client.base)
        self._journal = Journal(self._address)

    def roll_back_abandoned(self) -> None:
        for transaction in self._journal.abandoned():
            self._roll_back(transaction)

    @contextmanager
    def begin(self) -> Iterator[dict[str, str]]:
        """Yield the header that puts a request in a new transaction. Commit it, unless there is an exception."""
        headers = self._client.send("POST", self._address, accept=(404, 405)).headers
        location = headers.get("Location", "")
        # Only the id is taken from the answer, so that the login goes to no address but ours.
        transaction = location.rpartition("/fcr:tx/")[2]
        if not TRANSACTION_ID.fullmatch(transaction):
            advice = "--to must be the root of a Fedora 6, or a URL in it that has /rest"
            raise StoreError(f"cannot start a transaction at {self._address}", advice)
        address, has_ended = f"{self._address}/{transaction}", Event()
        try:
            self._journal.add(transaction)
            Thread(target=self._keep_alive, args=(address, _pause(headers), has_ended), daemon=True).start()
            yield {"Atomic-ID": location}
            self._client.send("PUT", address)
        except BaseException:
            has_ended.set()
            self._roll_back(transaction)
            raise
        has_ended.set()
        self._journal.release(transaction, has_ended=True)

    def _roll_back(self, transaction: str) -> None:
        has_ended = False
        with suppress(StoreError):
            self._client.send("DELETE", f"{self._address}/{transaction}", accept=_ENDED, timeouts=_BRIEF_TIMEOUTS)
            has_ended = True
        self._journal.release(transaction, has_ended=has_ended)

    def _keep_alive(self, address: str, pause: float, has_ended: Event) -> None:
        with closing(Client(self._client.base, self._client.login)) as client:
            while not has_ended.wait(pause):
                # If the transaction is lost, the next request in it says so.
                with suppress(StoreError):
                    client.send("POST", address, timeouts=_BRIEF_TIMEOUTS)


def _pause(headers: Mapping[str, str]) -> float:
    """Return a quarter of the time that a new transaction has left, by the server's own clock."""
    try:
        expiry = parsedate_to_datetime(headers.get("Atomic-Expires") or headers["Expires"])
        left = (expiry - parsedate_to_datetime(headers["Date"])).total_seconds()
    except (KeyError, ValueError, TypeError):
        return _LONGEST_PAUSE
    return min(max(left / 4, _SHORTEST_PAUSE), _LONGEST_PAUSE)

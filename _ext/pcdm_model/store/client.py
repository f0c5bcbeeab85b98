"""Send one request to Fedora, and turn a failure into an error that says what to do."""

import re
from collections.abc import Collection, Mapping
from http import HTTPStatus
from typing import IO
from urllib.parse import urlsplit

import requests

from .login import PASSWORD, USER

# In seconds: to connect, and to wait for an answer. Committing a large Work takes minutes.
TIMEOUTS = (30, 3600)
_PASSING = (HTTPStatus.BAD_GATEWAY, HTTPStatus.SERVICE_UNAVAILABLE, HTTPStatus.GATEWAY_TIMEOUT)
_ADVICE = {
    401: f"give a login that Fedora accepts, in ~/.netrc or in {USER} and {PASSWORD}",
    403: "this user lacks permission; log in as an administrator, or ask for acl:Read, acl:Write and acl:Control",
    409: "if another transaction holds it, run this again after that ends or expires",
    410: "the tombstone of a deleted resource blocks this URL; use another IRI, or purge it with DELETE {tombstone}",
    412: "another client has just stored it; run this again to compare it with the data",
    413: "raise the limit on the size of a request, in Fedora's servlet container or in the proxy in front of it",
}


class StoreError(Exception):
    """A request failed. `status` is that of the answer, if there was one."""

    def __init__(self, problem: str, advice: str, status: int | None = None) -> None:
        super().__init__(problem)
        self.advice, self.status = advice, status


class Unavailable(StoreError):
    """The connection failed, or the server is down. Trying again may help."""


class Client:
    """A connection to Fedora, for one thread. It follows no redirect, so the login goes to no other host."""

    def __init__(self, base: str, login: tuple[bytes, bytes] | None) -> None:
        self.base, self.login = base, login
        self._session = session = requests.Session()
        settings = session.merge_environment_settings(base, {}, None, None, None)
        # Otherwise requests reads the environment for each request, and adds a login from ~/.netrc by itself.
        session.trust_env = False
        session.proxies, session.verify = dict(settings["proxies"]), settings["verify"]
        session.auth = requests.auth.HTTPBasicAuth(*login) if login else None

    def close(self) -> None:
        self._session.close()

    def send(
        self,
        method: str,
        address: str,
        headers: Mapping[str, str] | None = None,
        body: bytes | IO[bytes] | None = None,
        *,
        accept: Collection[int] = (),
        timeouts: tuple[int, int] = TIMEOUTS,
    ) -> requests.Response:
        """Return the answer if it is a success or its status is in `accept`. Otherwise raise StoreError."""
        try:
            answer = self._session.request(
                method, address, headers=headers, data=body, allow_redirects=False, timeout=timeouts
            )
        except requests.exceptions.SSLError as error:
            advice = "check the URL, or name your certificate authority's file in REQUESTS_CA_BUNDLE"
            raise StoreError(f"no secure connection to {urlsplit(address).netloc}", advice) from error
        except (OSError, ValueError) as error:
            advice = "check that Fedora is running and can be reached, and run this again"
            raise Unavailable(f"the connection failed during {method} {address}", advice) from error
        if 200 <= answer.status_code < 300 or answer.status_code in accept:
            return answer
        raise _refusal(method, address, answer)


def _refusal(method: str, address: str, answer: requests.Response) -> StoreError:
    status = answer.status_code
    problem = f"the server answered {status} to {method} {address}"
    if answer.is_redirect:
        elsewhere = re.sub(r"//[^/]*@", "//", answer.headers["Location"])
        return StoreError(f"{problem}, and redirects to {elsewhere}", "if you trust that URL, use it in --to", status)
    if status != HTTPStatus.UNAUTHORIZED and answer.headers.get("Content-Type", "").startswith("text/plain"):
        problem += f": {' '.join(answer.text.split())[:300]}".rstrip(": ")
    if status in _PASSING:
        return Unavailable(problem, "run this again when Fedora is up", status)
    advice = _ADVICE.get(status, "see Fedora's log for the cause").format(tombstone=f"{address}/fcr:tombstone")
    if status == HTTPStatus.FORBIDDEN and "/fcr:tx" in address:
        advice = "log in as an administrator; in Fedora 6.1, other users need acl:Write on the root to commit"
    elif status == HTTPStatus.CONFLICT and "checksum" in problem.lower():
        advice = "the file changed, or was damaged during the upload; check it, and run this again"
    elif status in (HTTPStatus.CONFLICT, HTTPStatus.GONE) and re.search("expired|rolled back", problem):
        advice = "the transaction has ended; run this again, and raise fcrepo.session.timeout if it expires again"
    return StoreError(problem, advice, status)

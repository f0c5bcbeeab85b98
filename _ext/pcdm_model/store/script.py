"""Print the plan as a shell script of curl commands."""

from collections.abc import Iterable, Iterator
from shlex import quote

from rdf_examples import printable

from .plan import Request, creation, requests_for, transactions_address
from .resources import Part, Upload

_START = """\
#!/bin/sh
# Store Collections and Works in Fedora, each in one transaction. What is already there is skipped.
# This needs curl. The login comes from ~/.netrc, or from the file that NETRC names.
set -eu
TRANSACTIONS={transactions}
TX=

call() {{ curl --silent --show-error --globoff --netrc-optional ${{NETRC:+--netrc-file "$NETRC"}} "$@"; }}
fail() {{ echo "$1" >&2; exit 1; }}
send() {{
  status=$(call -o /dev/null -w '%{{http_code}}' -H "Atomic-ID: $TX" "$@")
  case $status in 2??) ;; *) fail "Fedora answered $status to $2 $3" ;; esac
}}
absent() {{
  status=$(call --head -o /dev/null -w '%{{http_code}}' -H "Atomic-ID: $TX" "$1") || exit 1
  case $status in 404) ;; 200) return 1 ;; *) fail "Fedora answered $status to HEAD $1" ;; esac
}}
restricted() {{
  status=$(curl -q --silent --show-error --head -o /dev/null -w '%{{http_code}}' -H "Atomic-ID: $TX" "$1")
  case $status in 3?? | 4??) ;; *) fail "Fedora answered $status to the public at $1, in spite of its ACL" ;; esac
}}
begin() {{
  TX=$(call --fail -X POST -o /dev/null -D - "$TRANSACTIONS" | tr -d '\\r' | sed -n 's/^[Ll]ocation: //p')
  [ -n "$TX" ] || fail "Fedora began no transaction at $TRANSACTIONS"
  # Keep the transaction alive during long uploads.
  while sleep 20 && kill -0 $$ && call --fail -X POST "$TRANSACTIONS/${{TX##*/}}"; do :; done >/dev/null 2>&1 &
  KEEPER=$!
}}
finish() {{ id=${{TX##*/}}; TX=; kill "$KEEPER" 2>/dev/null || :; send -X "$1" "$TRANSACTIONS/$id"; }}
commit() {{ finish PUT; }}
trap '[ -z "$TX" ] || finish DELETE' EXIT
trap 'exit 130' INT TERM

if absent {base}; then fail {no_base}; fi
"""


def script(parts: Iterable[Part], base: str) -> Iterator[str]:
    """Yield the script in pieces, since it may be long."""
    no_base = quote(f"There is no container at {base}")
    yield _START.format(transactions=quote(transactions_address(base)), base=quote(base), no_base=no_base)
    for part in parts:
        yield f"\n# {printable(part.label, strict=True)}\nbegin\nif absent {quote(part.address)}; then\n"
        yield from map(_command, requests_for(part))
        yield from (f"  restricted {quote(address)}\n" for address in part.restricted)
        yield "fi\n"
        for proxy in part.member_proxies:
            yield f"if absent {quote(proxy.address)}; then\n{''.join(map(_command, creation(proxy)))}fi\n"
        yield "commit\n"


def _command(request: Request) -> str:
    lines = [f"  send -X {request.method} {quote(request.address)}"]
    lines += [f"-H {quote(f'{name}: {value}')}" for name, value in request.headers.items()]
    if isinstance(request.body, Upload):
        # Unlike --data-binary, this does not read the whole file into memory.
        return " \\\n    ".join([*lines, f"--upload-file {quote(str(request.body.path))}\n"])
    return " \\\n    ".join(lines) + f" --data-binary @- <<'END'\n{request.body}END\n"

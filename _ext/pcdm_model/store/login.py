"""Find the login. No message quotes it, or the file that holds it."""

import netrc
import os
from pathlib import Path
from urllib.parse import urlsplit

from ..exports.listing import reason

USER, PASSWORD = "FEDORA_USER", "FEDORA_PASSWORD"


class LoginError(Exception):
    """The login is given, but cannot be used."""


def find_login(address: str) -> tuple[bytes, bytes] | None:
    """Return the user and the password from the environment, or else from the netrc file."""
    user, password = os.environ.get(USER), os.environ.get(PASSWORD)
    if user and password:
        return os.fsencode(user), os.fsencode(password)
    if user or password:
        raise LoginError(f"set both {USER} and {PASSWORD}, or neither")
    named = os.environ.get("NETRC")
    path = Path(named) if named else Path.home() / ".netrc"
    if not named and not path.exists():
        return None
    try:
        entry = netrc.netrc(path).authenticators(urlsplit(address).hostname or "")
    except OSError as error:
        raise LoginError(f"cannot read {path}: {reason(error)}") from None
    except (netrc.NetrcParseError, UnicodeError):
        raise LoginError(f"cannot parse {path}; write each entry as: machine HOST login USER password SECRET") from None
    return (entry[0].encode(), entry[2].encode()) if entry else None

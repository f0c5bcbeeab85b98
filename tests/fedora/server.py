"""A real Fedora on the loopback interface."""

import netrc
import secrets
import shutil
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import requests

from examples import local_fedora
from tests.support import lacking


@dataclass
class Fedora:
    url: str
    home: Path
    pid: int
    # Ordinary users, with their passwords.
    users: dict

    @property
    def netrc(self):
        return self.home / "netrc"

    @property
    def ocfl_root(self):
        return self.home / "data/ocfl-root"

    def session(self, user=local_fedora.ADMINISTRATOR):
        """With `None`, it is anonymous."""
        session = requests.Session()
        session.trust_env = False
        if user in self.users:
            session.auth = user, self.users[user]
        elif user:
            session.auth = user, netrc.netrc(self.netrc).authenticators("127.0.0.1")[2]
        return session

    def new_root(self):
        """Make an empty container, so that tests can share the server. Return its address."""
        root = f"{self.url}/{secrets.token_hex(6)}"
        self.session().put(root).raise_for_status()
        return root


@contextmanager
def started(home, users=("reader", "archivist"), **options):
    if not (shutil.which("java") and shutil.which("mvn")):
        lacking("there is no Java or no Maven: install default-jre-headless and maven")
    passwords = {name: secrets.token_urlsafe() for name in users}
    with local_fedora.running(home, local_fedora.free_port(), users=passwords, **options) as (url, process):
        yield Fedora(url, home.resolve(), process.pid, passwords)

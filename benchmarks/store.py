"""Commands that store a generated book, each in a new Fedora on the loopback interface."""

from __future__ import annotations

import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from examples import local_fedora, scans_to_turtle
from examples.sample_scans import write_scans

from .measure import Command

WORKS = """id,title,pages,format,type,publisher,rights
book,A book,{pages},book,Text,A library,http://rightsstatements.org/vocab/NoC-US/1.0/
"""


def write_book(folder: Path, pages: int, first_scan_bytes: int | None = None) -> Path:
    """Write book.ttl, and a scan and a text file for each page. Return the folder."""
    write_scans(folder / "scans/book", pages)
    (folder / "works.csv").write_text(WORKS.format(pages=pages))
    (folder / "contents.csv").write_text("work,title,first,last\n")
    graph = scans_to_turtle.describe(folder / "works.csv", folder / "contents.csv", folder / "scans")
    graph.serialize(folder / "book.ttl")
    if first_scan_bytes:
        with (folder / "scans/book/page-1.png").open("r+b") as scan:
            scan.truncate(first_scan_bytes)
    return folder


class EmptyFedora(ExitStack):
    """Each command starts with an empty repository at the same address, so no run is slowed by an earlier one."""

    def __init__(self, home: Path) -> None:
        super().__init__()
        self.home, self.port = home, local_fedora.free_port()
        # Older versions of curl ignore NETRC, and look only in the home folder.
        self.logged_in = ["env", "FEDORA_USER=", "FEDORA_PASSWORD=", f"HOME={home}", f"NETRC={home / '.netrc'}"]

    def restart(self) -> None:
        self.close()
        shutil.rmtree(self.home, ignore_errors=True)
        self.enter_context(local_fedora.running(self.home, self.port))
        shutil.copy(self.home / "netrc", self.home / ".netrc")

    def store(self, book: Path) -> Command:
        command = [Path(sys.executable).parent / "pcdm-model", "store", book / "book.ttl"]
        command += ["--to", f"http://127.0.0.1:{self.port}/fcrepo/rest"]
        command += ["--files", f"{scans_to_turtle.FILES}={book / 'scans'}"]
        return Command([*self.logged_in, *command], self.restart)

    def printed_script(self, book: Path) -> Command:
        with (book / "store.sh").open("w") as script:
            subprocess.run([*map(str, self.store(book).arguments), "--dry-run"], stdout=script, check=True)
        return Command([*self.logged_in, "sh", book / "store.sh"], self.restart)

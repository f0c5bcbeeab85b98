"""Reads the shell blocks of the storage pages, and runs them against a Fedora on the loopback interface."""

import os
import re
import shutil
import subprocess
import textwrap

from tests.support import ROOT, lacking

REPOSITORY = "https://repo.example.org"
FILE_SERVER = "https://files.example.org/"
_HEADING_OR_BLOCK = re.compile(
    r"^(?P<heading>\w.*)\n[=~-]{3,}\n"
    r"|^(?P<indent> *)\.\. (?:code-block|code|sourcecode):: (?:sh|bash|shell|console)\n"
    r"(?P<body>(?:\n|(?P=indent)   .*\n)+)",
    re.MULTILINE,
)


def shell_blocks():
    """Return each block under a name such as "layout: Checksums 1": its page, its heading and its place there."""
    blocks = {}
    for page in sorted((ROOT / "source/storage").glob("*.rst")):
        for match in _HEADING_OR_BLOCK.finditer(page.read_text()):
            if match["heading"]:
                heading, count = match["heading"], 0
            else:
                count += 1
                blocks[f"{page.stem}: {heading} {count}"] = textwrap.dedent(match["body"])
    return blocks


BLOCKS = shell_blocks()


class Shell:
    """A folder with the files that the pages name. It is also the home folder, from which curl takes the login."""

    def __init__(self, folder, fedora, root, file_server):
        if not (shutil.which("sh") and shutil.which("curl")):
            lacking("a POSIX shell and curl")
        self.folder = folder
        # Each test has a container of its own in place of the repository's root, but transactions are the server's.
        self.addresses = {"$REPO/fcr:tx": f"{fedora.url}/fcr:tx", REPOSITORY: root, FILE_SERVER: file_server}
        shutil.copy(fedora.netrc, folder / ".netrc")
        (folder / ".curlrc").write_text('netrc\nsilent\nwrite-out = "%{stderr}%{http_code}\\n"\n')

    def localised(self, text):
        for printed, local in self.addresses.items():
            text = text.replace(printed, local)
        assert "example.org" not in text, "a request would leave this machine"
        return text

    def run(self, script):
        """Run a script. The result's `stderr` has the HTTP status of each request, except those that use -w."""
        environment = {"PATH": os.environ["PATH"], "HOME": str(self.folder)}
        command = ["sh", "-c", self.localised(script)]
        return subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True, timeout=60)

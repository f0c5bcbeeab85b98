"""Reads the files and commands that a page of the manual shows, and runs them.

- A block whose `:caption:` is a file's name is that file. In the language `diff`, it is an edit to that file.
- In a `console` block, a line that starts with `$ ` is a command, and the lines below it are all that it prints.
  A command that fails is followed by `$ echo $?`.
- Each line of an `sh` block is a command whose output is not shown.
"""

import io
import re
import shlex
import subprocess
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

from markdown_it import MarkdownIt

from pcdm_model import cli as pcdm_cli
from rdf_examples import cli
from tests.support import ROOT, run_sphinx

DOCS = ROOT / "docs"
STATUS = "echo $?"
_MAINS = {"rdf-examples": cli.main, "pcdm-model": pcdm_cli.main}
_OPTIONS = re.compile(r"(?::[\w-]+:.*\n)*\n?")
_FILE = re.compile(r"^:caption: ([\w./-]*\.\w+)$", re.MULTILINE)


@dataclass
class Block:
    line: int
    language: str
    text: str
    file: str | None = None

    def save(self, folder):
        path, text = folder / self.file, self.text
        if self.language == "diff":
            lines = [line if line.strip() else " \n" for line in text.splitlines(keepends=True)]
            old, new = ("".join(line[1:] for line in lines if line[0] in signs) for signs in (" -", " +"))
            assert path.read_text().count(old) == 1, f"the edit on line {self.line} does not fit {self.file}"
            text = path.read_text().replace(old, new)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)

    def replay(self, run):
        """The block as it would be with the real output. `run` gives a command's status and output."""
        text, status = "", 0
        for command in re.findall(r"^\$ (.*)$", self.text, re.MULTILINE):
            if command == STATUS:
                status, output = 0, f"{status}\n"
            else:
                text += _failure(status)
                status, output = run(command)
            text += f"$ {command}\n{output}"
        return text + _failure(status)


def _failure(status):
    return f"$ {STATUS}\n{status}\n" if status else ""


def run(command):
    """Our own commands and Sphinx run in this process. Anything else, such as git, runs in a shell."""
    program, *arguments = shlex.split(command)
    if program == "sphinx-build":
        built = run_sphinx(["--no-color", *arguments])
        return built.status, built.log
    if program in _MAINS:
        screen = io.TextIOWrapper(io.BytesIO(), "utf-8", newline="", write_through=True)
        with redirect_stdout(screen), redirect_stderr(screen):  # One stream keeps the order that a reader sees.
            status = _MAINS[program](arguments)
        return status, screen.buffer.getvalue().decode()
    done = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return done.returncode, done.stdout


def blocks(page):
    for token in MarkdownIt().parse(page.read_text()):
        if token.type != "fence":
            continue
        line, (name, _, argument) = token.map[0] + 1, token.info.partition(" ")
        if not name.startswith("{"):
            yield Block(line, name, token.content)
            continue
        options = _OPTIONS.match(token.content)[0]
        file = _FILE.search(options)
        text = (page.parent / argument).read_text() if name == "{literalinclude}" else token.content[len(options) :]
        yield Block(line, argument if name == "{code-block}" else name, text, file and file[1])

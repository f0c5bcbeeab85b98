"""Run a module as `python -m` does, in a process that no test has touched.

Starting Python and importing Sphinx takes longer than a small build. So each process is a fork of one that is ready.
"""

import importlib
import multiprocessing
import os
import pkgutil
import runpy
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from sphinx.cmd.build import build_main
from sphinx.locale import translators

from tests import reuse

_PAGE = "# Page\n\n```turtle\n<a> <b> <c> .\n<c> <b> 1 .\n```\n"


def run_afresh(module, *arguments, **environment):
    """As `Forks.run`, but in a new Python: for another program, or a test of imports or of a hash seed."""
    command = [sys.executable, "-m", module, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    return done.returncode, done.stdout, done.stderr


class Forks:
    """`code` is a folder with another version of our packages."""

    def __init__(self, code=None):
        self._code = code
        # A second parent starts only if two runs overlap.
        self._parents = ProcessPoolExecutor(2, multiprocessing.get_context("spawn"), _get_ready, (code,))

    def run(self, module, *arguments):
        """Its exit status, its output and its error output."""
        command = [module, *map(str, arguments)]
        if sys.platform != "linux":  # Only Linux forks safely.
            return run_afresh(*command, **({"PYTHONPATH": str(self._code)} if self._code else {}))
        return self._parents.submit(_fork, command, dict(os.environ), Path.cwd()).result()

    def close(self):
        self._parents.shutdown()


@cache
def todays_code():
    return Forks()


def _get_ready(code):
    sys.path[:0] = [str(code)] if code else []
    for name in ("rdf_examples", "pcdm_model"):
        for module in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}."):
            if not module.name.endswith("__main__") and ".stand_ins." not in module.name:
                importlib.import_module(module.name)
    reuse.share_compiled_templates()
    reuse.share_sphinxs_lookups()
    _build_once()
    reuse.keep_the_collector_from_what_is_loaded()


def _build_once():
    """Much is imported and compiled only in a first build. Under -j, its example is drawn here and not by a worker."""
    with TemporaryDirectory() as folder:
        Path(folder, "index.md").write_text(_PAGE)
        Path(folder, "page.rst").write_text(":orphan:\n\nPage\n====\n")
        options = ["-q", "-W", "-j2", "-C", "-D", "extensions=myst_parser,rdf_examples"]
        assert build_main([*options, folder, f"{folder}/out"]) == 0
    translators.clear()


def _fork(command, environment, cwd):
    with TemporaryDirectory() as folder:
        streams = [Path(folder, name) for name in ("out", "err")]
        process = multiprocessing.get_context("fork").Process(target=_run, args=(command, environment, cwd, streams))
        process.start()
        process.join()
        return process.exitcode, *(stream.read_text() for stream in streams)


def _run(command, environment, cwd, streams):
    for number, path in enumerate(streams, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), number)
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(cwd)
    sys.argv = command
    importlib.invalidate_caches()
    runpy.run_module(command[0], run_name="__main__", alter_sys=True)

"""Run a module as `python -m` does, in a process that no test has touched.

Starting Python and importing Sphinx takes longer than a small build. So each process is a fork of one that has imported
the libraries, and nothing of ours.
"""

import gc
import multiprocessing
import os
import runpy
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import jinja2
from sphinx.application import builtin_extensions
from sphinx.jinja2glue import BuiltinTemplateLoader

_FORKS = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")
_LIBRARIES = [
    *builtin_extensions,
    *("sphinx.cmd.build", "sphinx.jinja2glue", "sphinx.search.en", "myst_parser.parsers.sphinx_"),
    *("pyld", "graphviz", "pygraphviz", "pyoxigraph", "rapidfuzz", "tqdm", "pygments.lexers.rdf"),
]
multiprocessing.set_forkserver_preload(_LIBRARIES)


def share_compiled_templates():
    """Half of a small build is spent on compiling its theme. Jinja reuses one only if its source is the same."""
    start = BuiltinTemplateLoader.init

    def start_with_cache(loader, *arguments, **options):
        start(loader, *arguments, **options)
        loader.environment.bytecode_cache = jinja2.FileSystemBytecodeCache(os.environ["RDF_TEST_TEMPLATES"])

    def render_with_cache(loader, source, context):
        """A theme's static files have no name by which Jinja could find them again."""
        environment = loader.environment
        bucket = environment.bytecode_cache.get_bucket(environment, source, None, source)
        if bucket.code is None:
            bucket.code = environment.compile(source)
            environment.bytecode_cache.set_bucket(bucket)
        return jinja2.Template.from_code(environment, bucket.code, environment.make_globals(None)).render(context)

    BuiltinTemplateLoader.init = start_with_cache
    BuiltinTemplateLoader.render_string = render_with_cache


def run_module(module, *arguments, first_on_path=None):
    """Its exit status, its output and its error output."""
    with TemporaryDirectory() as folder:
        streams = [Path(folder, name) for name in ("out", "err")]
        command = [module, *map(str, arguments)]
        process = _FORKS.Process(target=_run, args=(command, dict(os.environ), first_on_path, streams))
        process.start()
        process.join()
        return process.exitcode, *(stream.read_text() for stream in streams)


def _run(command, environment, first_on_path, streams):
    gc.freeze()
    for number, path in enumerate(streams, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), number)
    os.environ.clear()
    os.environ.update(environment)
    sys.path[:0] = [str(first_on_path)] if first_on_path else []
    sys.argv = command
    share_compiled_templates()
    runpy.run_module(command[0], run_name="__main__", alter_sys=True)

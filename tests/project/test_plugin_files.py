"""A rebuild gives what a clean build gives, whichever of a plug-in's files was edited."""

import pytest

from tests.support import EX, rst

PLUGIN = """
import os, pathlib
here = pathlib.Path(__file__).parent
def check(context):
    {read}
    if "banned" in word:
        yield context.fault("banned", "it is banned", "http://example.org/a")
def setup(app):
    app.connect("rdf-plugins", lambda app, plugins: plugins.add_check(check))
"""
# The plug-in's file, how it gets its word, and the file that has the word.
NOTICED = [
    ("plug/__init__.py", "word = next(here.glob('data/*')).read_text()", "plug/data/words.csv"),
    ("plug/__init__.py", "from .inner import word", "plug/inner.py"),
    ("plug/__init__.py", "from helper import word", "helper.py"),
    ("plug.py", "from helper import word", "helper.py"),
    ("plug.py", "import json, helper as h; word = h.word", "helper.py"),
    ("plug.py", "from between import word", "helpers/words.py"),
    ("plug.py", "word = (here / 'words.csv').read_text()", "words.csv"),
    ("plug.py", "word = (here / 'data' / 'words.csv').read_text()", "data/words.csv"),
    ("plug.py", "word = (here / '../words.csv').read_text()", "../words.csv"),
]


def site_with(project, plugin, read, words):
    conf = f"import sys\nsys.dont_write_bytecode = True\nsys.path.insert(0, {str(project.source / '_ext')!r})\n"
    project.write("conf.py", conf + "extensions = ['rdf_examples', 'plug']\n")
    project.write("index.rst", rst(EX + "ex:a ex:p 1 ."))
    project.write(f"_ext/{plugin}", PLUGIN.format(read=read))
    project.write("_ext/between.py", "from helpers.words import word\n")
    project.write(f"_ext/{words}", "word = 'usable'\n")
    assert project.build(alone=True).reports == []


@pytest.mark.parametrize(("plugin", "read", "words"), NOTICED)
def test_an_edit_is_noticed(project, plugin, read, words):
    site_with(project, plugin, read, words)
    project.write(f"_ext/{words}", "word = 'banned'\n")
    assert [report[3] for report in project.build(alone=True).reports] == ["banned"]


def test_a_new_environment_analyses_afresh_and_later_builds_keep_its_result(project):
    site_with(project, "plug.py", "word = next(here.glob('*.csv')).read_text()", "words.csv")
    project.write("_ext/words.csv", "banned")
    assert "0 analysed" in project.build(alone=True, quiet=False).log
    for options, count in ((["-E"], 1), ([], 0)):
        built = project.build(*options, alone=True, quiet=False)
        assert ([report[3] for report in built.reports], f"{count} analysed" in built.log) == (["banned"], True)


def test_a_check_in_conf_py_does_not_depend_on_the_pages_or_the_output(project):
    project.write("conf.py", "extensions = ['rdf_examples']\nexclude_patterns = ['_build']\n")
    with (project.source / "conf.py").open("a") as conf:
        conf.write(PLUGIN.format(read="word = ''"))
    project.write("index.rst", rst(EX + "ex:a ex:p 1 ."))
    project.build(alone=True)
    project.write("index.rst", rst(EX + "ex:a ex:p 1 .") + "\nMore words.\n")
    project.write("_build/new.txt", "")
    assert "0 analysed" in project.build(alone=True, quiet=False).log

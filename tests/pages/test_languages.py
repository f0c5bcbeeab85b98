"""Every page reader finds the blocks of any registered language, by the rules that the language gives."""

import pytest

from rdf_examples.formats.inputs import Markup, kind_of
from rdf_examples.formats.languages import LANGUAGES, Language
from rdf_examples.pages.reader import is_prose, read_page
from rdf_examples.settings import Settings
from rdf_examples.sources.page import PrefixUse
from rdf_examples.sphinx.reading.page_reader import PageReader

TEXT = "FACT sky is blue"
FACTS = Language(
    name="facts",
    labels=("facts", "fx"),
    suffix=".facts",
    recognises=lambda text: text.startswith("FACT "),
    other_than_statements=lambda text: "a question" if "?" in text else None,
    prefix_use=lambda text: PrefixUse(),
    signs="fact ",
)
# In each, the block's text is on line 3.
PAGES = {
    "a.md": "\n```{label}\n{text}\n```\n",
    "a.html": '\n\n<pre class="{label}">{text}</pre>\n',
    "a.adoc": "[source,{label}]\n----\n{text}\n----\n",
    "a.rst": ".. code-block:: {label}\n\n   {text}\n",
}
in_each_markup = pytest.mark.parametrize("name", PAGES)


@pytest.fixture(autouse=True)
def registered():
    LANGUAGES.append(FACTS)
    yield
    LANGUAGES.remove(FACTS)


def read(path, source, *flags):
    path.write_text(source)
    if kind_of(path) != Markup.REST:
        return read_page(path, kind_of(path), Settings(**dict.fromkeys(flags, True)))
    with PageReader(path.parent, None, flags) as reader:
        return reader.read(path)


def found(page):
    return [(entry.language, entry.example.content.text, entry.example.start.line) for entry in page.entries]


@in_each_markup
def test_a_labelled_block_is_an_example_in_its_language(tmp_path, name):
    turtle = "ex:a ex:b ex:c ."
    source = PAGES[name].format(label="fx", text=TEXT) + "\n" + PAGES[name].format(label="ttl", text=turtle)
    first, second = found(read(tmp_path / name, source))
    assert (first, second[:2]) == (("facts", TEXT, 3), ("turtle", turtle))


@in_each_markup
def test_an_unlabelled_block_is_named_or_taken(tmp_path, name):
    source = PAGES[name].format(label="text", text=TEXT)
    page = read(tmp_path / name, source)
    assert (found(page), len(page.unlabelled)) == ([], 1)
    assert found(read(tmp_path / name, source, "unlabelled")) == [("facts", TEXT, 3)]


@in_each_markup
def test_the_language_says_what_holds_no_statement(tmp_path, name):
    page = read(tmp_path / name, PAGES[name].format(label="facts", text="is the sky blue?"))
    assert (found(page), [held for _, held in page.sketches]) == ([], ["a question"])


@pytest.mark.parametrize(
    ("name", "source"),
    [("a.rst", ".. literalinclude:: sky.facts\n"), ("a.html", '<pre data-include="sky.facts"></pre>')],
)
def test_an_included_file_is_known_by_its_suffix(tmp_path, name, source):
    (tmp_path / "sky.facts").write_text(TEXT)
    assert found(read(tmp_path / name, source)) == [("facts", TEXT, 1)]


def test_a_page_with_such_a_block_is_not_taken_for_prose():
    assert is_prose("Only words.")
    assert not is_prose("```fx\nsky\n```")
    assert not is_prose(f"Like this::\n\n   {TEXT}")

"""In each text, `|` is the cursor."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples.editor.completion import Completer
from rdf_examples.sources.example import Content
from tests.support import EX, ROOT, analyser, findings

WORKS = EX + "@prefix pcdmworks: <http://pcdm.org/works#> .\n"


@pytest.fixture
def offer(session):
    def complete(text, **options):
        position = len(text.partition("|")[0].encode("utf-16-le")) // 2
        return json.loads(session.complete(json.dumps({"text": text.replace("|", ""), **options}), position))

    return complete


def names(found):
    return [choice["text"] for choice in found["choices"]]


def choose(text, found, name):
    """As the page does it, which counts in UTF-16."""
    (choice,) = (choice for choice in found["choices"] if choice["text"] == name)
    data = text.replace("|", "").encode("utf-16-le")
    for start, end, words in reversed([*choice["edits"], (found["start"], found["end"], name)]):
        data = data[: 2 * start] + words.encode("utf-16-le") + data[2 * end :]
    return data.decode("utf-16-le")


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("ex:a dcte|", "dcterms:"),
        ("ex:a dcterms:tit|", "dcterms:title"),
        ("ex:a dcterms:RIGHTSH|", "dcterms:rightsHolder"),
        ("ex:a dcterms:holder|", "dcterms:rightsHolder"),
        ("ex:a a pcdmworks:Fi|", "pcdmworks:FileSet"),
        ("ex:a ex:p [ a pcdm:Coll| ] .", "pcdm:Collection"),
        ('ex:a ex:p "1"^^xsd:gY|', "xsd:gYear"),
        ("ex:a ex:p ex:pa| .\nex:page1 a pcdmworks:FileSet .", "ex:page1"),
        ("ex:a ex:p ( _:b1 _:| ) .", "_:b1"),
        ("ex:a ex:madeOf 1 .\nex:b ex:ma|", "ex:madeOf"),
        ("@prefix dcte|", "dcterms: <http://purl.org/dc/terms/> ."),
    ],
)
def test_the_first_choice(offer, text, first):
    assert names(offer(WORKS + text))[0] == first


def test_only_what_fits_the_place_is_offered(offer):
    assert "dcterms:Agent" not in names(offer(EX + "ex:a dcterms:a|"))
    assert names(offer(EX + "ex:a a dcterms:age|"))[:2] == ["dcterms:Agent", "dcterms:AgentClass"]


@pytest.mark.parametrize("text", ['ex:a ex:p "dc:ti|" .', "# dc:ti|", "ex:a <http://dc:ti|", 'ex:a ex:p "a"@e|'])
def test_nothing_is_offered_where_no_name_can_stand(offer, text):
    assert names(offer(EX + text)) == []


def test_what_the_shapes_ask_for_and_the_subject_lacks_comes_first(offer):
    before = offer(WORKS + "ex:a a pcdmworks:Work ;\n    dc:|")["choices"]
    after = offer(WORKS + 'ex:a a pcdmworks:Work ;\n    dc:|\n    ; dc:title "A" .')
    title = next(choice for choice in before[:5] if choice["text"] == "dc:title")
    assert (title["label"], title["note"]) == ("Title", "[1..*]")
    assert names(after).index("dc:title") > before.index(title)


def test_a_resource_has_its_label_and_its_class(offer):
    (choice,) = offer(WORKS + 'ex:a ex:p ex:b| .\nex:b1 a pcdmworks:Work ; dc:title "Atlas" .')["choices"]
    assert (choice["text"], choice["label"], choice["note"]) == ("ex:b1", "Atlas", "pcdmworks:Work")


@pytest.mark.parametrize(
    ("text", "label"),
    [("ex:a dcterms:accessR|", "Access rights"), ("ex:a ex:p dcterms:DCMIT|", "DCMI type")],
)
def test_a_term_with_no_label_is_its_name_as_words(offer, text, label):
    assert offer(EX + text)["choices"][0]["label"] == label


def test_a_sites_own_vocabulary_gives_its_terms_and_labels(tmp_path):
    (tmp_path / "pots.ttl").write_text(
        "@prefix pot: <http://pots.example/ns#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
        'pot: a owl:Ontology . pot:P12 a owl:ObjectProperty ; <http://www.w3.org/2000/01/rdf-schema#label> "has lid" .'
    )
    text = "@prefix pot: <http://pots.example/ns#> .\n<a> pot:lid"
    found = Completer(analyser(tmp_path, vocabularies=["pots.ttl"]).criteria).complete(Content(text), len(text), {})
    assert [(choice.text, choice.label) for choice in found.choices] == [("pot:P12", "has lid")]


@pytest.mark.parametrize(
    "head",
    [
        EX,
        "PREFIX ex: <http://example.org/>\n",
        f"# 🌊\n{EX}\n",
        f"{EX}@prefix dcterms: <http://purl.org/dc/terms/> .\n",
    ],
)
def test_choosing_a_term_declares_its_prefix_once(offer, head):
    text = head + 'ex:a dcterms:ti|tl "🌊" .'
    chosen = choose(text, offer(text), "dcterms:title")
    assert (findings(chosen), chosen.count("<http://purl.org/dc/terms/>")) == ([], 1)
    assert chosen.endswith('ex:a dcterms:title "🌊" .')


def test_a_block_that_takes_its_prefixes_from_its_page_goes_on_doing_so():
    """With one declaration of its own it would have to stand alone."""
    content, around = Content("my:a dcterms:tit", is_block=True), {"my": ["http://example.org/"]}
    first = Completer(analyser().criteria).complete(content, len(content.text), around).choices[0]
    assert (first.text, first.declaration) == ("dcterms:title", None)


def test_a_name_that_is_typed_before_another_does_not_replace_it(offer):
    text = WORKS + "ex:a a pcdmworks:Wo|ex:b a pcdmworks:Work ."
    assert choose(text, offer(text), "pcdmworks:Work").endswith("pcdmworks:Workex:b a pcdmworks:Work .")


def test_other_formats_have_no_completion(offer):
    assert names(offer('{"@id": "a", dc:ti| }', fileName="a.jsonld")) == []


BOOK = (ROOT / "examples/book.ttl").read_text()[:1500]


@settings(max_examples=60)
@given(st.integers(0, len(BOOK)), st.text(' \n.;,:[]()<>"#@^_ad', max_size=4), st.integers(0, 30))
def test_in_any_half_written_text_a_choice_replaces_only_the_name_at_the_cursor(session, at, typed, cut):
    text, cursor = BOOK[:at] + typed + BOOK[at + cut :], at + len(typed)
    start, end, choices = session.completer.complete(Content(text), cursor, {})
    assert start <= cursor <= end
    assert len(text[start:end].split()) <= 1
    assert all(choice.declaration.end <= start for choice in choices if choice.declaration)

import re

import pytest

from rdf_examples.editor.hints import for_a_reader
from rdf_examples.formats.turtle.syntax_errors import SKIP_ADVICE
from tests.support import EX, with_its_prefixes

FOR_THE_OWNER = re.compile(r"rdf_\w|rdf-skip|--\w|conf\.py|make serve|:complete:|the block|directive")


@pytest.mark.parametrize(
    ("hint", "wanted"),
    [
        ("did you mean a:b? Or, if it is newer, give the newer file in rdf_vocabularies", "did you mean a:b?"),
        ("if it is newer than that, give the newer file with --vocabulary", None),
        ("describe it, or take :complete: off the example", "describe it"),
        ("the tables make it a Work (--no-builtin-subclasses leaves that out)", "the tables make it a Work"),
        (f"add one; or, {SKIP_ADVICE}", "add one"),
        (
            "give it with --context a=FILE",
            "choose a copy of it from your device, or put the context itself into the text",
        ),
    ],
)
def test_what_only_the_owner_of_the_site_can_do_is_left_out(hint, wanted):
    assert for_a_reader(hint) == wanted


@pytest.mark.parametrize(
    "hint", ['write it like "--05-01"', "did you mean rdf_old:type?", "add one, or remove it", "did you mean :a:b?"]
)
def test_a_hint_about_the_text_stays_whole(hint):
    assert for_a_reader(hint) == hint


@pytest.mark.parametrize(
    ("turtle", "options"),
    [
        ("ex:a schema:brandNewTerm 1 .", {}),
        ("ex:a dc:relation ex:elsewhere .", {"complete": True}),
        ("dc:title 'A' .", {}),
        ("ex:a dc:title 'A' ;\n    ...", {}),
        ("ex:a dc:relation/dc:title 'A' .", {}),
    ],
)
def test_the_editor_gives_no_advice_that_a_reader_cannot_take(answer, turtle, options):
    found = answer(EX + with_its_prefixes(turtle), **options)
    said = [f"{finding['message']} {finding['hint']}" for finding in found["findings"]]
    assert said
    assert list(filter(FOR_THE_OWNER.search, said + found["notChecked"])) == []

"""Messages are templates with arguments."""

import ast
import pickle

import pytest

from rdf_examples.findings import Audience, Message, addressed, advice, line_at, particular, placed
from rdf_examples.findings.messages import in_general
from tests.support import ROOT

HINT = Message(
    "move {name} to {line}{otherwise}",
    name=particular("ex:{a}\x1b", "a name"),
    line=line_at(7),
    otherwise=advice(", or set rdf_base", command=", or give --base"),
)


@pytest.mark.parametrize("hint", [HINT, pickle.loads(pickle.dumps(HINT))], ids=["as made", "from the cache"])
def test_a_message_keeps_its_parts_through_each_step(hint):
    hint = placed(hint, lambda offset: offset * 2)
    assert hint == "move ex:{a}\\x1b to line 14, or set rdf_base"
    assert in_general(addressed(hint, Audience.COMMAND)) == "move a name to line 14, or give --base"
    assert addressed(hint, Audience.READER) == "move ex:{a}\\x1b to line 14"


def test_a_plain_string_is_a_message():
    text = "run --force {now}"
    assert (in_general(text), addressed(text, Audience.READER), placed(text, int)) == (text, text, text)


def test_no_template_is_made_from_an_authors_text():
    """A brace in that text would be taken for an argument."""
    made = [
        f"{path}:{node.lineno}"
        for path in (ROOT / "_ext").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Message"
        if any(isinstance(part, ast.JoinedStr) for part in ast.walk(node.args[0]))
    ]
    assert made == []

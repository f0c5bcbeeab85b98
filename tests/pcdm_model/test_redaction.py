"""The HTML report redacts each argument of a message, and hides all that it would hide in the finished text."""

import pytest

from pcdm_model.audit.html_report.redaction import Redactor
from pcdm_model.platforms.hyrax import DEPOSITOR
from rdf_examples import Graph, Literal, Message, particular

REDACTOR = Redactor(Graph([("http://example.org/w", DEPOSITOR, Literal("valid"))]), ["/srv/private/export"])


def test_a_login_is_left_out_of_the_arguments_and_not_out_of_the_template():
    message = Message("{value} is not a valid date", value=particular('"ask valid"', "a value"))
    assert REDACTOR.text(message) == '"ask [left out]" is not a valid date'


def test_a_plain_string_is_one_argument():
    message = '"Secret" of wren@example.org in /srv/private/export/a.ttl is valid {x}\u200b'
    assert REDACTOR.text(message) == '"Secret" of [left out] in export/a.ttl is [left out] {x}\\u200b'


@pytest.mark.parametrize(
    "message",
    [
        Message('the title "{title}" is wrong', title="Secret…"),
        Message("{inner} then {last}", inner=Message("{start} Secret…", start='"a'), last='b"'),
        Message("ask {user}@{host}", user="Secret", host="example.org"),
        Message("ask {user}@example.org", user="Secret"),
        Message("ask {start}{end}", start="Secret", end="@example.org"),
        Message("see {folder}/{name}", folder="/srv/private", name="export"),
        Message("ask {people}", people=["Secret@example.org"]),
    ],
)
def test_a_value_that_runs_across_arguments_is_still_left_out(message):
    shown = REDACTOR.text(message)
    assert shown == REDACTOR.text(str(message))
    assert [word for word in ("Secret", "private") if word in shown] == []

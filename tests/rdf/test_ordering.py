"""The order of literals, by XSD's rules."""

from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rdf_examples.rdf.iris import XSD
from rdf_examples.rdf.ordering import compare
from rdf_examples.rdf.triples import Literal

ORDERS = """
-0500 gYear < -0100 gYear
-0001-12-31 date < 0000-01-01 date
9999 gYear < 10000 gYear
1902-03 gYearMonth < 1902-11 gYearMonth
--02-29 gMonthDay < --03-01 gMonthDay
1902 gYear ? 1903-01-01 date
2000-01-01T12:00:00+02:00 dateTime = 2000-01-01T10:00:00Z dateTimeStamp
2000-01-01T24:00:00 dateTime = 2000-01-02T00:00:00 dateTime
2000-01-01T12:00:00 dateTime ? 2000-01-02T02:00:00Z dateTime
2000-01-01T12:00:00 dateTime < 2000-01-02T02:00:01Z dateTime
1900-05:00 gYear > 1900Z gYear
23:00:00 time > 24:00:00 time
P3D duration < P1Y duration
P30D duration ? P1M duration
P12M yearMonthDuration = P1Y duration
-PT1S dayTimeDuration < PT0S duration
NaN double ? NaN double
-INF float < 1 integer
0.1 decimal = 0.1e0 double
0.1 float > 0.1 double
9007199254740993 integer > 9007199254740992 long
false boolean < 1 boolean
B string < a token
1 string ? 1 integer
x integer ? 1 integer
"""


@pytest.mark.parametrize("row", ORDERS.strip().split("\n"))
def test_order(row):
    text, kind, sign, other_text, other_kind = row.split()
    one, other = Literal(text, XSD + kind), Literal(other_text, XSD + other_kind)
    expected = {"<": -1, "=": 0, ">": 1}.get(sign)
    assert (compare(one, other), compare(other, one)) == (expected, expected and -expected)


@given(st.datetimes(), st.datetimes(max_value=datetime(9999, 1, 1)))
def test_where_python_has_the_dates_it_agrees(one, other):
    literals = (Literal(moment.isoformat(), XSD + "dateTime") for moment in (one, other))
    assert compare(*literals) == (one > other) - (one < other)

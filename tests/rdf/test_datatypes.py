import pytest

from rdf_examples.rdf.datatypes import why_ill_typed
from rdf_examples.rdf.iris import XSD

# Each datatype, with valid and invalid forms parted by "|".
FORMS = [
    ("boolean", "true|0", "True|yes| true|"),
    ("integer", "-0|+12|" + "9" * 5000, "1.0|1_000|\u0661|1 |"),
    ("byte", "-128|127", "128|-129"),
    ("unsignedLong", "18446744073709551615|-0", "18446744073709551616|-1"),
    ("positiveInteger", "1", "0"),
    ("negativeInteger", "-1", "0"),
    ("decimal", "1.|.5|-1", "1e3|.|1,5"),
    ("double", "INF|+INF|NaN|1e3|1.", "inf|-NaN|1e"),
    ("date", "2000-02-29|0000-02-29|-0300-01-01|12020-01-01+14:00", "1900-02-29|2020-04-31|2020-1-1|20200101"),
    (
        "dateTime",
        "2020-03-04T24:00:00|2020-03-04T05:06:07.5Z",
        "2020-03-04T24:00:01|2020-03-04T05:06|2020-03-04T05:06:60",
    ),
    ("dateTimeStamp", "2020-03-04T05:06:07Z", "2020-03-04T05:06:07"),
    ("time", "05:06:07-05:00", "5:06:07|05:06:07+15:00"),
    ("gYear", "0001|1902Z", "902|01902"),
    ("gMonthDay", "--02-29", "--02-30"),
    ("duration", "P1Y|-PT0.5S|P1DT2H", "P|PT|P1DT|P1S|P1.5Y|00:12:30"),
    ("dayTimeDuration", "P1D", "P1M"),
    ("hexBinary", "|0fB7", "0FB|0G"),
    ("base64Binary", "|dGVh|dA==|dGU=|dG Vh", "dGV|dB==|dGVh "),
    ("language", "en|de-CH-1901", "en_GB|"),
    ("NCName", "é-1", "a:b|1a"),
    ("token", "a b|", "a  b| a"),
]


@pytest.mark.parametrize(("name", "valid", "invalid"), FORMS, ids=[form[0] for form in FORMS])
def test_lexical_space(name, valid, invalid):
    assert [text for text in valid.split("|") if why_ill_typed(text, XSD + name)] == []
    assert [text for text in invalid.split("|") if not why_ill_typed(text, XSD + name)] == []

"""A slip in the scheme of a web address."""

import pytest

from tests.cli.test_fix import fixed
from tests.project.test_fast_paths import both_ways
from tests.support import EX, findings

SLIPS = {
    "http://": "htttp:// htp:// ttp:// htt:// htpp:// hhtp:// htpt:// hhtttp:// HTTTP:// http:/ http: http:/// http// "
    "htp// http;// http::// htp:/ http://http:// http://http// https://http:// htp://http:// http://http://http://",
    "https://": "hhtps:// htps:// httsp:// htts:// httpss:// ttps:// https:/ https:/// http://https:// https://https:/",
}
SOUND = (
    "ftp://a.test/ ftps://a.test/ sftp://a.test/ tftp://a.test/ shttp://a.test/ httpu://a.test/ hxxp://a.test/ "
    "hdfs://a.test/ ssh://a.test/ sips:a.test pts://a.test/ git+https://a.test/ file:///a file:/a tag:a.test,2020:b "
    "HTTP://a.test/ http://http.test/ http://http:8080/ http://http/a http://[::1]/ http:Request http:// "
    "https://archive.test/2020/http://a.test/ jar:http://a.test/b.jar!/ view-source:http://a.test/ tps/a http/a.b"
)
PLACES = [
    "<{}example.org/atlas> ex:p 1 .",
    "ex:a <{}example.org/p> 1 .",
    "ex:a ex:p ex:b, <{}example.org/atlas> .",
    'ex:a ex:p "1"^^<{}example.org/type> .',
    "@prefix x: <{}example.org/x/> . x:a ex:p x:b .",
    "@prefix unused: <{}example.org/x/> . ex:a ex:p 1 .",
    "BASE <{}example.org/> <a> ex:p 1 .",
]


@pytest.mark.parametrize(("slip", "right"), [(slip, right) for right, some in SLIPS.items() for slip in some.split()])
def test_a_slip_is_found_and_fixed(project, slip, right):
    text = EX + PLACES[0]
    [finding] = findings(text.format(slip))
    assert (finding.code, finding.hint) == ("missing-scheme", f"write <{right}example.org/atlas>")
    assert fixed(project, "a.ttl", text.format(slip)).decode() == text.format(right)


@pytest.mark.parametrize("iri", SOUND.split())
def test_no_false_alarm(iri):
    assert findings(f"{EX}ex:a ex:p <{iri}> .") == []


@pytest.mark.parametrize("slip", ["htttp://", "http:/", "http:///", "http://http://"])
@pytest.mark.parametrize("place", PLACES)
def test_once_in_each_place_and_in_a_large_file_too(tmp_path, monkeypatch, place, slip):
    (tmp_path / "a.ttl").write_text(EX + place.format(slip))
    assert [report[3] for report in both_ways(monkeypatch, tmp_path).reports] == ["missing-scheme"]


@pytest.mark.parametrize("slip", ["htttp://", "hhtps://", "http://http://"])
def test_a_term_of_a_known_vocabulary_ends_up_right(project, slip):
    text = EX + "ex:a <{0}purl.org/dc/terms/title> 'a' .\nex:b <{0}purl.org/dc/terms/title> 'b' .\n"
    assert fixed(project, "a.ttl", text.format(slip)).decode() == text.format("http://")

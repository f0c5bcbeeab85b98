"""A table in a site: its page, its published shapes, the editor's copy, and rebuilds."""

import io
import pickle
from zipfile import ZipFile

from rdf_examples.analysis.criteria import Criteria
from rdf_examples.editor.bundle import bundle
from rdf_examples.editor.session import SETTINGS
from tests.support import analyser, check, rst, with_its_prefixes

NOTE = '<b>bold</b> *a* `b` \\ " ] . ex:a ex:b """'
QUOTED = NOTE.replace('"', '""')
TABLE = f'''\
shapeID,shapeLabel,target,propertyID,propertyLabel,mandatory,note,owner
Map,Sheet map,bibo:Map,dcterms:title,Title,%s,"{QUOTED}",kept private
'''
IMPORTER = "<> <http://www.w3.org/2002/07/owl#imports> <maps.csv> .\n"
CHART = with_its_prefixes("ex:chart a bibo:Map .")


def test_a_site_prints_publishes_and_follows_a_table(project):
    project.configure(rdf_shapes=["rules.ttl"])
    project.write("rules.ttl", IMPORTER)
    project.write("maps.csv", TABLE % "no")
    project.write("index.rst", rst(CHART) + "\n.. rdf-properties:: Map\n")
    built = project.build()
    assert built.status == 0, built.log
    assert NOTE in built.page().get_text()
    assert "Sheet map" in built.page().get_text()
    project.edit("maps.csv", TABLE % "yes")
    built = project.build()
    assert [code for *_, code in built.reports] == ["shape"]
    published = built.out / "_rdf/shapes.ttl"
    assert str(project.folder) not in published.read_text()
    ran = check(project.write("chart.ttl", CHART), "--shapes", published)
    assert [code for *_, code in ran.reports] == ["shape"]


def test_the_editor_gets_the_shapes_and_no_unused_column(tmp_path):
    (tmp_path / "maps.csv").write_text(TABLE % "yes")
    packed = ZipFile(io.BytesIO(bundle(analyser(tmp_path, shapes=["maps.csv"]).criteria))).read(SETTINGS)
    assert b"kept private" not in packed
    assert str(tmp_path).encode() not in packed
    assert list(Criteria(pickle.loads(packed).settings).rulebook.rules) == ["Map-title"]

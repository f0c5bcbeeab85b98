"""Data and arguments for the tests of `pcdm-model store`."""

from pcdm_model.cli import main
from tests.support import ROOT, run_command, with_its_prefixes

MEDIA = ROOT / "examples/site/media"
FILES = "https://files.example.org/"
ACL = "@prefix acl: <http://www.w3.org/ns/auth/acl#> .\n"
SHELF = 'ex:shelf a pcdm:Collection ; dc:title "Shelf" .\n'


def work(name):
    """A Work of one page on the shelf. Its bytes are in the file NAME.png."""
    return f"""
        ex:{name} a pcdmworks:Work ; dc:title "{name}" ; dc:rights "r" ; dc:format "f" ; dc:type "t" ;
            dc:publisher "p" ; pcdm:hasMember ex:{name}Page .
        ex:shelf pcdm:hasMember ex:{name} .
        ex:{name}Page a pcdmworks:FileSet ; rdfs:label "Front" ; pcdm:hasFile <{FILES}{name}.png> .
        <{FILES}{name}.png> a pcdm:File, ldp:NonRDFSource, pcdmuse:ServiceFile ;
            ebucore:hasMimeType "image/png" ; ebucore:width 40 ; ebucore:height 60 .
    """


def rule(target, more="", agent='acl:agent "archivist"'):
    return f"[] a acl:Authorization ; acl:accessTo {target} ; {agent} ; acl:mode acl:Read ; {more} .\n"


def write_data(folder, text, names=("one", "two")):
    """Write the data and its files. Return the arguments of `store`, without --to."""
    (folder / "data.ttl").write_text(ACL + with_its_prefixes(SHELF + text), encoding="utf-8")
    for name in names:
        (folder / f"{name}.png").write_bytes(name.encode())
    return [str(folder / "data.ttl"), "--files", f"{FILES}={folder}"]


def store(*arguments):
    return run_command("store", *arguments, main=main)

"""Store seeded trees of resources with WebAC rules, and compare our reading of the rules with Fedora's answers."""

import random
from datetime import UTC, datetime

import pytest

from pcdm_model.exports import Export
from pcdm_model.model.access import Access
from pcdm_model.model.repository import Repository
from rdf_examples import Loaded
from tests.fedora.stored_examples import Client, n_triples

pytestmark = pytest.mark.fedora
OWN_CLASSES = ["<http://example.org/Open>", "<http://example.org/Campus>"]
SERVER_CLASSES = ["ldp:NonRDFSource", "ldp:Container", "ldp:BasicContainer", "ldp:RDFSource", "ldp:Resource"] + [
    f"<http://fedora.info/definitions/v4/repository#{name}>" for name in ("Resource", "Container", "Binary")
]
VCARD = "http://www.w3.org/2006/vcard/ns#"


def rule(chance, number, holder, tree, group):
    who = chance.choice(
        [
            *["acl:agentClass foaf:Agent"] * 7,
            "acl:agentClass acl:AuthenticatedAgent",
            "acl:agent foaf:Agent",
            'acl:agent "reader"',
            "acl:agentGroup foaf:Agent",
            f"acl:agentGroup <{group}>",
        ]
    )
    modes = chance.choice(["acl:Read"] * 5 + ["acl:Read, acl:Write", "acl:Write", "acl:Control"])
    inside = [address for address in tree if address.startswith(holder)]
    targets = [f"acl:accessTo <{holder}>", f"acl:accessTo <{chance.choice(inside)}>", ""]
    targets += [f"acl:accessToClass {chance.choice(classes)}" for classes in (OWN_CLASSES, OWN_CLASSES, SERVER_CLASSES)]
    default = chance.choice([f"acl:default <{holder}>", f"acl:default <{holder}>", ""])
    parts = ["a acl:Authorization", who, f"acl:mode {modes}", chance.choice(targets), default]
    return f"<#rule{number}> {' ; '.join(filter(None, parts))} .\n"


def store_tree(admin, chance, group):
    """Return the addresses. All ACLs are in place before anyone else asks, since Fedora caches its decisions."""
    containers, tree = [admin.root], []
    for number in range(12):
        address = f"{chance.choice(containers[-4:])}/r{number}"
        types = ", ".join(["pcdm:Object", *(name for name in OWN_CLASSES if chance.random() < 0.3)])
        if chance.random() < 0.3:
            admin.put_bytes(address).raise_for_status()
            admin.patch(f"{address}/fcr:metadata", f"INSERT DATA {{ <{address}> a {types} }}").raise_for_status()
        else:
            admin.put(address.removeprefix(f"{admin.root}/"), f"<> a {types} .").raise_for_status()
            containers.append(address)
        tree.append(address)
    for holder in (address for address in tree if chance.random() < 0.45):
        rules = "".join(rule(chance, number, holder, tree, group) for number in range(chance.randint(0, 3)))
        admin.put(f"{holder.removeprefix(f'{admin.root}/')}/fcr:acl", rules).raise_for_status()
    return tree


@pytest.fixture(scope="module")
def forest(fedora):
    """The administrator's client, and the status that the public gets for each resource."""
    admin = Client(fedora.session(), fedora.new_root())
    members = f'<> a <{VCARD}Group> ; <{VCARD}hasMember> "reader", foaf:Agent .'
    admin.put("group", members).raise_for_status()
    addresses = []
    for seed in range(30):
        admin.put(f"tree{seed}").raise_for_status()
        tree = Client(admin.session, f"{admin.root}/tree{seed}")
        addresses += store_tree(tree, random.Random(seed), f"{admin.root}/group")
    # Chance alone would seldom try each of the server's own classes on both kinds of resource.
    for number, name in enumerate(SERVER_CLASSES):
        admin.put(f"container{number}").raise_for_status()
        admin.put_bytes(f"binary{number}").raise_for_status()
        for path in (f"container{number}", f"binary{number}"):
            grant = f"acl:agentClass foaf:Agent ; acl:mode acl:Read ; acl:accessToClass {name}"
            admin.put(f"{path}/fcr:acl", f"<#rule> a acl:Authorization ; {grant} .").raise_for_status()
            addresses.append(f"{admin.root}/{path}")
    public = Client(fedora.session(None), admin.root)
    return admin, {address: public.status(address) for address in addresses}


def our_statuses(paths, iris):
    with Export(Loaded()) as export:
        export.read([str(path) for path in paths])
        access = Access(Repository(export.data), datetime.now(UTC))
        return [403 if access.restriction(iri) else 200 for iri in iris]


def test_both_answers_are_common(forest):
    statuses = list(forest[1].values())
    assert set(statuses) == {200, 403}
    assert min(statuses.count(200), statuses.count(403)) > len(statuses) / 4


def test_we_agree_with_fedora_on_what_it_serves_as_rdf(fedora, forest, tmp_path):
    admin, expected = forest
    (tmp_path / "export.nt").write_text(n_triples(admin.read_all() | admin.read(f"{fedora.url}/")))
    assert dict(zip(expected, our_statuses([tmp_path / "export.nt"], expected), strict=True)) == expected


def test_we_agree_with_fedora_on_its_ocfl_folder(fedora, forest):
    _, expected = forest
    iris = [address.replace(fedora.url, "info:fedora") for address in expected]
    assert dict(zip(expected, our_statuses([fedora.ocfl_root], iris), strict=True)) == expected

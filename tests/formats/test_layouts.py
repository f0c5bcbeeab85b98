"""The hints go by layout. However sound Turtle is laid out, it has no finding, and is not taken for anything else."""

from random import Random

from rdf_examples.formats.turtle import parse
from rdf_examples.formats.turtle.parse import reference_triples
from rdf_examples.formats.turtle.recognise import other_than_statements
from tests.support import EX

BASE = "http://example.org/"
NAMES = [["ex:a"], ["<b>"], ["_:c"], ["[", "]"]]
LITERALS = [["1"], ['"x"@en'], ['"y"^^ex:t'], ["true"]]
SPACES = [" ", " ", " ", "\n", "\n    ", "\n        ", "\n\n"]


def several(random, make, mark=None):
    parts = [make() for _ in range(random.randint(1, 3))]
    return [token for part in parts for token in (mark, *part)][1:] if mark else [t for part in parts for t in part]


def properties(random, depth):
    def one():
        return [random.choice(["a", "ex:p", "<q>"]), *several(random, lambda: term(random, depth, LITERALS), ",")]

    return several(random, one, ";") + [";"] * random.randint(0, 1)


def term(random, depth, literals=()):
    kind = random.random() if depth < 2 else 1
    if kind < 0.15:
        return ["[", *properties(random, depth + 1), "]"]
    if kind < 0.25:
        return ["(", *several(random, lambda: term(random, depth + 1, LITERALS)), ")"]
    return random.choice([*NAMES, *literals])


def test_no_layout_gives_a_finding():
    random = Random(0)
    for _ in range(1500):
        tokens = several(random, lambda: [*term(random, 1), *properties(random, 0), "."])
        text = EX + "".join(token + random.choice(SPACES) for token in tokens)
        document = parse(text, BASE, may_be_sketch=True)
        assert (document.faults, document.is_sketch, other_than_statements(text)) == ([], False, None), text
        assert len(document.statements) == len(list(reference_triples(text, BASE))), text

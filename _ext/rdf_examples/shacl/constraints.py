"""The constraints of SHACL Core, each compiled into a function once for each shape and data graph."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import Protocol

from ..rdf.datatypes import why_ill_typed
from ..rdf.iris import SH
from ..rdf.ordering import compare
from ..rdf.triples import Literal, Term, is_blank
from .data_graph import Data
from .patterns import TooSlow, compiled
from .results import FAIL, OPEN, PASS, Evidence, Remark, Undecided
from .shape import NODE_KINDS, Shape, Shapes, number

# A test of one value.
Test = Callable[[Term], int]
# A test of a focus node, all its values, and whether there may be more of those.
SetTest = Callable[[Term, Collection[Term], bool], Sequence[Remark]]

ORDERS = {
    "minInclusive": (0, 1),
    "minExclusive": (1,),
    "maxInclusive": (-1, 0),
    "maxExclusive": (-1,),
    "lessThan": (-1,),
    "lessThanOrEquals": (-1, 0),
}
_PATH, _PROPERTY, _QUALIFIER = SH + "path", SH + "property", SH + "qualifiedValueShape"
_NOTHING = Evidence()
_FAILS: Sequence[Remark] = ((FAIL, None, _NOTHING),)
IS_OPEN: Sequence[Remark] = ((OPEN, None, _NOTHING),)


class Judge(Protocol):
    data: Data
    shapes: Shapes

    def test_for(self, inner: Term, outer: Shape) -> Test: ...


def value_test(judge: Judge, shape: Shape, name: str, parameter: Term) -> Test | None:
    """Return the test for one value, or None if the constraint is about all the values together."""
    data = judge.data
    if name in ("property", "node"):
        return judge.test_for(parameter, shape)
    if name == "not":
        inner = judge.test_for(parameter, shape)
        return lambda value: PASS - inner(value)
    if name in ("and", "or", "xone"):
        members = [judge.test_for(item, shape) for item in shape.items(parameter)]
        return _exactly_one(members) if name == "xone" else _combined(members, FAIL if name == "and" else PASS)
    if name == "class":
        kind = str(parameter)
        return lambda value: PASS if data.is_a(value, kind) else OPEN if data.is_open(value) else FAIL
    holds = _term_test(shape, name, parameter)
    if holds and name == "pattern" and (stems := shape.stems):
        return lambda value: PASS if holds(value) and not data.vocabulary_lacking(value, stems) else FAIL
    return holds and (lambda value: PASS if holds(value) else FAIL)


def _combined(members: list[Test], decisive: int) -> Test:
    """Return a test that stops at the first `decisive` answer: FAIL for "and", and PASS for "or"."""

    def test(value: Term) -> int:
        verdict = PASS - decisive
        for member in members:
            if (answer := member(value)) == decisive:
                return decisive
            if answer == OPEN:
                verdict = OPEN
        return verdict

    return test


def _exactly_one(members: list[Test]) -> Test:
    def test(value: Term) -> int:
        answers = [member(value) for member in members]
        return FAIL if answers.count(PASS) > 1 else OPEN if OPEN in answers else max(answers, default=FAIL)

    return test


def _term_test(shape: Shape, name: str, parameter: Term) -> Callable[[Term], object] | None:
    """Return a test that needs only the term itself, and so also judges a resource that is only mentioned."""
    if name == "nodeKind":
        literal, blank, iri = (kind in NODE_KINDS[str(parameter)] for kind in ("Literal", "BlankNode", "IRI"))
        return lambda value: literal if isinstance(value, Literal) else blank if value.startswith("_:") else iri
    if name == "datatype":
        return lambda value: (
            isinstance(value, Literal) and value.datatype == parameter and not why_ill_typed(value.text, value.datatype)
        )
    if name == "in":
        return set(shape.items(parameter)).__contains__
    if name in ORDERS and name.endswith("clusive"):
        return lambda value: compare(value, parameter) in ORDERS[name]
    if name == "minLength":
        return lambda value: not is_blank(value) and len(_text(value)) >= number(parameter)
    if name == "maxLength":
        return lambda value: not is_blank(value) and len(_text(value)) <= number(parameter)
    if name == "pattern":
        return _pattern_test(shape, parameter)
    if name == "languageIn":
        ranges = tuple(f"{_text(item).lower()}-" if _text(item) != "*" else "" for item in shape.items(parameter))
        return lambda value: isinstance(value, Literal) and value.language and f"{value.language}-".startswith(ranges)
    return None


def _pattern_test(shape: Shape, parameter: Term) -> Callable[[Term], bool]:
    search = compiled(_text(parameter), _text(shape.value("flags") or "")).search

    def test(value: Term) -> bool:
        try:
            return not is_blank(value) and search(_text(value))
        except TooSlow:
            reason = "this pattern takes too long, so it was stopped"
            raise Undecided((shape.node, SH + "pattern", parameter), reason) from None

    return test


def _text(term: Term) -> str:
    return term.text if isinstance(term, Literal) else term


def set_test(judge: Judge, shape: Shape, name: str, parameter: Term) -> SetTest:
    """Return the test for all the values together. If there may be more, a count that could change is OPEN."""
    if name == "minCount":
        least = number(parameter)
        return lambda focus, values, partial: () if len(values) >= least else IS_OPEN if partial else _FAILS
    if name == "maxCount":
        most = number(parameter)
        return lambda focus, values, partial: _FAILS if len(values) > most else IS_OPEN if partial else ()
    if name == "hasValue":
        return lambda focus, values, partial: () if parameter in values else IS_OPEN if partial else _FAILS
    if name == "uniqueLang":
        return _unique_languages
    if name == "closed":
        return _closed(judge, shape)
    if name.startswith("qualified"):
        return _qualified(judge, shape, number(parameter), is_minimum=name == "qualifiedMinCount")
    return _pair(judge.data, name, str(parameter))


def _unique_languages(focus: Term, values: Collection[Term], partial: bool) -> Sequence[Remark]:
    by_language: dict[str, list[Term]] = {}
    for value in values:
        if isinstance(value, Literal) and value.language:
            by_language.setdefault(value.language, []).append(value)
    failures = [(FAIL, None, Evidence(other=same[1])) for same in by_language.values() if len(same) > 1]
    return failures or (IS_OPEN if partial else ())


def _closed(judge: Judge, shape: Shape) -> SetTest:
    data, graph = judge.data, shape.graph
    paths = (graph.value(child, _PATH) for child in graph.objects(shape.node, _PROPERTY))
    allowed = {*paths, *shape.items(shape.value("ignoredProperties"))}

    def test(focus: Term, values: Collection[Term], partial: bool) -> Sequence[Remark]:
        failures = [
            (FAIL, extra, Evidence(path=name, other=value))
            for value in values
            for name, extras in data.about.get(value, {}).items()
            if name not in allowed
            for extra in extras
        ]
        # A closed shape that allows nothing is the way to say "only mentioned", so a mention meets it.
        return failures or (IS_OPEN if partial or (allowed and any(map(data.is_open, values))) else ())

    return test


def _qualified(judge: Judge, shape: Shape, bound: int, *, is_minimum: bool) -> SetTest:
    qualifies = qualifier(judge, shape)
    enough = bound if is_minimum else bound + 1

    def test(focus: Term, values: Collection[Term], partial: bool) -> Sequence[Remark]:
        sure = possible = 0
        for value in values:
            if sure >= enough:
                break
            answer = qualifies(value)
            sure, possible = sure + (answer == PASS), possible + (answer != FAIL)
        if sure < enough and (partial or possible >= enough):
            return IS_OPEN
        return () if (sure >= enough) == is_minimum else _FAILS

    return test


def qualifier(judge: Judge, shape: Shape) -> Test:
    graph, own = shape.graph, shape.value("qualifiedValueShape") or ""
    conforms = judge.test_for(own, shape)
    if not shape.is_on("qualifiedValueShapesDisjoint"):
        return conforms
    siblings = (child for parent in graph.subjects(_PROPERTY, shape.node) for child in graph.objects(parent, _PROPERTY))
    others = {other for sibling in siblings for other in graph.objects(sibling, _QUALIFIER)} - {own}
    is_another = _combined([judge.test_for(other, shape) for other in others if other in judge.shapes], PASS)
    return lambda value: min(conforms(value), PASS - is_another(value))


def _pair(data: Data, name: str, predicate: str) -> SetTest:
    def test(focus: Term, values: Collection[Term], partial: bool) -> Sequence[Remark]:
        others, has_more = data.objects(focus, predicate), data.is_open(focus)
        if name == "disjoint":
            failures = [(FAIL, value, _NOTHING) for value in others if value in values]
        elif name == "equals":
            failures = [(FAIL, value, _NOTHING) for value in values if value not in others and not has_more]
            failures += [
                (FAIL, value, Evidence(other=value)) for value in others if value not in values and not partial
            ]
        else:
            pairs = ((value, other) for value in values for other in others)
            failures = [(FAIL, a, Evidence(other=b)) for a, b in pairs if compare(a, b) not in ORDERS[name]]
        return failures or (IS_OPEN if partial or has_more else ())

    return test

"""Read a profile's rows, and turn them into property shapes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ..findings import Message
from ..formats.tables.cells import Cell
from ..formats.tables.table import VALUE_COLUMNS, Row
from ..formats.turtle import Role
from ..rdf.iris import RDF_TYPE, RDFS, XSD_STRING
from ..shacl.table_terms import FIELD
from .constraints import BOUNDS, constraint, type_of
from .fields import Field, counted, joint_counts, sharers, spelt
from .terms import TermReader, words_of
from .writing import Blank, Pair, Written, any_of, in_each_language, string

# A spreadsheet writes TRUE and FALSE in its own language.
_BOOLEANS = dict.fromkeys(("true", "t", "yes", "y", "1", "wahr", "vrai", "waar", "verdadero", "vero"), True)
_BOOLEANS |= dict.fromkeys(("false", "f", "no", "n", "0", "falsch", "faux", "onwaar", "falso"), False)
_SEVERITIES = {"violation": "", "error": "", "warning": "sh:Warning", "info": "sh:Info", "note": "sh:Info"}
_KINDS = {"iri": "IRI", "uri": "IRI", "literal": "Literal"} | dict.fromkeys(("bnode", "blanknode"), "BlankNode")


@dataclass(eq=False)
class Template:
    """A statement template, which is DCTAP's term for a row."""

    row: Row
    # Alternative properties. Empty if any of them is faulty.
    properties: list[Written]
    is_mandatory: bool
    is_single: bool
    severity: list[Pair]
    # What each value must be.
    values: list[Pair]
    # For a row that gives the shape's class: the alternatives.
    classes: list[Written] | None

    @property
    def counts(self) -> tuple[int, int | None]:
        """The least and the most values that the row allows."""
        least, most = self.row.get("minCount"), self.row.get("maxCount")
        stated_most = int(most.text) if most else None
        return int(least.text) if least else int(self.is_mandatory), 1 if self.is_single else stated_most

    @property
    def limits_values(self) -> bool:
        return any(name in self.row for name in (*VALUE_COLUMNS, "range"))


def read_row(row: Row, terms: TermReader, shapes_in: Callable[[Cell], list[Written]]) -> Template:
    def flag(name: str) -> bool | None:
        return terms.choice(row[name], _BOOLEANS, "yes or no, TRUE or FALSE, or 1 or 0") if name in row else None

    cell = row["propertyID"]
    properties = [terms.own("rdf", "type")] if cell.text == "a" else terms.all_of(cell, Role.PREDICATE)
    level = terms.choice(row["severity"], _SEVERITIES, "Violation, Warning or Info") if "severity" in row else None
    severity = [Pair("sh:severity", Written(level, row["severity"]))] if level else []
    template = Template(row, properties, flag("mandatory") is True, flag("repeatable") is False, severity, [], None)
    is_of_type = [item.iri for item in properties] == [RDF_TYPE] and type_of(row) in ("", "picklist")
    if is_of_type and "valueConstraint" in row and "valueShape" not in row:
        _kinds(row, terms)
        template.classes = terms.all_of(row["valueConstraint"], Role.CLASS)
    else:
        template.values = _values(row, terms, shapes_in)
    return template


def _kinds(row: Row, terms: TermReader) -> set[str]:
    if not (cell := row.get("valueNodeType")):
        return set()
    words = words_of(cell._replace(text=cell.text.replace("/", " ").replace("lank node", "lanknode")))
    kinds = {terms.choice(cell, _KINDS, "IRI, literal or bnode", word) for word in words}
    return set() if None in kinds else set(filter(None, kinds))


def _node_kind(kinds: set[str], row: Row) -> list[Pair]:
    name = "sh:" + "Or".join(sorted(kinds))
    return [Pair("sh:nodeKind", Written(name, row.get("valueNodeType")))] if 0 < len(kinds) < 3 else []


def _values(row: Row, terms: TermReader, shapes_in: Callable[[Cell], list[Written]]) -> list[Pair]:
    kinds, type = _kinds(row, terms), type_of(row)
    datatypes = terms.all_of(row["valueDataType"], Role.DATATYPE) if "valueDataType" in row else []
    shapes = shapes_in(row["valueShape"]) if "valueShape" in row else []
    if datatypes and kinds and "Literal" not in kinds:
        template = "only a literal has a datatype, and the valueNodeType is {kind}"
        message: str = Message(template, kind=row["valueNodeType"].text)
        terms.fault(row["valueDataType"], message, "empty this cell, or allow a literal")
        datatypes = []
    if shapes and kinds == {"Literal"}:
        message = "a literal has no properties, so it cannot have a shape"
        terms.fault(row["valueShape"], message, "empty this cell, or make the valueNodeType IRI or bnode")
        shapes = []
    # DCMI's primer gives xsd:string to text with a language, which in RDF is never one.
    any_text = (RDFS + "Literal", XSD_STRING) if type == "languageTag" else (RDFS + "Literal",)
    if any(item.iri in any_text for item in datatypes):
        kinds, datatypes = kinds or {"Literal"}, []
    of_literals = any_of([[Pair("sh:datatype", item)] for item in datatypes])
    of_resources = any_of([[Pair("sh:node", item)] for item in shapes])
    limit = constraint(row, kinds, datatypes, terms)
    if not kinds and datatypes and shapes:
        kinds = set(_KINDS.values())
    elif not kinds and limit and type == "IRIstem" and not datatypes:
        kinds = {"IRI"}
    if "Literal" not in kinds or len(kinds) == 1:
        return [*([] if datatypes else _node_kind(kinds, row)), *of_literals, *of_resources, *limit]
    # Where a value may be a literal or a resource, each is held only to what it can meet.
    of_both = limit if type in ("", "picklist", "pattern") else []
    if not of_both:
        (of_resources if type == "IRIstem" else of_literals).extend(limit)
    if not of_literals and not of_resources:
        return [*_node_kind(kinds, row), *of_both]
    literal = of_literals if datatypes else [*_node_kind({"Literal"}, row), *of_literals]
    return [*any_of([[*_node_kind(kinds - {"Literal"}, row), *of_resources], literal]), *of_both]


def property_shapes(templates: Sequence[Template]) -> Iterator[Pair]:
    """Yield a shape's property shapes. Several rows for one property are alternatives, as in DCMI's cookbook."""
    by_property: dict[frozenset[str], list[Template]] = {}
    for template in templates:
        by_property.setdefault(_path_of(template), []).append(template)
    alternatives = {path: _alternatives(group) for path, group in by_property.items()}
    fields = {path: _Fields(groups) for path, group in by_property.items() if len(groups := _by_label(group)) > 1}
    for template in templates:
        row, path = template.row, _written_path(template)
        texts = (("sh:name", "propertyLabel"), ("sh:description", "note"))
        about = [Pair(predicate, text) for predicate, column in texts for text in in_each_language(row, column)]
        shared = fields.get(_path_of(template))
        demands = shared.demands(template) if shared else _demands(template, alternatives[_path_of(template)])
        yield Pair("sh:property", Blank([Pair("sh:path", path), *about, *demands, *template.severity]))
    # These come last, so that the rows' rules keep their ids.
    for shared in fields.values():
        yield from shared.joint_shapes()


def _written_path(template: Template) -> Written | Blank:
    first, *others = template.properties
    return Blank([Pair("sh:alternativePath", template.properties)]) if others else first


def _by_label(templates: Sequence[Template]) -> list[list[Template]]:
    """Group one property's rows by label. A row with no label belongs to the row before it."""
    groups: dict[str, list[Template]] = {}
    label = ""
    for template in templates:
        cell = template.row.get("propertyLabel")
        label = cell.text if cell else label
        groups.setdefault(label, []).append(template)
    return [list(templates)] if "" in groups else list(groups.values())


class _Fields:
    """The rows of one property that has several labels. Each label is a field, with its own values and counts."""

    def __init__(self, groups: list[list[Template]]) -> None:
        self._first = groups[0][0]
        self._alternatives: dict[Template, list[list[Template]]] = {}
        self._fields: dict[Template, Field] = {}
        self._counted: list[Field] = []
        for group in groups:
            alternatives, label = _alternatives(group), group[0].row["propertyLabel"]
            # Rows that count the same values are one field, such as a row and its recommendation.
            by_values: dict[frozenset[str], Field] = {}
            for item in group:
                own = [rows for rows in alternatives if item in rows] or alternatives
                fit = any_of(list(map(_together, own))) if all(map(_together, own)) else []
                field = by_values.setdefault(spelt(fit), Field(label, (own[0][0] if len(own) == 1 else item).row, fit))
                field.limit(*item.counts, item.severity)
                self._alternatives[item], self._fields[item] = alternatives, field
            # A further row with no count only says what its field's values may be.
            first, *others = by_values.values()
            self._counted += [first, *(it for it in others if it.least or it.most is not None)]

    def demands(self, template: Template) -> list[Pair]:
        field, (least, most) = self._fields[template], template.counts
        counts = counted(field.fit, least, None if sharers(field, self._counted) else most, field.label)
        allowed = {spelt(other.fit): other.fit for other in self._fields.values()}
        # Each value must fit some field, unless a field takes any value.
        values = any_of(list(allowed.values())) if template is self._first and all(allowed) else []
        return [*values, *counts, self._as_printed(field, _demands(template, self._alternatives[template]))]

    def joint_shapes(self) -> Iterator[Pair]:
        for field, pairs in joint_counts(self._counted):
            path = Pair("sh:path", _written_path(self._template_of(field)))
            yield Pair("sh:property", Blank([path, *pairs, self._as_printed(field, [])]))

    def _template_of(self, field: Field) -> Template:
        return next(template for template, other in self._fields.items() if other is field)

    def _as_printed(self, field: Field, demands: list[Pair]) -> Pair:
        """Return the annotation that gives a field as the table does. It is printed, but never run."""
        path, name = _written_path(self._template_of(field)), string(field.label.text, field.label)
        pairs = [Pair("a", Written("sh:PropertyShape")), Pair("sh:path", path), Pair("sh:name", name), *demands]
        return Pair(f"<{FIELD}>", Blank(pairs))


def _path_of(template: Template) -> frozenset[str]:
    return frozenset(item.iri for item in template.properties)


def _alternatives(templates: Sequence[Template]) -> list[list[Template]]:
    """Group one property's rows into alternatives. The rows of one alternative all apply."""
    found: list[list[Template]] = []
    for template in templates:
        if template.limits_values:
            if found and all(_narrows(template, other) for other in found[-1]):
                found[-1].append(template)
            else:
                found.append([template])
    return found


def _narrows(one: Template, other: Template) -> bool:
    """Tell whether two rows apply together. A row holds one constraint, so a minimum and a maximum take two rows."""
    types = {type_of(one.row), type_of(other.row)}
    shared = one.row.keys() & other.row.keys() & {"valueNodeType", "valueDataType", "valueShape"}
    agree = all(one.row[name].text.lower() == other.row[name].text.lower() for name in shared)
    return agree and len(types) == 2 and not types.isdisjoint(BOUNDS)


def _together(templates: Sequence[Template]) -> list[Pair]:
    first, *others = templates
    pairs = list(first.values)
    for other in others:
        stated = {pair.predicate for pair in pairs}
        pairs += [pair for pair in other.values if pair.predicate not in stated]
    return pairs


def _counts(template: Template, least: str, most: str) -> list[Pair]:
    asked = ((least, "mandatory", template.is_mandatory), (most, "repeatable", template.is_single))
    return [Pair(predicate, Written("1", template.row[column])) for predicate, column, is_asked in asked if is_asked]


def _demands(template: Template, alternatives: list[list[Template]]) -> list[Pair]:
    own = next((rows for rows in alternatives if any(row is template for row in rows)), None)
    if len(alternatives) < 2 or not own:
        return [*_counts(template, "sh:minCount", "sh:maxCount"), *template.values]
    # A row's count is of the values that fit the row.
    counts = _counts(template, "sh:qualifiedMinCount", "sh:qualifiedMaxCount")
    pairs = [Pair("sh:qualifiedValueShape", Blank(_together(own))), *counts] if counts and _together(own) else []
    allowed = list(map(_together, alternatives))
    # An alternative that a fault has left empty allows anything.
    return [*any_of(allowed), *pairs] if template is alternatives[0][0] and all(allowed) else pairs

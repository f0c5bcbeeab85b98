"""`wrong-value`: text where a property takes a resource, or a resource where it takes only text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ..findings import Code, Edit, Fault, Message, Severity, clip, particular
from ..formats.turtle import Document, Statement
from ..formats.turtle.resolver import iri_problem
from ..formats.turtle.tokens import scan
from ..rdf.iris import RDF_TYPE, XSD, XSD_STRING
from ..rdf.triples import Literal
from ..rdf.well_known import WELL_KNOWN
from ..vocabularies import Accepts, Catalogue, Takes

_TAKES_A_RESOURCE = "{property} takes a resource, and {given}"
_ADDRESS = re.compile(r"((https?|ftp)://|(mailto|urn|info|tel):)\S+")


def check_values(document: Document, catalogue: Catalogue, meant: Mapping[str, str]) -> Iterator[Fault]:
    takes: dict[str, Takes | None] = {RDF_TYPE: Takes.RESOURCE}
    for predicate in document.predicates - {RDF_TYPE}:
        definition = catalogue.definition(meant.get(predicate, predicate))
        takes[predicate] = definition.takes if definition else None
    prefixes = document.prefixes
    for statement in document.statements:
        wanted, value = takes[statement.predicate], statement.object
        if wanted is Takes.RESOURCE and isinstance(value, Literal):
            namespace = catalogue.namespace_of(meant.get(statement.predicate, statement.predicate))
            accepts = catalogue.vocabulary(namespace).accepts if namespace else None
            if fault := _text_for_resource(statement, value, accepts, prefixes):
                yield fault
        # An empty [] is a common way to write "some value".
        elif wanted is Takes.TEXT and isinstance(value, str) and _is_meant_as_resource(document, statement):
            given = particular("this is a resource", "is given a resource")
            message = Message(
                "{property} takes text, and {given}", property=clip(statement.predicate_token.text), given=given
            )
            yield _fault(statement, message, "write the text in quotes, or use a property that links resources")


def _is_meant_as_resource(document: Document, statement: Statement) -> bool:
    return statement.object_token.kind != "[" or document.graph.describes(statement.object)


def _text_for_resource(
    statement: Statement, value: Literal, accepts: Accepts | None, prefixes: Mapping[str, str]
) -> Fault | None:
    token, verb = (
        statement.object_token,
        "rdf:type" if statement.predicate == RDF_TYPE else clip(statement.predicate_token.text),
    )
    is_plain = value.datatype == XSD_STRING and not value.explicit_datatype
    text = value.text
    address = text[1:-1] if text.startswith("<") and text.endswith(">") else text
    if _ADDRESS.fullmatch(address) and not iri_problem(address):
        # With a datatype it is a literal on purpose, as DCMI's dcterms:URI is.
        if accepts == Accepts.ANY_TEXT or (
            accepts and value.datatype in (XSD + "anyURI", WELL_KNOWN["dcterms"] + "URI")
        ):
            return None
        resource, is_sure = f"<{address}>", is_plain
    elif _is_prefixed_name(text, prefixes):
        resource, is_sure = text, is_plain and text.partition(":")[0] in prefixes
    elif statement.predicate == RDF_TYPE:
        literal = particular(f"the literal {clip(token.text)}", "a literal")
        return _fault(statement, Message("{literal} cannot be a type", literal=literal), "name a class, without quotes")
    elif accepts:
        return None
    else:
        given = particular(f"{clip(token.text)} is a literal", "is given a literal")
        message = Message(_TAKES_A_RESOURCE, property=verb, given=given)
        is_mailbox = re.fullmatch(r"[\w.+-]+@[\w.-]+", text)
        hint = f"write <mailto:{clip(text)}>" if is_mailbox else "name the resource, and give it this text as its label"
        return _fault(statement, message, hint, Severity.NOTE)
    fix = (Edit(token.start, token.end, resource),) if is_sure and "\n" not in token.text else ()
    given = particular(f"in quotes {clip(token.text)} is only text", "is given its name in quotes")
    message = Message(_TAKES_A_RESOURCE, property=verb, given=given)
    return _fault(statement, message, f"write {clip(resource, 200)}", fix=fix)


def _is_prefixed_name(text: str, prefixes: Mapping[str, str]) -> bool:
    prefix, _, local = text.partition(":")
    # A well-known prefix that is not declared may be a word or a scheme: "time:12", "geo:52".
    is_known = prefix in prefixes or (prefix in WELL_KNOWN and local[:1].isalpha())
    return bool(local) and is_known and [token[:2] for token in scan(text)] == [("name", text)]


def _fault(
    statement: Statement, message: str, hint: str, severity: Severity = Severity.WARNING, fix: tuple[Edit, ...] = ()
) -> Fault:
    token = statement.object_token
    return Fault(Code.WRONG_VALUE, message, token.start, token.end, hint, severity, resource=statement.subject, fix=fix)

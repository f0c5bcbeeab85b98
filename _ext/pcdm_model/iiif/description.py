"""A resource's description as the properties of a IIIF Manifest, Collection, Range or Canvas."""

import re
from itertools import filterfalse

from rdf_examples import Literal, Message

from ..model.dates import AS_DATE, date_of
from ..model.kinds import PcdmKind
from ..model.repository import Repository
from ..platforms import hyrax
from ..vocabulary import DC, DCTERMS, HAS_MEMBER, LABELS, NAV_DATE, PRESENTATION, RELATORS, WORKS, is_web_address
from .ids import as_uri
from .language_maps import label_map, value_map
from .media import Json, Media
from .personal_data import without_people

_EDM_RIGHTS = "http://www.europeana.eu/schemas/edm/rights"
_MUST_BE_SHOWN = PRESENTATION + "attributionLabel"
# Each in order of preference.
_RIGHTS = (_EDM_RIGHTS, DCTERMS + "license", DC + "rights", DCTERMS + "rights")
_SUMMARIES = (DCTERMS + "abstract", DCTERMS + "description", DC + "description")
_HOMEPAGES = ("http://xmlns.com/foaf/0.1/homepage", "http://www.europeana.eu/schemas/edm/isShownAt")
_SEE_ALSO = "http://www.w3.org/2000/01/rdf-schema#seeAlso"
# The relator for the institution that holds a thing.
_REPOSITORY = RELATORS + "rps"
# IIIF takes only these as `rights`. Any other goes in `metadata`.
_STATEMENT = re.compile(r"https?://(?:www\.)?rightsstatements\.org/(?:vocab|page|data)/([\w-]+/[0-9.]+)(?:[/?#]\S*)?")
_LICENCE = re.compile(r"https?://(?:www\.)?creativecommons\.org/((?:licenses|publicdomain)/[^\s?#]+)(?:[?#]\S*)?")
_ROLES = {
    "art": "Artist", "aut": "Author", "cmp": "Composer", "cre": "Creator", "ctg": "Cartographer", "edt": "Editor",
    "ill": "Illustrator", "ive": "Interviewee", "ivr": "Interviewer", "pbl": "Publisher", "pht": "Photographer",
    "prf": "Performer", "rps": "Repository", "trl": "Translator",
}  # fmt: skip
_DIRECTIONS = ("left-to-right", "right-to-left", "top-to-bottom", "bottom-to-top")
# The hints that each type may have. Those of one type exclude each other.
_BEHAVIOURS = {
    "Collection": ("multi-part", "paged", "continuous", "individuals"),
    "Manifest": ("paged", "continuous", "individuals"),
    "Canvas": ("non-paged", "facing-pages"),
}


def described(media: Media, iri: str, stem: str) -> Json:
    repository = media.repository
    stated = {
        predicate: values
        for predicate in sorted(repository.graph.properties(iri))
        if predicate.startswith((DC, DCTERMS, RELATORS, _EDM_RIGHTS))
        and not hyrax.is_bookkeeping(repository.graph, iri, predicate)
        and (values := _values(media, iri, predicate))
    }
    found: Json = {}
    stated.pop(next((predicate for predicate in LABELS if repository.literals(iri, predicate)), ""), None)
    if summary := next((predicate for predicate in _SUMMARIES if predicate in stated), None):
        found["summary"] = value_map(stated.pop(summary))
    for predicate in (predicate for predicate in _RIGHTS if predicate in stated):
        texts = sorted([*repository.graph.links(iri, predicate), *(value.text for value in stated[predicate])])
        if rights := found.get("rights") or next(filter(None, map(rights_iri, texts)), None):
            found["rights"] = rights
            stated[predicate] = [value for value in stated[predicate] if rights_iri(value.text) != rights]
    if statement := _values(media, iri, _MUST_BE_SHOWN):
        found["requiredStatement"] = {"label": {"en": ["Notice"]}, "value": value_map(statement)}
    found |= nav_date(repository, iri)
    if "navDate" not in found and repository.graph.objects(iri, NAV_DATE):
        template = "IIIF gives {name} no navDate, because it does not have exactly one full date"
        media.warn(iri, Message(template, name=media.context.name(iri)), AS_DATE)
    headings = {predicate: _heading(predicate) for predicate in stated}
    if DC + "publisher" in stated and _follows_guidelines(repository, iri):
        headings[RELATORS + "pbl"] = "Original publisher"
    metadata = [{"label": {"en": [headings[key]]}, "value": value_map(stated[key])} for key in stated if stated[key]]
    providers = _providers(repository, iri, stem)
    homepages = [
        {"id": as_uri(link), "type": "Text", "format": "text/html", "label": {"en": ["Home page"]}} | media.label(link)
        for link in _web_links(media, iri, *_HOMEPAGES)
    ]
    records = [_record(media, link) for link in _web_links(media, iri, _SEE_ALSO)]
    found = {"metadata": metadata, **found, "provider": providers, "homepage": homepages, "seeAlso": records}
    return {name: value for name, value in found.items() if value}


def _web_links(media: Media, iri: str, *predicates: str) -> list[str]:
    """Return the public web addresses that a resource links to. Hyrax stores them as text."""
    repository, found = media.repository, dict[str, None]()
    for predicate in predicates:
        texts = (value.text.strip() for value in repository.literals(iri, predicate))
        for link in (*_links(repository, iri, predicate), *filterfalse(repository.is_hidden, texts)):
            if is_web_address(link) and without_people(repository.graph, iri, Literal(link)):
                found[link] = None
            else:
                media.leave_out_value(iri, predicate, "it is not a public http(s) URL")
    return list(found)


def _record(media: Media, link: str) -> Json:
    media_type = media.repository.media_type(link)
    return {
        "id": as_uri(link),
        "type": "Dataset",
        **({"format": media_type} if media_type else {}),
        **media.label(link),
    }


def nav_date(repository: Repository, iri: str) -> Json:
    date = date_of(repository.graph, iri, NAV_DATE)
    return {"navDate": date.isoformat(timespec="seconds").replace("+00:00", "Z")} if date else {}


def _values(media: Media, iri: str, predicate: str) -> list[Literal]:
    repository = media.repository
    values = repository.literals(iri, predicate)
    for link in _links(repository, iri, predicate):
        values += repository.names(link) or ([] if link.startswith("_:") else [Literal(link)])
    kept = _without_personal_data(repository, iri, values)
    if kept != values:
        media.note_personal_data(iri, _heading(predicate).lower(), predicate)
    return kept


def _links(repository: Repository, iri: str, predicate: str) -> list[str]:
    """Return the linked resources that may be named. The title of a restricted resource is restricted too."""
    graph = repository.graph
    links = repository.sorted(graph.links(iri, predicate))
    return [link for link in links if not hyrax.is_administrative(graph, link) and not repository.is_hidden(link)]


def _without_personal_data(repository: Repository, iri: str, values: list[Literal]) -> list[Literal]:
    return [kept for value in values if (kept := without_people(repository.graph, iri, value))]


def _heading(predicate: str) -> str:
    name = re.split("[/#]", predicate)[-1]
    if predicate.startswith(RELATORS):
        return _ROLES.get(name, f"Contributor ({name})")
    return re.sub(r"(?=[A-Z])", " ", name).capitalize()


def rights_iri(text: str) -> str | None:
    """Return the http IRI of a licence or a rights statement, even from the address of its deed or its page."""
    if match := _STATEMENT.fullmatch(text):
        return f"http://rightsstatements.org/vocab/{match[1]}/"
    if match := _LICENCE.fullmatch(text):
        return "http://creativecommons.org/" + re.sub(r"/(deed|legalcode|rdf)\b.*", "", match[1]).rstrip("/") + "/"
    return None


def _follows_guidelines(repository: Repository, iri: str) -> bool:
    """Tell whether a resource follows the guidelines, in which the publisher is the institution.

    In other people's data, the publisher may be a printer of 1820.
    """
    works = repository.links.either_way(iri, HAS_MEMBER) if repository.kind(iri) == PcdmKind.COLLECTION else [iri]
    is_typed = any(repository.context.is_a(work, WORKS + "Work") for work in works)
    return is_typed and not hyrax.is_its_record(repository.graph, iri)


def _providers(repository: Repository, iri: str, stem: str) -> list[Json]:
    """Return the Agents that provide a resource. One that is only a name gets its id from the document."""
    predicate = DC + "publisher" if _follows_guidelines(repository, iri) else _REPOSITORY
    names = _without_personal_data(repository, iri, repository.literals(iri, predicate))
    is_one = len({name.language for name in names}) == len(names)  # One name, in several languages.
    agents = [("", names)] if names and is_one else [("", [name]) for name in names]
    links = _links(repository, iri, predicate)
    agents += [(link, _without_personal_data(repository, iri, repository.names(link))) for link in links]
    ids = (
        as_uri(link) if is_web_address(link) else f"{stem}/provider/{number}"
        for number, (link, _) in enumerate(agents, 1)
    )
    named = ((id, names) for id, (_, names) in zip(ids, agents, strict=True) if names)
    return [{"id": id, "type": "Agent", "label": label_map(names)} for id, names in named]


def presentation(repository: Repository, iri: str, kind: str) -> Json:
    found: Json = {}
    if kind != "Canvas" and (direction := _term(repository, iri, "viewingDirection", _DIRECTIONS)):
        found["viewingDirection"] = direction
    if behaviour := _term(repository, iri, "viewingHint", _BEHAVIOURS[kind]):
        found["behavior"] = [behaviour]
    return found


def _term(repository: Repository, iri: str, name: str, allowed: tuple[str, ...]) -> str | None:
    """Return the allowed value of a IIIF property, written as sc:rightToLeftDirection or as "right-to-left"."""
    values = repository.graph.objects(iri, PRESENTATION + name)
    texts = (value.text if isinstance(value, Literal) else value.removeprefix(PRESENTATION) for value in values)
    stated = {re.sub(r"-|(hint|direction)$", "", text.lower()) for text in texts}
    return next((term for term in allowed if term.replace("-", "") in stated), None)

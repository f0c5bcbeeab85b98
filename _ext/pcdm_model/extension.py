"""The checks and views, and their registration with rdf_examples."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urljoin

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from rdf_examples import Context, Fault, Listing, Plugins, SettingError, Severity, View, __version__

from .iiif import Documents
from .jsontext import dumps
from .meaning import Meaning
from .media import Choices, Json, Media
from .membership import membership_view
from .order import Disorder
from .outline import outlines
from .repository import Repository
from .structure import Structure, structures

# Where sphinx-autobuild serves a site.
_LOCAL_URL = "http://127.0.0.1:8000/"


def check_meaning(context: Context) -> Iterable[Fault]:
    """Only a complete example can be held to these: any other may have left the missing part out."""
    return Meaning(Repository(context)).faults(context.faults) if context.complete else ()


def _structures(context: Context) -> tuple[Repository, dict[str, Structure]] | None:
    if not context.complete or context.selected:
        return None
    repository, disorders = Repository(context), list[Disorder]()
    found = structures(repository, repository.subjects, disorders)
    return (repository, found) if found and not disorders else None


def outline_view(context: Context) -> View | None:
    if not (read := _structures(context)):
        return None
    return View("Outline", [block for item in read[1].values() for block in outlines(read[0], item)])


@dataclass(frozen=True)
class Iiif:
    site_url: str
    media: Mapping[str, str]

    def _documents(self, context: Context) -> tuple[dict[str, Json], list[Fault]]:
        """By the suffix of its file: the document of the example's subject, then those that it refers to."""
        if not (read := _structures(context)):
            return {}, []
        repository, found = read
        suffixes = {iri: f".iiif{f'-{index}' * bool(index)}.json" for index, iri in enumerate(found)}
        # The model does not ask for all that IIIF does, so to lack it is no failure.
        media = Media(repository, Choices(self.media), Severity.NOTE)
        documents = Documents(media, found, lambda iri: self.site_url + quote(context.address) + suffixes[iri])
        made = {suffix: documents.document(iri) for iri, suffix in suffixes.items()}
        return {} if media.lacks else made, list(dict.fromkeys(media.lacks or media.left_out))

    def check(self, context: Context) -> list[Fault]:
        return self._documents(context)[1]

    def view(self, context: Context) -> View | None:
        if not (documents := self._documents(context)[0]):
            return None
        files = {suffix: dumps(document) for suffix, document in documents.items()}
        return View("IIIF", [Listing(files[".iiif.json"], "json")], files)


def _register(app: Sphinx, plugins: Plugins) -> None:
    site_url, media = app.config.pcdm_site_url or app.config.html_baseurl or _LOCAL_URL, app.config.pcdm_media
    problem = None
    if not isinstance(site_url, str) or not site_url.startswith(("http://", "https://")):
        problem = f"pcdm_site_url: {site_url!r} does not start with http:// or https://"
    elif not isinstance(media, dict) or not all(isinstance(part, str) for entry in media.items() for part in entry):
        problem = "pcdm_media: expected a dict, such as {'https://files.example.org/': 'media/'}"
    if problem:
        raise SettingError(problem)
    site_url = site_url.rstrip("/") + "/"
    iiif = Iiif(site_url, {start: urljoin(site_url, path) for start, path in media.items()})
    plugins.add_check(check_meaning)
    plugins.add_check(iiif.check, depends_on=iiif)
    plugins.add_view("outline", outline_view)
    plugins.add_view("iiif", iiif.view, depends_on=iiif)
    plugins.add_view("membership", membership_view)


def install(app: Sphinx) -> ExtensionMetadata:
    app.setup_extension("rdf_examples")
    app.add_config_value("pcdm_site_url", "", "", types=Any)
    app.add_config_value("pcdm_media", {}, "", types=Any)
    app.connect("rdf-plugins", _register)
    return {"version": __version__, "parallel_read_safe": True, "parallel_write_safe": True}

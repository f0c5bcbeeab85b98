"""Register the checks and views with rdf_examples."""

from typing import Any
from urllib.parse import urljoin

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from rdf_examples import Plugins, SettingError, __version__

from ..model.membership import membership_view
from ..vocabulary import is_web_address
from .views import Iiif, check_model, outline_view

# Where sphinx-autobuild serves a site.
_LOCAL_URL = "http://127.0.0.1:8000/"


def _register(app: Sphinx, plugins: Plugins) -> None:
    site_url, media = app.config.pcdm_site_url or app.config.html_baseurl or _LOCAL_URL, app.config.pcdm_media
    if not isinstance(site_url, str) or not is_web_address(site_url):
        raise SettingError(f"pcdm_site_url: {site_url!r} does not start with http:// or https://")
    if not isinstance(media, dict) or not all(isinstance(part, str) for entry in media.items() for part in entry):
        raise SettingError("pcdm_media: expected a dict, such as {'https://files.example.org/': 'media/'}")
    site_url = site_url.rstrip("/") + "/"
    iiif = Iiif(site_url, {start: urljoin(site_url, path) for start, path in media.items()})
    plugins.add_check(check_model)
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

"""Sphinx configuration for the model guidelines and the extension's manual."""

import os
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent / "_ext"))

project = "PCDM model guidelines"
copyright = "The sphinx-rdf-examples contributors"
language = "en"
version = "0.4"

extensions = ["myst_parser", "rdf_examples", "pcdm_model", "glossary_links"]
glossary_links_on = ["index", "source/", "docs/pcdm", "docs/store"]
include_patterns = ["index.rst", "source/**", "docs/**"]
exclude_patterns = [".*", "_build", "_ext", "tests", "node_modules"]
nitpicky = True

myst_enable_extensions = ["deflist"]
myst_heading_anchors = 4

html_theme = "furo"
html_title = project
html_css_files = ["site.css"]

latex_documents = [("index", "guidelines.tex", project, "", "manual")]
epub_basename = "guidelines"

rdf_standalone = True
rdf_editor = True
# The workflow sets it to the repository that it runs in.
rdf_edit_url = os.environ.get("EDIT_URL")
# The term index names these, and has no example to declare them.
rdf_prefixes = {"sc": "http://iiif.io/api/presentation/2#", "svcs": "http://rdfs.org/sioc/services#"}
rdf_shapes = ["source/shapes"]
rdf_colours = {
    "pcdm:Collection": "#d55e00",
    "pcdmworks:Work": "#0072b2",
    "pcdmworks:FileSet": "#009e73",
    "pcdmworks:Range": "#cc79a7",
    "ore:Proxy": "#f0e442",
    "pcdm:File": "#999999",
    "ldp:Container": "#56b4e9",
}
rdf_parent_properties = ["pcdm:memberOf", "pcdm:fileOf", "ore:proxyIn"]
rdf_next_properties = ["iana:next"]

# A manifest holds whole addresses, so it needs to know where the site is published.
pcdm_site_url = os.environ.get("SITE_URL") or os.environ.get("READTHEDOCS_CANONICAL_URL") or "http://127.0.0.1:8000/"
# The examples' binaries are served from the site itself, so that the manifests open in a viewer.
html_extra_path = ["examples/site"]
# The second is a static IIIF image service. Each info.json must state its own address, so it is a template.
html_static_path = ["source/_static", "examples/static"]
html_context = {"image_service": pcdm_site_url.rstrip("/") + "/_static/iiif"}
pcdm_media = {
    "https://images.example.org/iiif/3/": "_static/iiif/",
    "https://files.example.org/": "media/",
    "https://repo.example.org/objects/postcard/pages/1/files/image": "media/postcards/low-water.jpg",
    **{
        f"https://repo.example.org/objects/almanac/pages/{page}/files/{name}": f"media/almanac/{page}.{suffix}"
        for page in (1, 2, 3)
        for name, suffix in (("image", "jpg"), ("text", "txt"), ("hocr", "hocr"))
    },
}

"""Sphinx configuration for the model guidelines and the extension's manual."""

project = "PCDM model guidelines"
copyright = "The sphinx-rdf-examples contributors"
language = "en"
version = "0.1"

extensions = ["myst_parser", "rdf_examples"]
include_patterns = ["index.rst", "source/**", "docs/**"]
exclude_patterns = [".*", "_build", "_ext", "tests", "node_modules"]
nitpicky = True

myst_enable_extensions = ["deflist"]
myst_heading_anchors = 3

html_theme = "furo"
html_title = project

latex_documents = [("index", "guidelines.tex", project, "", "manual")]
epub_basename = "guidelines"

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

extensions = ["sphinx.ext.ifconfig", "rdf_examples"]
html_copy_source = False


def setup(app):
    app.add_config_value("audience", "public", "env")

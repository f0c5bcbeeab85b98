from rdf_examples import Item, Outline, Severity, View

LABEL = "http://www.w3.org/2000/01/rdf-schema#label"


def check_labels(context):
    for resource in context.graph.resources():
        if not context.graph.objects(resource, LABEL):
            message = f"{context.name(resource)} has no label"
            yield context.fault("no-label", message, resource, severity=Severity.WARNING)


def label_view(context):
    labels = [(subject, value.text) for subject, predicate, value in context.graph if predicate == LABEL]
    items = [Item(text, resource=subject) for subject, text in labels]
    return View("Labels", [Outline("Labels", items)], {".txt": "\n".join(text for _, text in labels)})


def register(app, plugins):
    plugins.add_check(check_labels)
    plugins.add_view("labels", label_view)


def setup(app):
    app.setup_extension("rdf_examples")
    app.connect("rdf-plugins", register)
    return {"parallel_read_safe": True}

"""What axe finds wrong in a page."""

from axe_playwright_python.sync_playwright import Axe


def violations(page, selector=None, **options):
    """Details of what has passed are not asked for, since they take longer than the checks."""
    options = {"preload": False, "resultTypes": ["violations"], **options}
    return Axe().run(page, selector, options).response["violations"]


def serious_violations(page, selector):
    found = (item for item in violations(page, selector) if item["impact"] in ("serious", "critical"))
    return [(item["id"], item["nodes"][0]["html"], item["nodes"][0]["failureSummary"]) for item in found]

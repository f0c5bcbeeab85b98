"""Read the text of a PDF back, with its sizes and places."""

import shutil
import subprocess
from typing import NamedTuple
from xml.etree import ElementTree

from tests.support import lacking

# pdftohtml rounds to whole units, and zooms no further than this.
_ZOOM = 3


class Printed(NamedTuple):
    text: str
    points: float
    page: int
    is_on_paper: bool


def bold_texts(pdf):
    """The titles of cards are bold, and the same names in the Turtle are not."""
    if not shutil.which("pdftohtml"):
        lacking("there is no pdftohtml: install poppler-utils")
    command = ["pdftohtml", "-xml", "-i", "-stdout", "-zoom", str(_ZOOM), pdf]
    root = ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)
    sizes = {font.get("id"): int(font.get("size")) / _ZOOM for font in root.iter("fontspec")}
    return [
        Printed(
            "".join(bold.itertext()).strip(),
            sizes[text.get("font")],
            int(page.get("number")),
            0 <= int(text.get("left")) <= int(page.get("width")) - int(text.get("width"))
            and 0 <= int(text.get("top")) <= int(page.get("height")) - int(text.get("height")),
        )
        for page in root.iter("page")
        for text in page.iter("text")
        for bold in text.iter("b")
    ]


def assert_book_is_readable(pdf):
    """The cards of examples/deep-contents.ttl are on the paper, over several pages, in at least 7 points."""
    titles = {"coastCollection", "lighthouseProxy", *(f"{n}.jpg" for n in range(1, 7))}
    # Without their prefixes, since a font may join the first letters of "files:".
    local_names = (text._replace(text=text.text.partition(":")[2]) for text in bold_texts(pdf))
    found = [text for text in local_names if text.text in titles]
    assert {text.text for text in found} == titles
    assert [text for text in found if text.points < 7 or not text.is_on_paper] == []
    pages = {text.text: text.page for text in found}
    assert pages["coastCollection"] < pages["lighthouseProxy"]

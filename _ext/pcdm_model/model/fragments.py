"""A part of a page: a span of its time or a region of it, named by a Media Fragment on its FileSet's IRI."""

import re
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import unquote

from rdf_examples import Message

from .kinds import PcdmKind
from .repository import Repository

_SECONDS = re.compile(r"[0-9]{1,12}(\.[0-9]*)?|([0-9]{1,6}:)?[0-5][0-9]:[0-5][0-9](\.[0-9]*)?")
_REGION = re.compile(r"(?:pixel:|(percent:))?([0-9]{1,9}),([0-9]{1,9}),([0-9]{1,9}),([0-9]{1,9})")
_AS_SPAN = "write a start and an end in seconds, such as #t=900,1200"
_AS_REGION = "write the left, top, width and height in whole pixels, such as #xywh=20,40,300,500"
# A page's width, height and duration. None is for one that it cannot have. One that is not known is left out.
Extent = Mapping[str, float | None]


class BadFragment(Exception):
    """A fragment that cannot be used. `problem` follows the fragment's name in a sentence."""

    def __init__(self, problem: str, hint: str) -> None:
        self.problem, self.hint = problem, hint


class Span(NamedTuple):
    start: float
    # None runs to the end of the recording.
    end: float | None

    def words(self) -> str:
        return f"from {_clock(self.start)} to {'the end' if self.end is None else _clock(self.end)}"

    def fragment(self, extent: Extent) -> str:
        if "duration" in extent:
            if not (duration := extent["duration"]):
                raise BadFragment("is a span of time, but its page is not a recording", "name a region, with #xywh=")
            if self.start >= duration or (self.end or 0) > duration:
                hint = "leave the end out, as in #t=900, for a span that runs to the end"
                template = "goes past the end of its recording, which lasts {seconds} seconds"
                raise BadFragment(Message(template, seconds=_plain(duration)), hint)
        return "t=" + ",".join(_plain(time) for time in self if time is not None)


class Region(NamedTuple):
    left: int
    top: int
    width: int
    height: int
    is_percent: bool

    def words(self) -> str:
        unit = " (per cent)" if self.is_percent else ""
        return f"left {self.left}, top {self.top}, width {self.width}, height {self.height}{unit}"

    def fragment(self, extent: Extent) -> str:
        """Return the fragment in the page's own pixels, which is how a viewer reads it."""
        box = [self.left, self.top, self.width, self.height]
        width, height = extent.get("width", 0), extent.get("height", 0)
        if width is None or height is None:
            raise BadFragment("is a region, but its page has no image", "name a span of time, with #t=")
        most = (100, 100) if self.is_percent else (width, height)
        if all(most) and (self.left + self.width > most[0] or self.top + self.height > most[1]):
            size = "100 per cent each way" if self.is_percent else f"{width:.0f} \u00d7 {height:.0f}"
            hint = "the last two numbers are a width and a height, measured on the service file"
            raise BadFragment(Message("goes over the edge of its page, which is {size}", size=size), hint)
        if self.is_percent:
            box = [round(share * side / 100) for share, side in zip(box, (width, height) * 2, strict=True)]
        return "xywh=" + ",".join(map(str, box))


def whole_of(repository: Repository, member: str) -> str:
    """Return the page that a fragment is part of. Return anything else unchanged, even a page with a # in its IRI."""
    whole, _, fragment = member.partition("#")
    return whole if "=" in fragment and repository.kind(member) == PcdmKind.OTHER else member


def selections(part: str) -> list[Span | Region]:
    """Parse a fragment, or raise BadFragment. A part of a film may have both a span and a region."""
    pairs = [unquote(pair).partition("=") for pair in part.partition("#")[2].split("&")]
    names = [name for name, _, _ in pairs]
    if not {"t", "xywh"}.issuperset(names) or len(set(names)) < len(names):
        hint = "a fragment has t=, xywh=, or one of each joined by &"
        raise BadFragment("names no single span of time or region", hint)
    return [_span(value) if name == "t" else _region(value) for name, _, value in pairs]


def fragment_of(part: str, extent: Extent) -> str:
    """Return a fragment in its simplest form, or raise BadFragment."""
    return "&".join(selection.fragment(extent) for selection in selections(part))


def start_of(part: str) -> float:
    try:
        return next((item.start for item in selections(part) if isinstance(item, Span)), 0)
    except BadFragment:
        return 0


def _span(text: str) -> Span:
    start, comma, end = text.removeprefix("npt:").partition(",")
    start = start or ("0" if comma else "")
    if not _SECONDS.fullmatch(start) or (comma and not _SECONDS.fullmatch(end)):
        raise BadFragment("has a span of time that cannot be read", _AS_SPAN)
    span = Span(_seconds(start), _seconds(end) if comma else None)
    if span.end is not None and span.end <= span.start:
        raise BadFragment("does not end after it starts", "the second number is the end, and not the length")
    return span


def _region(text: str) -> Region:
    if not (match := _REGION.fullmatch(text)):
        raise BadFragment("has a region that cannot be read", _AS_REGION)
    left, top, width, height = map(int, match.groups()[1:])
    if not width or not height:
        raise BadFragment("is a region with no area", _AS_REGION)
    return Region(left, top, width, height, bool(match[1]))


def _seconds(time: str) -> float:
    counts = zip(reversed(time.split(":")), (1, 60, 3600), strict=False)
    return round(sum(float(count) * size for count, size in counts), 6)


def _plain(seconds: float) -> str:
    return f"{seconds:f}".rstrip("0").rstrip(".")


def _clock(time: float) -> str:
    minutes, seconds = divmod(time, 60)
    hours, minutes = divmod(int(minutes), 60)
    return (f"{hours}:{minutes:02}:" if hours else f"{minutes}:") + ("0" if seconds < 10 else "") + _plain(seconds)

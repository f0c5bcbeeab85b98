"""Findings: their codes, their messages, and how they are grouped and printed."""

from .codes import Code, Severity
from .finding import IN_DIRECTIVE, Edit, Fault, Finding, option_fault
from .messages import Audience, Message, addressed, advice, line_at, particular, placed, rewrite
from .wording import clip, display_width, plural, printable, short_path

__all__ = [
    "IN_DIRECTIVE",
    "Audience",
    "Code",
    "Edit",
    "Fault",
    "Finding",
    "Message",
    "Severity",
    "addressed",
    "advice",
    "clip",
    "display_width",
    "line_at",
    "option_fault",
    "particular",
    "placed",
    "plural",
    "printable",
    "rewrite",
    "short_path",
]

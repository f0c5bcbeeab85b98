"""Findings: their codes, their messages, and how they are grouped and printed."""

from .codes import Code, Severity
from .finding import IN_DIRECTIVE, Edit, Fault, Finding, option_fault
from .wording import clip, display_width, plural, printable, short_path

__all__ = [
    "IN_DIRECTIVE",
    "Code",
    "Edit",
    "Fault",
    "Finding",
    "Severity",
    "clip",
    "display_width",
    "option_fault",
    "plural",
    "printable",
    "short_path",
]

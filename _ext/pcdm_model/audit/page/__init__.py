"""An audit as one HTML file that can be mailed."""

from .render import as_html

__all__ = ["as_html"]

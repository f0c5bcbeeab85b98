"""The `pcdm-model` command."""

from .commands import main, run

__all__ = ["main", "run"]

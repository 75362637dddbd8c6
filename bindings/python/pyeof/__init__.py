"""Entanglement of bipartite quantum states."""

from ._files import FileFormatError, load

__all__ = ["FileFormatError", "load"]

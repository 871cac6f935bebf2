"""The name by which older modules know cells/grid.py."""

from envyvax.inputs.tables.cells.grid import Grid

__all__ = ["Grid"]

"""Compiles many knowledge bases with kbctl on a Dask cluster. See docs/cluster.md."""

__version__ = "0.2.0"

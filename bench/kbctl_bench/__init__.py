"""Measures kbctl beside its peers. The method is described in docs/benchmarks.md."""

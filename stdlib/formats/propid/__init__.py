"""PROPID's output files."""

"""Crunch jobs: what one asks for, its stages, and its results. The analyses themselves are in `series`."""

"""Reads and runs Crunch's job files."""

DECLARING = ("declaration",)

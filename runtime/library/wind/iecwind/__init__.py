"""Reads and runs IECWind's input files."""

DECLARING = ("declaration",)

"""Crunch's result files."""

"""Reads and runs Crunch job files. It is imported only when there is one to run."""

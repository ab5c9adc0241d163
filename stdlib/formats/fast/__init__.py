"""FAST's input files, read as a turbine."""

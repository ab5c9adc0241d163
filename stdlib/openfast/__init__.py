"""Runs the OpenFAST program on a copy of a model, once for each wind."""

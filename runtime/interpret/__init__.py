"""Statements: the interpreter, PROPID's lines, and the rules that are checked before a run."""

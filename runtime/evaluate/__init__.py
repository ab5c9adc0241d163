"""Expressions: the compiler, the operators, and the fast path for long channels."""

"""Syntax tree to results. It emits events and never prints."""

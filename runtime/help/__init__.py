"""HELP and the reference pages, made from the declarations."""

"""PROPID's keywords and the rotor functions."""

"""Rotor aerodynamics and design."""

"""Airfoil files."""

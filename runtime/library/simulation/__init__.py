"""Turbines and their simulation."""

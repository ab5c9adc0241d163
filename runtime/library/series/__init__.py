"""Crunch jobs and the time-series functions."""

"""Winds: the IEC 61400-1 conditions, wind fields and turbulence."""

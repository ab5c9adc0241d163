"""Time-domain simulation of a turbine in a wind."""

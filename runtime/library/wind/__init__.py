"""IECWind inputs and the wind functions."""

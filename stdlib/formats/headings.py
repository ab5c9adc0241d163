"""The titles and units above a text file's numbers."""


def bare_units(units: str) -> str:
    """Units without the brackets round them: (m/s) is m/s, but (m/s)^3 stays."""
    units = units.strip()
    return units[1:-1].strip() if units[:1] + units[-1:] in ("()", "[]") else units

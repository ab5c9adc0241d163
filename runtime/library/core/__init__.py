"""Mathematics, arrays, tables and the general commands."""

"""The bundled examples. `windlang examples DIR` copies them out."""

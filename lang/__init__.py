"""Text to syntax tree. No physics and no files."""

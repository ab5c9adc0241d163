"""What a value is: its kinds, its items and fields, and its text."""

"""What a Python program holds: compiled expressions and sessions."""

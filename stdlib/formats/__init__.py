"""File formats: what they share in `common`, then a folder for each family."""

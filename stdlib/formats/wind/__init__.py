"""Wind files: uniform winds and full fields."""

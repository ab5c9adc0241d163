"""The declarations that bind keywords and functions to stdlib, one folder an area. All are imported unasked."""

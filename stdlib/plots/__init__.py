"""Descriptions of pictures, and the code that draws them."""

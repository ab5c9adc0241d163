"""Data files: channels in text or in binary."""

"""The keywords of PROPID's decks, which are statements of scripts too."""

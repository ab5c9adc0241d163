"""The number that a full field's file starts with."""

import codecs

NOT_PERIODIC, PERIODIC = 7, 8  # of TurbSim's
NEW_HEADER = -99  # of a Bladed-style field. An old header starts with minus the number of components.
TURBSIM_MARKS, BLADED_MARKS = (NOT_PERIODIC, PERIODIC), (-1, -2, -3, NEW_HEADER)


def field_mark(head: bytes) -> int | None:
    """That number, or None if these are the first bytes of any other file."""
    # The byte-order mark of big-endian UTF-16 is -2 as well, but a header does not go on as plain text.
    if head.startswith(codecs.BOM_UTF16_BE):
        text = head[:26].decode("utf-16", errors="replace")
        if sum(letter.isascii() and letter != "\0" for letter in text) > len(text) / 2:
            return None
    mark = int.from_bytes(head[:2], "little", signed=True)
    return mark if mark in BLADED_MARKS + TURBSIM_MARKS else None

"""The engineering: functions on numpy arrays and frozen dataclasses, in SI. No syntax tree and no terminal."""

"""A session's state: one mapping of immutable values, with a journal so that a statement can be undone."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

_ABSENT = object()
Changes: TypeAlias = dict[tuple[int, Any], Any]  # what each changed entry held before


class State:
    """Read the three mappings freely; change them through `set` alone."""

    def __init__(self) -> None:
        self._mappings: tuple[dict[Any, Any], ...] = ({}, {}, {})
        self.variables: Mapping[str, Any] = self._mappings[0]
        self.functions: Mapping[str, Any] = self._mappings[1]  # by name in capitals
        self.slots: Mapping[type, Any] = self._mappings[2]  # each area's own state, by its class
        self._journals: list[Changes] = []

    def set(self, mapping: Mapping[Any, Any], key: Any, value: Any) -> None:
        which = 0 if mapping is self.variables else 1 if mapping is self.functions else 2
        if self._journals:
            self._journals[-1].setdefault((which, key), mapping.get(key, _ABSENT))
        self._mappings[which][key] = value

    def undo(self, changes: Changes) -> None:
        for (which, key), before in changes.items():
            if before is _ABSENT:
                self._mappings[which].pop(key, None)
            else:
                self._mappings[which][key] = before

    @contextmanager
    def transaction(self) -> Iterator[Changes]:
        """Keep what changes inside only if nothing is raised, Ctrl-C included."""
        changes: Changes = {}
        self._journals.append(changes)
        try:
            yield changes
        except BaseException:
            self.undo(changes)
            raise
        finally:
            self._journals.pop()
        if self._journals:
            for entry, before in changes.items():
                self._journals[-1].setdefault(entry, before)

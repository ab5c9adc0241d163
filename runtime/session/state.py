"""A session's state: one mapping of immutable values, with a journal so that a statement can be undone."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

_ABSENT = object()
Changes: TypeAlias = dict[tuple[int, Any], Any]  # what each changed entry held before


class State:
    """Read the three mappings freely; change them through `set`, or in `frame` after `will_assign`."""

    def __init__(self) -> None:
        self._mappings: tuple[dict[Any, Any], ...] = ({}, {}, {})
        self.variables: Mapping[str, Any] = self._mappings[0]
        self.functions: Mapping[str, Any] = self._mappings[1]  # by name in capitals
        self.slots: Mapping[type, Any] = self._mappings[2]  # each area's own state, by its class
        self.frame = self._mappings[0]  # the variables, as compiled statements write them
        self._journals: list[Changes] = []

    def set(self, mapping: Mapping[Any, Any], key: Any, value: Any) -> None:
        which = 0 if mapping is self.variables else 1 if mapping is self.functions else 2
        if self._journals:
            self._journals[-1].setdefault((which, key), mapping.get(key, _ABSENT))
        self._mappings[which][key] = value

    def will_assign(self, names: Iterable[str]) -> None:
        """Note once what a statement's variables hold, so that a loop's assignments need no journal."""
        for name in names if self._journals else ():
            self._journals[-1].setdefault((0, name), self.frame.get(name, _ABSENT))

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

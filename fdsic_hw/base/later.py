"""A value that is worked out only if somebody asks."""

from collections.abc import Callable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class Later(Generic[Value]):
    """Once it has the value, it lets go of all that it took to find it."""

    def __init__(self, find: Callable[[], Value]) -> None:
        self._find: Callable[[], Value] | None = find

    def __call__(self) -> Value:
        if self._find:
            self._value, self._find = self._find(), None
        return self._value

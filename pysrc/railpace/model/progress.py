"""Long work as a generator: it yields the share done, from 0 to 1, and returns its result.

Whoever drives it can draw progress between slices, or drop it by not asking for the next.
"""

from collections.abc import Callable, Generator
from typing import TypeVar

T = TypeVar("T")
Work = Generator[float, None, T]


def finish(work: Work[T], on_progress: Callable[[float], object] | None = None) -> T:
    """Run work to its end and return its result."""
    while True:
        try:
            share = next(work)
        except StopIteration as done:
            return done.value
        if on_progress is not None:
            on_progress(share)


def part(work: Work[T], start: float, end: float) -> Work[T]:
    """Pass work on as the part from `start` to `end` of some larger work."""
    while True:
        try:
            share = next(work)
        except StopIteration as done:
            return done.value
        yield start + (end - start) * share

"""The array types in use, and the two operations that every layer needs on points and steps."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def running_total(values: Floats) -> Floats:
    """Return the sum so far at each point, from a value for each step between them."""
    return np.append(0.0, np.cumsum(values))


def interval_under(edges: Floats, at: Floats) -> Ints:
    """Return the interval under each place; the end intervals reach outwards for ever."""
    return edges[1:-1].searchsorted(at, side="right")

"""Lets one formula serve a float and a NumPy array, without importing NumPy for the float."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeAlias, TypeVar

if TYPE_CHECKING:
    import numpy as np
    import numpy.typing as npt

Array: TypeAlias = "npt.NDArray[np.float64]"
ArrayLike: TypeAlias = "npt.ArrayLike"
Values = TypeVar("Values", float, "Array")

# Far below any typed digit and far above the error of a unit conversion.
FLOAT_NOISE = 1e-9


def exp(x: Values) -> Values:
    if isinstance(x, (float, int)):
        return math.exp(x)
    result: Array = x.__array_namespace__().exp(x)
    return result


def at_least(x: Values, lowest: float) -> Values:
    return max(x, lowest) if isinstance(x, float | int) else x.clip(lowest)


def polynomial(coefficients: Sequence[float], x: Values) -> Values:
    """c0 + c1 x + c2 x² + …, by Horner's rule."""
    total = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    total += coefficients[0]
    return total


def cut(x: Values, places: int) -> Values:
    """Truncated towards zero. A figure that ends at that place is kept, although its float may fall just short."""
    scale = 10.0**places
    result: Values = (abs(x) * scale + 1e-5) // 1 / scale * (1.0 - 2.0 * (x < 0))
    return result


def root_between(miss: Callable[[float], float], low: float, high: float) -> float | None:
    """Where a rising or falling function is zero, by bisection; None if that is not between the two ends."""
    at_low, at_high = miss(low), miss(high)
    if min(at_low, at_high) > FLOAT_NOISE or max(at_low, at_high) < -FLOAT_NOISE:
        return None
    for _ in range(45):
        middle = (low + high) / 2
        if (miss(middle) > 0) == (at_high > at_low):
            high = middle
        else:
            low = middle
    return (low + high) / 2


def to_step(x: Values, step: float, ties_to_even: bool = False) -> Values:
    """The nearest multiple of step. A typed half counts as a half, although its float is not exactly one."""
    per_unit = round(1 / step, 6)
    shifted = abs(x) * per_unit + 0.5
    count = (shifted + FLOAT_NOISE) // 1
    if ties_to_even:
        count = count - (abs(shifted - count) <= FLOAT_NOISE) * (count % 2)
    stepped: Values = count / per_unit * (1.0 - 2.0 * (x < 0)) + 0.0
    return stepped

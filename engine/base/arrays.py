"""Array types, and a root finder that solves many equations at once."""

from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[Any]
# A fixed number, or one number per sample.
Array: TypeAlias = float | Vector
Mask: TypeAlias = bool | np.bool_ | Vector
Values: TypeAlias = Mapping[str, Array]

# Arithmetic on arrays up to this size is about twice as fast.
NUMBERS_IN_CACHE = 2**15


def total(terms: Iterable[Array]) -> Array:
    """`sum` that spends no array operation on its first term."""
    remaining = iter(terms)
    return sum(remaining, next(remaining, 0.0))


def greatest(terms: Iterable[Array]) -> Array:
    return reduce(np.maximum, terms)


def least(terms: Iterable[Array]) -> Array:
    return reduce(np.minimum, terms)


def select(condition: Mask, if_true: Callable[[], Array], if_false: Callable[[], Array]) -> Array:
    """`np.where` that skips a branch which no element takes."""
    if not isinstance(condition, np.ndarray):
        return if_true() if condition else if_false()
    taken = np.count_nonzero(condition)
    if taken in (0, condition.size):
        return if_true() if taken else if_false()
    return np.where(condition, if_true(), if_false())


def find_root(
    function: Callable[[Array], Array], low: Array, high: Array, guess: Array | None = None
) -> Array:
    """Roots bracketed by `low` and `high`, elementwise, by Chandrupatla's method.

    The tolerance is tight because FORM takes finite differences of the result.
    """
    a, b = low, high
    c: Array
    fc: Array
    fa, fb = function(a), function(b)
    with np.errstate(all="ignore"):
        step = 0.5 if guess is None else np.minimum(np.maximum((guess - a) / (b - a), 1e-3), 0.999)
        for _ in range(100):
            x = a + step * (b - a)
            fx = function(x)
            same_side = (fx < 0) == (fa < 0)
            c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
            b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
            a, fa = x, fx

            # The gentler of two slopes, since a far point where the function is huge would feign convergence.
            slope = np.minimum(np.abs((fa - fb) / (a - b)), np.abs((fa - fc) / (a - c)))
            tolerance = 1e-12 * np.abs(a)
            done = ~(np.abs(fa) > tolerance * slope) | (np.abs(b - a) <= tolerance)
            if np.all(done):
                break
            span, rise = (a - b) / (c - b), (fa - fb) / (fc - fb)
            smooth = (rise * rise < span) & ((1 - rise) ** 2 < 1 - span)
            parabola = fa / (fb - fc) * (fc / (fb - fa) - (c - a) / (b - a) * fb / (fc - fa))
            step = np.where(done, 0.0, np.where(smooth, parabola, 0.5))
    return a


def find_rising_root(
    function: Callable[[Array], Array], low: Array, high: Array, guess: Array, slope: Array, residual: Array
) -> Array:
    """The same for a bounded function that rises through zero, given a fair guess and slope.

    Secant steps cost a third as much as `find_root`'s, and it finishes whatever they leave.
    """
    x = np.minimum(np.maximum(guess, low), high)
    fx = function(x)
    with np.errstate(all="ignore"):
        for _ in range(12):
            below = fx < 0
            low, high = np.where(below, x, low), np.where(below, high, x)
            step = fx / slope
            moving = ~((np.abs(step) <= 1e-9 * x) & (np.abs(fx) <= residual))
            proposed = x - step
            if not moving.any():
                return proposed
            astray = moving & ~((proposed > low) & (proposed < high))
            if astray.any():
                proposed = np.where(astray, (low + high) / 2, proposed)
            f_proposed = function(proposed)
            slope = np.where(moving, (f_proposed - fx) / (proposed - x), slope)
            x, fx = proposed, f_proposed
    return np.where(moving, find_root(function, low, high), x)


def between(value: Array, low: Array, high: Array) -> Array:
    """`np.clip`, which is several times slower on the short arrays that FORM passes."""
    return np.minimum(np.maximum(value, low), high)


def cubed(value: Array) -> Array:
    """Two products take a twentieth of the time of a power. A typeset term keeps its power."""
    return value * value * value if isinstance(value, np.ndarray) else value**3

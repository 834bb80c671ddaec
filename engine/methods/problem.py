"""What a method is given: a limit state over random variables, and its settings."""

import os
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Annotated, Literal

import numpy as np

from engine.base.arrays import Array, Values, Vector
from engine.base.monitor import Monitor
from engine.base.schema import Model, Number, Spec, Whole
from engine.methods.descent import Outcome
from engine.probability.joint import Joint

MethodName = Literal["auto", "mcs", "form", "sorm", "importance", "subset"]
METHOD_TITLES = {
    "auto": "Automatic",
    "mcs": "Monte Carlo",
    "form": "FORM",
    "sorm": "SORM",
    "importance": "Importance sampling",
    "subset": "Subset simulation",
}
# How far a first estimate's β may be off, at 95%.
FIRST_ESTIMATE_ERROR = 0.05
_SAMPLING = ("method", ("auto", "mcs", "importance", "subset"))


class Analysis(Model):
    method: Annotated[
        MethodName,
        Spec("Method", "Automatic finds the design points, checks them by sampling, and says what it did."),
    ] = "auto"
    samples: Annotated[
        Whole | None,
        Spec(
            "Samples",
            "Alone, exactly this many are drawn. With a target COV, at most this many.",
            least=1,
            most=1e12,
            blank="as needed",
            when=_SAMPLING,
        ),
    ] = None
    target_cov: Annotated[
        Number | None,
        Spec(
            "Target COV",
            "Sampling stops once the smaller of Pf and 1 − Pf is known to this COV. "
            "By default 0.01; 0.02 for Monte Carlo and in most studies; 0.05 for subset simulation.",
            least=1e-5,
            most=0.5,
            blank="default",
            when=_SAMPLING,
        ),
    ] = None
    seed: Annotated[Whole, Spec("Seed", "The same seed repeats a result exactly.", least=0)] = 1
    threads: Annotated[
        Whole | None,
        Spec(
            "Threads",
            "Or processes, for a long schedule. The result does not depend on it.",
            least=1,
            most=256,
            blank="all cores",
            advanced=True,
        ),
    ] = None
    max_iterations: Annotated[
        Whole,
        Spec("FORM iterations", "FORM gives no β if it needs more.", least=1, most=10_000, advanced=True),
    ] = 100

    def stopping_rule(self, default_cov: float, default_limit: int) -> tuple[float, int]:
        """The COV to stop at (0 for never) and the most samples to draw."""
        if self.samples is None:
            return self.target_cov or default_cov, default_limit
        return self.target_cov or 0.0, self.samples

    def is_narrow_enough(self, low: float, high: float) -> bool:
        """Whether sampling that has reached its COV may stop with this interval on β."""
        return True

    def thread_count(self) -> int:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return self.threads or cores


class BetaAlone(Analysis):
    """Settings for a point of a study, where no FORM run follows Monte Carlo or subset simulation."""


class FirstEstimate(Analysis):
    """Settings that trade the design point and some precision for an answer that can follow typing."""

    samples: Whole | None = 20_000
    target_cov: Number | None = 0.1
    threads: Whole | None = 1

    def is_narrow_enough(self, low: float, high: float) -> bool:
        return high - low <= 2 * FIRST_ESTIMATE_ERROR


@dataclass(frozen=True)
class Problem:
    """Failure is any margin at or below zero, or undefined."""

    joint: Joint
    margins: Callable[[Values], Sequence[Array]]
    breadth: int = 1
    """Roughly how many simple limit states one evaluation is worth. Blocks shrink by it."""
    only: Callable[[Collection[int]], "Problem"] | None = None
    """The same problem with every other margin infinite, where that saves working them out."""
    descended: tuple[Outcome, ...] = ()
    """Where a rough descent from a safe median ended, if one has been made."""

    @property
    def size(self) -> int:
        return self.joint.size

    def least_margin(self, values: Values, count: int) -> Vector:
        with np.errstate(all="ignore"):
            return np.broadcast_to(reduce(np.minimum, self.margins(values)), (count,))

    def at(self, u: Vector) -> Vector:
        return self.least_margin(self.joint.values(u), u.shape[1])


def fails(margin: Vector) -> Vector:
    return ~(margin > 0)


class Surface:
    """A problem in standard normal space, with a count of its evaluations. For one thread only."""

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self.problem = problem
        self.monitor = monitor
        self.size = problem.size
        self.evaluations = 0
        self.undefined = 0

    def modes(self, u: Vector, problem: Problem | None = None) -> Vector:
        """One row per failure mode, of this problem or of a part of it. An undefined margin becomes −∞."""
        self.monitor.check()
        self.evaluations += u.shape[1]
        with np.errstate(all="ignore"):
            margins = (problem or self.problem).margins(self.problem.joint.values(u))
        rows = np.empty((len(margins), u.shape[1]))
        for row, margin in zip(rows, margins, strict=True):
            row[:] = margin
        undefined = np.isnan(rows)
        if undefined.any():
            self.undefined += int(undefined.any(axis=0).sum())
            rows[undefined] = -np.inf
        return rows

    def __call__(self, u: Vector) -> Vector:
        return self.modes(u).min(axis=0)

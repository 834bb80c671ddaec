"""The search for the nearest point of g = 0, from several starts at once.

Each step is Hasofer, Lind, Rackwitz and Fiessler's, bent by a BFGS estimate of the curvature and shortened
by a line search. All starts share each evaluation, because a call costs far more than a point.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Vector
from engine.probability.spline import FARTHEST

_DIFFERENCE = 1e-5
# How far a converged point may lie from the surface, and from the normal through the origin.
Tolerance = tuple[float, float]
EXACT: Tolerance = (1e-5, 2e-3)
ROUGH: Tolerance = (3e-3, 0.06)
GLANCING: Tolerance = (0.09, 0.6)
_LONGEST_STEP = 8.0
_FRACTIONS = 0.4 ** np.arange(9)
_MERGE_DISTANCE = 0.25
# A start heads for a design point if it still comes nearer by the first, with normals as alike as the second.
_SLIDING, _SAME_WAY = 0.15, 0.95
_CREEPING_STEPS, _MINOR_STEPS, _CLEARLY_BEYOND = 5, 3, 2.0
# So many points cost less than a second call.
_CHEAP_POINTS = 700

Margin = Callable[[Vector, Vector], Vector]
"""Takes points of shape (starts, points, variables) and the starts' numbers; gives (starts, points)."""


@dataclass(frozen=True, eq=False)
class Outcome:
    u: Vector
    converged: bool
    normal: Vector
    """The unit vector along which the margin falls."""


def stencil(size: int) -> Vector:
    """The steps from a point at which a margin gives its value and its gradient."""
    return _DIFFERENCE * np.eye(size + 1, size, -1)


@dataclass
class Ending:
    """When a start ends, and what the starts have found."""

    max_iterations: int
    tolerance: Tolerance
    known: Sequence[Outcome] = ()
    """Design points of earlier descents. A start that reaches one is dropped."""
    minor_radius: float = math.inf
    """Past it a start ends once it only creeps, as it does at a kink, or has had a few steps."""
    only_steers: bool = False
    """Whether sampling follows, which covers a near twin of a known point. A start then need not reach it."""
    outcomes: list[Outcome] = field(default_factory=list)
    """One for each start that ended near the surface."""

    def ends(self, iteration: int, u: Vector, g: float, gradient: Vector, last: "_Step") -> bool:
        slope, radius = math.sqrt(gradient @ gradient), math.sqrt(u @ u)
        if not (0 < slope < math.inf and math.isfinite(g)):
            return True
        normal, offset = gradient / -slope, abs(g) / slope
        along = float(u @ normal)
        reached = (own.u - u for own in (*self.known, *self.outcomes) if own.converged)
        if any(gap @ gap < _MERGE_DISTANCE**2 for gap in reached):
            return True
        aim = along + g / slope
        if (
            self.only_steers
            and aim < radius - _SLIDING
            and any(normal @ own.normal > _SAME_WAY and aim > own.u @ own.normal - 0.05 for own in self.known)
        ):
            return True
        converged = (
            offset < self.tolerance[0]
            and radius**2 - along**2 < (self.tolerance[1] * max(1.0, radius / 4)) ** 2
        )
        excess = radius - self.minor_radius
        ended = (
            converged
            or last.stalled
            or iteration == self.max_iterations
            or (radius > FARTHEST and np.abs(u).max() > FARTHEST)
            or (last.shortened and excess > _CREEPING_STEPS * abs(last.from_radius - radius))
            or (iteration > _MINOR_STEPS and excess > (0.0 if offset < 0.1 else _CLEARLY_BEYOND))
        )
        if ended and offset < 0.1 and radius <= FARTHEST:
            self.outcomes.append(Outcome(u, converged, normal))
        return ended

    @property
    def has_design_point(self) -> bool:
        return bool(self.known) or any(own.converged for own in self.outcomes)


class _Step(NamedTuple):
    shortened: bool = False
    stalled: bool = False
    from_radius: float = 0.0


def descend(margin: Margin, starts: Vector, ending: Ending, at_starts: Vector | None = None) -> list[Outcome]:
    """`at_starts` is the margin on each start's stencil, if it is known."""
    count, size = starts.shape
    index, u, steps = np.arange(count), starts, stencil(size)
    inverse_hessian = np.eye(size)[None].repeat(count, axis=0)
    g, gradient = _value_and_gradient(margin(u[:, None] + steps, index) if at_starts is None else at_starts)
    last = [_Step()] * count

    for iteration in range(1, ending.max_iterations + 1):
        states = enumerate(zip(u, g.tolist(), gradient, last, strict=True))
        going = [row for row, state in states if not ending.ends(iteration, *state)]
        if not going:
            break
        if len(going) < len(index):
            state: tuple[Vector, ...] = (index, u, g, gradient, inverse_hessian)
            index, u, g, gradient, inverse_hessian = (part.take(going, axis=0) for part in state)

        step, multiplier = _newton_step(u, g, gradient, inverse_hessian)
        trials = u[:, None] + _FRACTIONS[:, None] * step[:, None]
        # The full step is usually taken, so its gradient comes with the same call. Near a kink, all do.
        is_kinked = ending.has_design_point or any(own.shortened for own in last)
        sloped = len(_FRACTIONS) if is_kinked and trials.size < _CHEAP_POINTS else 1
        around = (trials[:, :sloped, None] + steps).reshape(len(index), -1, size)
        results = margin(np.concatenate([around, trials[:, sloped:]], axis=1), index)
        results, others = results[:, : around.shape[1]], results[:, around.shape[1] :]
        results = results.reshape(len(index), sloped, size + 1)
        trial_g = np.concatenate([results[:, :, 0], others], axis=1)
        slope, radius = np.sqrt(np.vecdot(gradient, gradient)), np.sqrt(np.vecdot(u, u))
        penalty = 2 * np.maximum(np.abs(multiplier), radius / slope) + 0.1 / slope
        merit = 0.5 * np.vecdot(trials, trials) + penalty[:, None] * np.abs(trial_g)
        better = merit < (0.5 * radius * radius + penalty * np.abs(g))[:, None]
        rows, taken = np.arange(len(index)), better.argmax(axis=1)
        stalled = ~better[rows, taken]
        last = [
            _Step(is_stalled or fraction > 0, is_stalled, before)
            for fraction, is_stalled, before in zip(
                taken.tolist(), stalled.tolist(), radius.tolist(), strict=True
            )
        ]
        new_u, results = trials[rows, taken], results[rows, np.minimum(taken, sloped - 1)]
        if len(unknown := (taken >= sloped).nonzero()[0]):
            results[unknown] = margin(new_u[unknown, None] + steps, index[unknown])
        new_g, new_gradient = _value_and_gradient(results)
        if any(own.stalled for own in last):
            new_u[stalled], new_g[stalled], new_gradient[stalled] = u[stalled], g[stalled], gradient[stalled]
        move = new_u - u
        inverse_hessian = _bfgs(inverse_hessian, move, move + multiplier[:, None] * (new_gradient - gradient))
        u, g, gradient = new_u, new_g, new_gradient
    return ending.outcomes


def _value_and_gradient(results: Vector) -> tuple[Vector, Vector]:
    return results[:, 0], (results[:, 1:] - results[:, :1]) / _DIFFERENCE


def _newton_step(u: Vector, g: Vector, gradient: Vector, inverse_hessian: Vector) -> tuple[Vector, Vector]:
    bent_u, bent_gradient = (
        np.vecdot(inverse_hessian, u[:, None]),
        np.vecdot(inverse_hessian, gradient[:, None]),
    )
    multiplier = (g - np.vecdot(gradient, bent_u)) / np.vecdot(gradient, bent_gradient)
    step = bent_u + multiplier[:, None] * bent_gradient
    step *= (-_LONGEST_STEP / np.maximum(np.sqrt(np.vecdot(step, step)), _LONGEST_STEP))[:, None]
    return np.where(np.isfinite(step), step, 0.0), multiplier


def _bfgs(inverse: Vector, move: Vector, change: Vector) -> Vector:
    """Only short moves with a positive curvature teach anything about the design point's surroundings."""
    curvature, squared = np.vecdot(move, change), np.vecdot(move, move)
    usable = [
        0.02 * length < bend < math.inf and length < 4.0
        for bend, length in zip(curvature.tolist(), squared.tolist(), strict=True)
    ]
    if not any(usable):
        return inverse
    weighted = move / curvature[:, None]
    bent = np.vecdot(inverse, change[:, None])
    half = (
        weighted[:, :, None]
        * ((0.5 * (curvature + np.vecdot(change, bent)))[:, None] * weighted - bent)[:, None]
    )
    updated = inverse + half + half.transpose(0, 2, 1)
    return updated if all(usable) else np.where(np.reshape(usable, (-1, 1, 1)), updated, inverse)

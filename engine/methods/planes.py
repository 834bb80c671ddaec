"""Control variates: half-spaces near the design points, whose probabilities are known exactly.

Sampling then measures only how the failure region differs from them, which takes far fewer draws.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import log_ndtr

from engine.base.arrays import Vector

_MOST_CENTRES = 4
# A curved surface lies to one side of its tangent plane. In units of the depth of the tail behind it.
_SHIFTS = np.array([-0.6, 0.0, 0.6])
_NEAREST = 1.0


@dataclass(frozen=True, eq=False)
class Planes:
    normals: Vector
    distances: Vector
    coefficients: Vector

    def __len__(self) -> int:
        return len(self.distances)

    @classmethod
    def none(cls, size: int) -> "Planes":
        return cls(np.empty((0, size)), np.empty(0), np.empty(0))

    @classmethod
    def at(cls, centres: Sequence[Vector]) -> "Planes":
        """For centres that come nearest first. One that holds under about 5% of the first gets none."""
        radii = np.linalg.norm(centres[:_MOST_CENTRES], axis=1)
        if radii[0] < _NEAREST:
            return cls.none(len(centres[0]))
        rows = [0] * (len(_SHIFTS) - 1) + np.flatnonzero(radii**2 < radii[0] ** 2 + 6).tolist()
        distances = radii[rows]
        distances[: len(_SHIFTS)] += _SHIFTS / (radii[0] + 0.9)
        return cls(np.array(centres)[rows] / radii[rows, None], distances, np.zeros(len(rows)))

    def hold(self, u: Vector) -> Vector:
        """A row for each half-space."""
        return self.normals @ u >= self.distances[:, None]

    def fitted(self, held: Vector, weights: Vector, is_event: Vector) -> "Planes":
        """By least squares on trial draws, which the estimate must not use again."""
        controls, wanted = held * weights, is_event * weights
        controls -= controls.mean(axis=1, keepdims=True)
        spread = controls @ controls.T
        ridge = (1e-3 * spread.trace() + 1e-300) * np.eye(len(spread))
        return replace(self, coefficients=np.linalg.solve(spread + ridge, controls @ wanted))

    def known_part(self, log_unit: float) -> float:
        """The exact mean of what is taken off each draw."""
        return float(self.coefficients @ np.exp(log_ndtr(-self.distances) - log_unit))

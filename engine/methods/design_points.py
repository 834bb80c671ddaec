"""Finds every design point that matters: from the median, along rays, and from crude samples."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from engine.base.arrays import Vector
from engine.methods.descent import EXACT, GLANCING, ROUGH, Ending, Outcome, Tolerance, descend, stencil
from engine.methods.estimate import DesignPoint
from engine.methods.probes import drawn_in, plain_count, probe_points
from engine.methods.problem import Surface, fails
from engine.probability.normal import standard_normals, stream
from engine.probability.spline import FARTHEST

_STARTS_BY_ROUND = (6, 12, 24, 48, 128)
# From this chance of the rarer outcome, crude sampling is the quicker to the precision that is sought.
_COMMON = {EXACT: 0.3, ROUGH: 0.1, GLANCING: 0.1}
_MOST_CENTRES = 220
_MOST_MODES = 6
_PROBES = {EXACT: 4096, ROUGH: 2048, GLANCING: 2048}
_PROBES_FOLLOWED = 12
_PROBE_ROUNDS = 6
# Wide samples meet a curved surface well short of its tangent plane, where sampling still covers it.
_PROBE_EXPLAINED = 0.75
# A mode whose squared distance exceeds the nearest one's by this holds under about 1% of its probability.
_NEGLIGIBLE = 9.0


@dataclass(frozen=True, eq=False)
class Search:
    median_fails: bool
    points: tuple[DesignPoint, ...]
    """Converged, nearest first."""
    corners: tuple[Vector, ...]
    """Points near the surface where FORM could not converge, such as on a kink or a jump."""
    crude_failures: int
    crude_samples: int
    tolerance: Tolerance

    @property
    def crude_share(self) -> float:
        return self.crude_failures / self.crude_samples

    @property
    def is_common(self) -> bool:
        """Whether crude sampling meets both failure and survival often enough to be the quickest."""
        return min(self.crude_share, 1 - self.crude_share) > _COMMON[self.tolerance]

    @property
    def centres(self) -> list[Vector]:
        return sorted([*(point.u for point in self.points), *self.corners], key=_radius)[:_MOST_CENTRES]

    @property
    def nearest_is_converged(self) -> bool:
        return bool(self.points) and abs(self.points[0].beta) < _radius(self.centres[0]) + 0.1


def _radius(u: Vector) -> float:
    return math.sqrt(u @ u)


def find_design_points(
    surface: Surface,
    max_iterations: int,
    tolerance: Tolerance = EXACT,
    *,
    refine_crossings: bool = True,
    stop_if_common: bool = False,
    only_steers: bool = False,
) -> Search:
    """Unrefined, a ray's crossing stands for its design point, which is enough to steer sampling.

    A common failure needs no steering, and its search may stop at the first descent.
    """
    with np.errstate(all="ignore"):
        return _Finder(surface, max_iterations, tolerance, only_steers).search(
            refine_crossings, stop_if_common
        )


def descend_roughly(surface: Surface) -> tuple[Outcome, ...]:
    """From a safe median alone. Nothing, if the median fails."""
    with np.errstate(all="ignore"):
        finder = _Finder(surface, 30, ROUGH)
        if not finder.median_fails:
            finder.keep_boundaries(finder.descend_from_median())
    return tuple(finder.found)


@lru_cache(maxsize=16)
def _directions(size: int) -> Vector:
    """The axes and a fixed scatter, so that FORM does not depend on the seed."""
    scatter = standard_normals(stream(0), min(32 * (size - 1), 96), size)
    return np.vstack([np.eye(size), -np.eye(size), scatter / np.linalg.norm(scatter, axis=1, keepdims=True)])


def _crossings(points: Vector, beyond: Vector) -> Vector:
    """The first point beyond the surface on each ray, nearest first."""
    rays = np.flatnonzero(beyond.any(axis=1))
    first = beyond[rays].argmax(axis=1)
    return points[rays, first][np.argsort(first, kind="stable")]


def _boundaries(outcomes: list[Outcome], beyond: Vector) -> list[Outcome]:
    """A surface that only touches zero, or lies inside another mode's failures, is no boundary."""
    crosses = iter(beyond[1::2] & ~beyond[::2])
    return [outcome for outcome in outcomes if not outcome.converged or next(crosses)]


class _Finder:
    def __init__(
        self, surface: Surface, max_iterations: int, tolerance: Tolerance, only_steers: bool = False
    ) -> None:
        self.surface, self.only_steers = surface, only_steers
        self.max_iterations, self.tolerance = max_iterations, tolerance
        self.found: list[Outcome] = []
        # In one call, because a call costs as much as a thousand points.
        size, axes = surface.size, 2 * surface.size
        points = np.concatenate([_directions(size)[:axes], 2 * _directions(size)[-2:], stencil(size)])
        margins = surface.modes(points.T)
        self.along_axes, self.at_median = margins[:, :axes], margins[:, axes + 2 :]
        probes = margins[:, axes : axes + 3]
        self.median_fails = bool(fails(self.at_median[:, 0]).any())
        self.sign = -1.0 if self.median_fails else 1.0
        distinct = {np.float32(row).tobytes(): mode for mode, row in enumerate(probes)}
        # Survival needs every mode at once, so from a failing median only their least is searched.
        self.modes = [-1] if self.median_fails or len(distinct) == 1 else list(distinct.values())

    def screened_modes(self) -> list[int]:
        """Of many margins, the nearest by their slopes at the median, and one for each direction.

        The rays still look for the others, and sampling still sees them all.
        """
        if len(self.modes) <= _MOST_MODES:
            return self.modes
        ahead, behind = np.split(self.along_axes[self.modes], 2, axis=1)
        slopes = np.nan_to_num(ahead - behind) / 2
        lengths = np.maximum(np.linalg.norm(slopes, axis=1), 1e-300)
        normals, kept = slopes / lengths[:, None], list[int]()
        for row in np.argsort(self.at_median[self.modes, 0] / lengths, kind="stable"):
            if len(kept) < _MOST_MODES and not (normals[kept] @ normals[row] > 0.995).any():
                kept.append(row)
        return [self.modes[row] for row in kept]

    def descend_from_median(self) -> list[Outcome]:
        if self.surface.problem.descended and self.tolerance != EXACT:
            return list(self.surface.problem.descended)
        modes = self.screened_modes()
        at_starts = self.at_median.min(axis=0, keepdims=True) if modes[0] < 0 else self.at_median[modes]
        return self.descend_from(np.zeros((len(modes), self.surface.size)), modes, self.sign * at_starts)

    def look_around(self, outcomes: list[Outcome]) -> tuple[Vector, Vector, Vector]:
        """Keeps the outcomes that are boundaries. Gives probes, which lie beyond, and rays' crossings."""
        self.found, count = outcomes, _PROBES[self.tolerance]
        nearest = self.nearest()
        rays, probes = self.ray_points(), probe_points(self.surface.size, count, nearest)
        nudges = self.nudges(outcomes)
        beyond = self.is_beyond(np.concatenate([probes, rays.reshape(-1, self.surface.size), nudges]))
        end = len(beyond) - len(nudges)
        self.found = _boundaries(outcomes, beyond[end:])
        if self.nearest() != nearest:
            return self.look_around(self.found)
        return probes, beyond[:count], _crossings(rays, beyond[count:end].reshape(rays.shape[:2]))

    def search(self, refine_crossings: bool, stop_if_common: bool) -> Search:
        probes, beyond, crossings = self.look_around(self.descend_from_median())
        count, first_nearest = len(probes), self.nearest()
        failed = beyond[: plain_count(count)] != self.median_fails
        search = Search(
            self.median_fails, *self.within(self.reach()), int(failed.sum()), len(failed), self.tolerance
        )
        if stop_if_common and search.is_common:
            return search
        for most in _STARTS_BY_ROUND:
            starts, crossings = self.unexplained(crossings, most)
            if not len(starts):
                break
            self.start_from(starts, refine_crossings)
        if (nearest := self.nearest()) is not None and nearest < 0.8 * (first_nearest or math.inf):
            probes = probe_points(self.surface.size, count, nearest)
            beyond = self.is_beyond(probes)
        # Taken now, since a hidden mode may be near and yet too narrow to outweigh those already found.
        reach = self.reach()
        self.follow_probes(probes, np.flatnonzero(beyond), refine_crossings)
        points, corners = self.within(reach)
        return replace(search, points=points, corners=corners)

    def start_from(self, starts: Vector, refine: bool) -> None:
        starts = self.pull_to_surface(starts)
        if refine:
            self.keep_boundaries(self.descend_from(starts, [-1] * len(starts)))
        # A start that descent could not improve on, as at a jump, still marks a failure mode.
        self.found += [Outcome(u, False, u / _radius(u)) for u in starts[~self.is_explained(starts)]]

    def follow_probes(self, probes: Vector, rows: Vector, refine: bool) -> None:
        """Starts again from the probes that nothing explains, of the `rows` that lie beyond the surface."""
        nearest, plain = self.nearest(), plain_count(len(probes))
        limit = FARTHEST if nearest is None else math.sqrt(nearest**2 + _NEGLIGIBLE)
        for _ in range(_PROBE_ROUNDS):
            rows = rows[~self.is_explained(probes[rows], _PROBE_EXPLAINED)]
            if not len(rows):
                break
            # The least inflated, and those that least resemble what is known.
            hits, half = probes[rows], _PROBES_FOLLOWED // 2
            followed = np.union1d(rows[:half], rows[self.advance(hits).argsort()[:half]])
            starts = drawn_in(self.unexplained_height, probes[followed], hits)
            for _ in range(2):
                if np.linalg.norm(starts, axis=1).min() < 1.15 * limit:
                    starts = drawn_in(self.unexplained_height, starts, starts)
            radii = np.linalg.norm(starts, axis=1)
            # That a plain sample met a mode shows that it matters, however far away it seems.
            starts = starts[[row for row in radii.argsort() if radii[row] < limit or followed[row] < plain]]
            starts = self.unexplained(starts, _PROBES_FOLLOWED)[0]
            if not len(starts):
                break
            self.start_from(starts, refine)
            rows = np.setdiff1d(rows, followed)

    def unexplained_height(self, points: Vector) -> Vector:
        """At or below zero across the surface, except where something already found explains it."""
        flat = points.reshape(-1, self.surface.size)
        margins = self.surface(flat.T)
        is_sought = (fails(margins) != self.median_fails) & ~self.is_explained(flat, _PROBE_EXPLAINED)
        return np.where(is_sought, -np.abs(margins), np.abs(margins) + 1e-300).reshape(points.shape[:-1])

    def is_beyond(self, points: Vector) -> Vector:
        """Whether points lie across the surface from the median."""
        margins = self.surface(points.reshape(-1, self.surface.size).T)
        return (fails(margins) != self.median_fails).reshape(points.shape[:-1])

    def descend_from(
        self, starts: Vector, modes: list[int], at_starts: Vector | None = None
    ) -> list[Outcome]:
        """Each start follows its own mode, or all follow the least, whose number is −1."""
        only = self.surface.problem.only

        def margin(points: Vector, index: Vector) -> Vector:
            flat = points.reshape(-1, self.surface.size).T
            if modes[0] < 0:
                return self.sign * self.surface(flat).reshape(points.shape[:2])
            own = [modes[start] for start in index]
            rows = self.surface.modes(flat, only(own) if only else None)
            return rows.reshape(len(rows), *points.shape[:2])[own, np.arange(len(own))]

        known = [found for found in self.found if found.converged]
        ending = Ending(self.max_iterations, self.tolerance, known, self.minor_radius(), self.only_steers)
        return descend(margin, starts, ending, at_starts)

    def nudges(self, outcomes: list[Outcome]) -> Vector:
        """A point on each side of each converged outcome, as `_boundaries` needs them."""
        nudge = max(0.01, 2 * self.tolerance[0])
        points = [o.u + side * o.normal for o in outcomes if o.converged for side in (-nudge, nudge)]
        return np.reshape(points, (-1, self.surface.size))

    def keep_boundaries(self, outcomes: list[Outcome]) -> None:
        nudges = self.nudges(outcomes)
        self.found += _boundaries(outcomes, self.is_beyond(nudges)) if len(nudges) else outcomes

    def nearest(self) -> float | None:
        return min((_radius(outcome.u) for outcome in self.found), default=None)

    def minor_radius(self) -> float:
        """Past it a point only steers sampling, and need not be found exactly."""
        nearest = self.nearest()
        if nearest is None:
            return math.inf
        return math.sqrt(nearest**2 + _NEGLIGIBLE) if self.tolerance == EXACT else nearest + 0.2

    def reach(self) -> float:
        """Past this radius a region holds under about 10⁻⁴ of the probability already found."""
        nearest = self.nearest()
        return FARTHEST if nearest is None else min(math.sqrt(nearest**2 + 18), FARTHEST)

    def ray_points(self) -> Vector:
        """One row of points for each ray, outwards."""
        directions, reach = _directions(self.surface.size), self.reach()
        # In many dimensions a ray runs askew of every region, and meets it far outside its design point.
        askew = max(1.8, math.sqrt(self.surface.size) / 2)
        if self.found:
            radii = reach * np.array([0.3, 0.5, 0.65, 0.8, 1.0, math.sqrt(askew), askew])
        else:
            radii = np.geomspace(0.25, FARTHEST * askew, 24)
        return np.clip(directions[:, None] * radii[:, None], -FARTHEST, FARTHEST)

    def advance(self, points: Vector) -> Vector:
        """How far points lie towards anything already found, as a share of its distance."""
        shares = [points @ outcome.u / (outcome.u @ outcome.u) for outcome in self.found]
        return np.max(shares, axis=0) if shares else np.zeros(len(points))

    def is_explained(self, points: Vector, share: float = 0.9) -> Vector:
        """Whether points lie near or past the tangent plane of something already found."""
        explained = np.zeros(len(points), bool)
        for outcome in self.found:
            radius = _radius(outcome.u)
            explained |= points @ outcome.u >= radius * (share * radius - 0.05)
        return explained

    def unexplained(self, crossings: Vector, most: int) -> tuple[Vector, Vector]:
        """A few starts in different directions, and the crossings left for the next round."""
        crossings = crossings[~self.is_explained(crossings)]
        units = crossings / np.linalg.norm(crossings, axis=1, keepdims=True)
        chosen: list[int] = []
        for row in range(len(crossings)):
            if len(chosen) < most and not (units[chosen] @ units[row] > 0.9).any():
                chosen.append(row)
        rest = np.delete(crossings, chosen, axis=0)
        return crossings[chosen], rest[np.linalg.norm(rest, axis=1) <= 1.01 * self.reach()]

    def pull_to_surface(self, starts: Vector) -> Vector:
        points = starts[:, None] * np.linspace(0.02, 1.0, 50)[:, None]
        return points[np.arange(len(starts)), self.is_beyond(points).argmax(axis=1)]

    def within(self, reach: float) -> tuple[tuple[DesignPoint, ...], tuple[Vector, ...]]:
        near = sorted((o for o in self.found if _radius(o.u) <= reach), key=lambda o: _radius(o.u))
        points = tuple(
            DesignPoint(o.u, self.sign * _radius(o.u), self.sign * o.normal) for o in near if o.converged
        )
        corners: list[Vector] = []
        for outcome in near:
            others = [*corners, *(point.u for point in points)]
            if not outcome.converged and all(_radius(outcome.u - other) > 0.5 for other in others):
                corners.append(outcome.u)
        return points, tuple(corners)

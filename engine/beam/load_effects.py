"""The worst load effect along a stretch of the beam, in N and mm."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from engine.base.arrays import NUMBERS_IN_CACHE, Array, Values, Vector
from engine.beam.combinations import Combination
from engine.beam.loads.load import Bounds
from engine.beam.sampled import derived
from engine.beam.statics import Effect, as_rows
from engine.beam.stations import Stations

if TYPE_CHECKING:
    from engine.beam.beam import Beam
    from engine.beam.realisation import Realisation

# Past so many comparisons, finding the stations that cannot govern costs more than it saves.
_MOST_COMPARISONS = 3_000_000
# The fewest stations, loads and samples.
_WORTH_FACTORING = 50

ALIKE_IN_LOAD = "loads.alike"
"""A value beside the project's own: how many runs of samples at the start share their loads, and how long."""


@dataclass(frozen=True)
class Peak:
    value: float
    x: float
    """From the beam's left end."""
    combination: str


def _undominated(worth: Vector) -> Vector:
    """The rows that can give the greatest positive sum, for weights that are never negative.

    A row is left out if a share of another, from 0 to 1, is at least as great in every column.
    """
    order = np.argsort(-worth.sum(axis=1), kind="stable")
    if len(worth) ** 2 * worth.shape[1] > _MOST_COMPARISONS:
        return order
    worth = worth[order] / np.maximum(np.abs(worth).max(axis=0), 1e-300)
    # Few pairs outlast the columns that vary most, so only those are taken on to the others.
    stronger, weaker = np.nonzero(~np.eye(len(worth), dtype=bool))
    lowest, highest = np.zeros(len(stronger)), np.ones(len(stronger))
    varying = worth.T[np.argsort(-np.ptp(worth, axis=0), kind="stable")] + 0.0  # no −0 to divide by
    for columns in np.split(varying, [cut for cut in (3, 8, 20, 50) if cut < len(varying)]):
        has, needs = columns.take(stronger, axis=1), columns.take(weaker, axis=1) - 1e-9
        with np.errstate(all="ignore"):
            share = needs / has
        lowest = np.fmax(lowest, np.fmax.reduce(np.where(has < 0, 0.0, share)))
        highest = np.minimum(highest, np.where(has < 0, share, 1.0).min(axis=0))
        alive = np.flatnonzero(lowest <= highest)
        stronger, weaker, lowest, highest = stronger[alive], weaker[alive], lowest[alive], highest[alive]
    covers = np.zeros((len(worth),) * 2, bool)
    covers[stronger, weaker] = True
    # Of rows that cover each other, the first stays.
    is_covered = (covers & (~covers.T | ~np.tri(len(worth), dtype=bool))).any(axis=0)
    return order[~is_covered] if not is_covered.all() else order[:1]


def _factors(matrix: Vector) -> tuple[Vector, Vector]:
    """Two thin matrices with this product. Loads on other spans all bend a span in the same few shapes."""
    scales = np.maximum(np.abs(matrix).max(axis=0), 1e-300)
    shapes, sizes, weights = np.linalg.svd(matrix / scales, full_matrices=False)
    rank = max(np.count_nonzero(sizes > 1e-11 * sizes[0]), 1)
    return shapes[:, :rank] * sizes[:rank], weights[:rank] * scales


class Demand:
    """An effect at some stations, each with the sign that counts as adverse there."""

    def __init__(
        self, beam: "Beam", stations: Stations, effect: Effect, rows: Vector, signs: Vector | int
    ) -> None:
        self.stations, self.effect, self.rows = stations, effect, rows
        self.signs = np.broadcast_to(signs, rows.shape)
        self._columns = beam.load_columns
        self._key = (effect, rows.tobytes(), self.signs.tobytes())
        self._of_positive, self._of_negative = stations.kept(self._key, self._unit_effects)

    def _unit_effects(self) -> Bounds:
        high, low = (bound[self.rows] for bound in self.stations.bounds(self.effect))
        is_up = self.signs[:, None] > 0
        return np.where(is_up, high, -low), np.where(is_up, low, -high)

    @derived
    def _governing(self) -> tuple[Vector, Vector]:
        """The stations that can govern for some sizes of the loads, often just one, and their unit
        effects.
        """

        def pruned() -> tuple[Vector, Vector]:
            matrix = np.column_stack(
                [
                    (self._of_positive if sign > 0 else self._of_negative)[:, load]
                    for load, sign in self._columns
                ]
            )
            kept = np.sort(_undominated(matrix * [sign for _, sign in self._columns]))
            return kept, matrix[kept]

        return self.stations.kept((self._key, self._columns), pruned)

    def _greatest_of_governing(self, sizes: Vector) -> Vector:
        matrix, count = self._governing[1], sizes.shape[1]
        if len(matrix) == 1:
            return matrix[0] @ sizes
        if min(*matrix.shape, count) >= _WORTH_FACTORING:
            key = (self._key, self._columns, "factors")
            matrix, weights = self.stations.kept(key, partial(_factors, matrix))
            sizes = weights @ sizes
        greatest, step = np.empty(count), max(NUMBERS_IN_CACHE // len(matrix), 256)
        for start in range(0, count, step):
            np.maximum.reduce(matrix @ sizes[:, start : start + step], out=greatest[start : start + step])
        return greatest

    def worst(self, realisation: "Realisation", combination: Combination) -> Array:
        return realisation.once((self, combination), lambda: self._worst(realisation, combination))

    def _worst(self, realisation: "Realisation", combination: Combination) -> Array:
        if combination.relieving:
            return float(self.along(realisation, combination).max())
        if realisation.has_nominal_geometry:
            worst = self._in_fixed_geometry(realisation.load_rows(combination), realisation.values)
        else:
            worst = as_rows(
                self._in_sampled_geometry(realisation, combination, sign) for sign in np.unique(self.signs)
            ).max(axis=0)
        return worst[0] if len(worst) == 1 else worst

    def _in_fixed_geometry(self, sizes: Vector, values: Values) -> Vector:
        if ALIKE_IN_LOAD not in values or sizes.shape[1] == 1:
            return self._greatest_of_governing(sizes)
        runs, length = np.asarray(values[ALIKE_IN_LOAD])
        distinct = self._greatest_of_governing(sizes[:, (runs - 1) * length :])
        return np.concatenate([*[distinct[:length]] * (runs - 1), distinct])

    def _in_sampled_geometry(self, realisation: "Realisation", combination: Combination, sign: int) -> Vector:
        """Shear peaks at the special stations, and a moment near every second even one."""
        rows = self.rows[self.signs == sign]
        is_kept = self.stations.is_special[rows] | (rows == rows.min()) | (rows == rows.max())
        if self.effect != "shear":
            is_kept |= np.round(100 * self.stations.share[rows]) % 2 == 0
        probe = self.stations.moved(self.effect, rows[is_kept], realisation.frame, realisation.placements)
        probe, envelope = replace(probe, solved=realisation.once("solved", dict)), np.zeros((1, 1))
        for size, placement in zip(realisation.load_sizes(combination), realisation.placements, strict=True):
            high, low = placement.bounds(probe)
            envelope = envelope + (
                high * (sign * size) if high is low else np.maximum(high * (sign * size), low * (sign * size))
            )
        return envelope.max(axis=0)

    def by_load(self, sizes: Vector, rows: int | slice = slice(None)) -> Vector:
        """The adverse effect of each load at each station."""
        return np.where(sizes >= 0, self._of_positive[rows], self._of_negative[rows]) * sizes

    def along(self, realisation: "Realisation", combination: Combination) -> Vector:
        """At each station, for fixed values. A dead load that relieves takes its lower factor."""
        sizes, relief = realisation.fixed_loads(combination)
        whole = self._of_positive @ np.maximum(sizes, 0.0) + self._of_negative @ np.minimum(sizes, 0.0)
        for load in np.flatnonzero(relief != 1):
            effect = (self._of_positive if sizes[load] >= 0 else self._of_negative)[:, load] * sizes[load]
            whole += np.maximum(effect * (relief[load] - 1), 0.0)
        return whole

    def peak_row(self, realisation: "Realisation", combination: Combination) -> int:
        """For fixed values. Of equal peaks, the first."""
        return self._peak_row(self.along(realisation, combination), combination)

    def _peak_row(self, along: Vector, combination: Combination) -> int:
        # An effect that is nowhere adverse is greatest at a support, and it is not there that it can become
        # so.
        rows = np.arange(len(along)) if combination.relieving or along.max() > 0 else self._governing[0]
        return int(rows[np.argmax(along[rows] >= along[rows].max() - 1e-9 * abs(along[rows].max()))])

    def peak(self, realisation: "Realisation", combination: Combination) -> Peak:
        along = self.along(realisation, combination)
        row = self._peak_row(along, combination)
        effects = self.by_load(realisation.fixed_loads(combination)[0], row)
        names = (realisation.beam.load_shares[load].name for load in np.flatnonzero(effects < 0))
        relieved = frozenset(name for name in names if name in combination.relieving)
        return Peak(
            float(along[row]),
            round(float(self.stations.position[self.rows[row]]), 3),
            realisation.once((combination, relieved), partial(combination.title, relieved)),
        )

    def within_reach(self, beam: "Beam") -> Vector:
        """Whether the effect at each station becomes adverse within the reach of the loads' scatter."""
        low, middle, high = (self.by_load(sizes) for sizes in beam.load_reach)
        if not beam.has_fixed_geometry:
            # A sampled span or position can make any adverse load outweigh the others.
            return np.maximum(low, high).max(axis=1) > 0
        deviations = np.maximum(np.maximum(low, high) - middle, 0.0)
        return middle.sum(axis=1) + np.sqrt((deviations**2).sum(axis=1)) > 0

    def can_occur(self, beam: "Beam") -> bool:
        is_factored = any(
            self.worst(beam.nominal, combination) > 0 for combination in beam.strength_combinations
        )
        return is_factored or bool(self.within_reach(beam).any())


def envelope(beam: "Beam", stations: Stations, effect: Effect, combinations: Iterable[Combination]) -> Bounds:
    """The greatest and the least effect at every station, or reaction at every node, at nominal values."""
    rows = np.arange(len(stations.bounds(effect)[0]))
    upper, lower = (
        np.max(
            [Demand(beam, stations, effect, rows, sign).along(beam.nominal, own) for own in combinations],
            axis=0,
        )
        for sign in (1, -1)
    )
    return upper, -lower

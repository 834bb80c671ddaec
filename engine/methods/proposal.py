"""The mixture that importance sampling draws from: it starts at the design points and adapts to failures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import log_ndtr

from engine.base.arrays import Vector
from engine.methods.mixture import Component, Mixture, effective_count, refit
from engine.methods.planes import Planes
from engine.methods.probes import drawn_in
from engine.methods.problem import Surface, fails
from engine.probability.normal import standard_normals, stream

_GOOD_VARIANCE = 4.0
_TUNING_ROUNDS = 7
_MOST_CORES = 32
_NARROW = 0.3


@dataclass(frozen=True, eq=False)
class Proposal:
    mixture: Mixture
    of_safety: bool
    """Whether the sampled event is survival, as it is where Pf is near 1."""
    log_probability: float
    variance: float
    """Of one weighted draw, relative to the probability. COV² is this over the sample count."""
    centre: Vector
    planes: Planes
    controlled_variance: float
    """What is left of `variance` once the planes are taken off."""

    @property
    def great_weight(self) -> float:
        """Relative to the probability. Far more than any draw should carry."""
        return 20 * self.variance + 200

    def misses(self, u: Vector) -> Vector:
        return self.mixture.log_weights(u) - self.log_probability > math.log(self.great_weight)


def cores_at(centres: Sequence[Vector]) -> list[Component]:
    tails = np.array([log_ndtr(-np.linalg.norm(centre)) for centre in centres])
    shares = np.exp(tails - tails.max())
    cores = [Component.behind_plane(max(share, 1e-4), u) for share, u in zip(shares, centres, strict=True)]
    if (shares > 0.05).sum() > 4:
        # So many design points may be a shell around the median, which one wide component covers best.
        spread = max(1.0, math.sqrt(np.mean(centres[0] ** 2)))
        cores.append(Component.round(0.3 * shares.sum(), np.zeros_like(centres[0]), spread))
    return cores


class _Trial:
    """Draws from a mixture around some cores, which tune it and never enter the estimate."""

    def __init__(
        self,
        surface: Surface,
        cores: Sequence[Component],
        of_safety: bool,
        generator: np.random.Generator,
        count: int,
    ) -> None:
        self.mixture, self.of_safety = Mixture.guarding(cores), of_safety
        self.draws = self.mixture.sample(generator, count)
        self.is_event = fails(surface(self.draws)) != of_safety
        self.log_weights = self.mixture.log_weights(self.draws)
        self.hits, of_hits = self.draws[:, self.is_event], self.log_weights[self.is_event]
        self.log_unit = float(of_hits.max(initial=-np.inf))
        self.weights = np.exp(of_hits - self.log_unit)

    def proposal(self) -> Proposal:
        """For a trial that met the event."""
        (size, count), total = self.draws.shape, self.weights.sum()
        variance = count / effective_count(self.weights) - 1
        log_probability, centre = self.log_unit + math.log(total / count), self.hits @ self.weights / total
        return Proposal(
            self.mixture, self.of_safety, log_probability, variance, centre, Planes.none(size), variance
        )

    def controlled(self, proposal: Proposal, planes: Planes) -> Proposal:
        held = planes.hold(self.draws)
        counts = self.is_event | held.any(axis=0)
        weights = np.exp(np.where(counts, self.log_weights - proposal.log_probability, -np.inf))
        planes = planes.fitted(held, weights, self.is_event)
        left = float(np.var(weights * (self.is_event - planes.coefficients @ held)))
        is_worthwhile = left < 0.7 * proposal.variance
        return replace(proposal, planes=planes, controlled_variance=left) if is_worthwhile else proposal

    def refitted(self) -> list[Component]:
        cores, weights = list(self.mixture.cores), self.weights
        if weights.max() > 0.1 * weights.sum() and len(cores) < _MOST_CORES:
            # One heavy draw marks a region that the mixture covers too thinly.
            cores.append(Component.round(max(core.share for core in cores), self.hits[:, weights.argmax()]))
        while effective_count(weights) < min(50 + len(self.draws), len(weights) / 2):
            weights = weights**0.8
        return refit(cores, self.hits, weights)


def tune(
    surface: Surface,
    cores: list[Component],
    of_safety: bool,
    seed: int,
    branch: int,
    centres: Sequence[Vector] = (),
) -> Proposal | None:
    """Refits the mixture on trial samples until its weights are even. None if it never meets the event.

    Planes at the `centres` serve only a mixture that needs no refit, as another may not cover them.
    """
    count = max(1000, 30 * surface.size, min(150 * len(cores), 6000))
    proposal = None
    for round_number in range(_TUNING_ROUNDS):
        trial = _Trial(surface, cores, of_safety, stream(seed, 3, branch, round_number), count)
        if not len(trial.weights):
            break
        last, proposal = proposal, trial.proposal()
        variance = proposal.variance
        if variance < _GOOD_VARIANCE and round_number == 0 and centres and (planes := Planes.at(centres)):
            return trial.controlled(proposal, planes)
        if variance < _GOOD_VARIANCE or (last and 0.7 * last.variance < variance < min(last.variance, 30)):
            break
        cores, count = trial.refitted(), max(count, 4000)
    return proposal


def widened(surface: Surface, proposal: Proposal, missed: Vector, seed: int, branch: int) -> Proposal | None:
    """Tuned again, with components at points of the event (as rows) that the mixture all but misses.

    None if it still misses them.
    """

    def height(points: Vector) -> Vector:
        u = points.reshape(-1, surface.size).T
        is_missed = (fails(surface(u)) != proposal.of_safety) & proposal.misses(u)
        return np.where(is_missed, -1.0, 1.0).reshape(points.shape[:-1])

    cores = proposal.mixture.cores
    share = sum(core.share for core in cores) / len(missed)
    # Narrow in the variables that the region needs, as it may be small. Its guards are wider.
    added = [
        Component(share, u, 1.0, np.eye(len(u))[u != 0], np.full(np.count_nonzero(u), _NARROW))
        for u in drawn_in(height, missed, missed)
    ]
    wider = tune(surface, [*cores, *added], proposal.of_safety, seed, branch)
    return None if wider is None or wider.misses(missed.T).any() else wider


def cross_checked(surface: Surface, proposal: Proposal, seed: int, count: int) -> Proposal | None:
    """Widened to any failures among `count` crude samples that it would miss. None if that fails."""
    u = standard_normals(stream(seed, 9), surface.size, count)
    u = u[:, fails(surface(u)) != proposal.of_safety]
    missed = u[:, proposal.misses(u)].T[:4]
    return widened(surface, proposal, missed, seed, 2) if len(missed) else proposal

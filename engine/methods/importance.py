"""Importance sampling from a tuned mixture."""

import math
import operator
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from engine.base.arrays import Vector
from engine.base.monitor import Monitor
from engine.methods.blocks import SMALLEST_THREADED_BLOCK, block_sizes, in_order, largest_block
from engine.methods.estimate import Estimate, History, Step, fraction_done, method_warning, sampling_warnings
from engine.methods.problem import Analysis, Problem, Surface, fails
from engine.methods.proposal import Proposal, widened
from engine.probability.normal import probability_of, standard_normals, stream

DEFAULT_COV = 0.01
_DEFAULT_LIMIT = 20_000_000
_FEWEST_SAMPLES = 1024
_FEWEST_EFFECTIVE = 30
# However well the planes fit, this share of the draws is made, so that the guards can still meet a surprise.
_LEAST_SHARE_OF_DRAWS = 0.25
# A surface that no draw has yet told from its planes is not thereby known to be flat.
_LEAST_VARIANCE = 0.25


@dataclass(frozen=True)
class _Tally:
    """Sums over draws, with weights relative to the proposal's own probability."""

    samples: int = 0
    undefined: int = 0
    weights: float = 0.0
    squared_weights: float = 0.0
    terms: float = 0.0
    """The weights, less what the planes take off."""
    squared_terms: float = 0.0

    def __add__(self, other: "_Tally") -> "_Tally":
        return _Tally(*map(operator.add, vars(self).values(), vars(other).values()))

    def step(self, proposal: Proposal) -> Step | None:
        """None while the draws give no probability."""
        left = self.terms / self.samples
        share = proposal.planes.known_part(proposal.log_probability) + left
        if not (self.weights > 0 and share > 0):
            return None
        variance = max(
            self.squared_terms / self.samples - left**2, _LEAST_VARIANCE if proposal.planes else 0.0
        )
        cov = math.sqrt(variance / self.samples) / share
        return Step.from_tail(
            self.samples, proposal.log_probability + math.log(share), cov, proposal.of_safety
        )


def _weighed(problem: Problem, proposal: Proposal, u: Vector, block: int) -> Iterator[tuple[_Tally, Vector]]:
    """For each block of these draws, its tally and a few of any draws of great weight, as rows."""
    margin = problem.at(u)
    is_event = fails(margin) != proposal.of_safety
    shares = is_event - proposal.planes.coefficients @ proposal.planes.hold(u)
    counted = (is_event | (shares != 0)).nonzero()[0]
    weights = np.zeros(len(margin))
    weights[counted] = np.exp(
        proposal.mixture.log_weights(u.take(counted, axis=1)) - proposal.log_probability
    )
    terms, weights, is_undefined = weights * shares, np.where(is_event, weights, 0.0), np.isnan(margin)
    for start in range(0, len(margin), block):
        own, left = weights[start : start + block], terms[start : start + block]
        undefined = int(np.count_nonzero(is_undefined[start : start + block]))
        tally = _Tally(
            len(own), undefined, float(own.sum()), float(own @ own), float(left.sum()), float(left @ left)
        )
        yield tally, u.T[start + (own > proposal.great_weight).nonzero()[0][:4]]


def _blocks(
    problem: Problem, proposal: Proposal, analysis: Analysis, expected: float, limit: int
) -> Generator[tuple[_Tally, Vector], None, None]:
    """Long blocks go to the threads. Of short ones, those that will surely be needed share one evaluation."""
    largest = largest_block(problem)
    # A power of two, so that neighbouring points of a study mostly share their draws.
    block = min(2 ** round(math.log2(max(expected / 4, 1024))), largest)
    is_long = block * problem.size >= 8 * SMALLEST_THREADED_BLOCK
    first = 1 if is_long else max(min(round(expected / block), largest // block), 1)

    def weigh(turn: int, size: int) -> list[tuple[_Tally, Vector]]:
        sizes = enumerate(block_sizes(size, block, block), first + turn - 1 if turn else 0)
        draws = [proposal.mixture.sample(stream(analysis.seed, 4, index), count) for index, count in sizes]
        return list(_weighed(problem, proposal, np.hstack(draws) if len(draws) > 1 else draws[0], block))

    turns = chain([min(first * block, limit)], block_sizes(limit - first * block, block, block))
    with closing(in_order(weigh, turns, analysis.thread_count() if is_long else 1)) as weighed:
        yield from chain.from_iterable(weighed)


def sample_proposal(
    problem: Problem, proposal: Proposal, analysis: Analysis, monitor: Monitor, restarts: int = 3
) -> Estimate:
    """The estimate uses fresh draws from a fixed mixture, so that tuning leaves no bias in it.

    A draw of great weight shows a region that tuning missed. The mixture is widened, and the count restarts.
    """
    target_cov, limit = analysis.stopping_rule(DEFAULT_COV, _DEFAULT_LIMIT)
    expected = fewest = float(limit)
    if target_cov:
        plain = proposal.variance / target_cov**2
        fewest = max(_FEWEST_SAMPLES, _LEAST_SHARE_OF_DRAWS * plain if proposal.planes else 0.0)
        expected = min(limit, max(proposal.controlled_variance / target_cov**2, fewest))

    tally, history, step = _Tally(), History(), None
    with closing(_blocks(problem, proposal, analysis, expected, limit)) as blocks:
        for added, heavy in blocks:
            tally += added
            monitor.check()
            if (step := tally.step(proposal)) is None:
                continue
            if len(heavy) and restarts and target_cov and _is_uneven(step, proposal):
                surface = Surface(problem, monitor)
                wider = widened(surface, proposal, heavy, analysis.seed, 2 + restarts)
                restarts -= 1
                if wider:
                    estimate = sample_proposal(problem, wider, analysis, monitor, restarts)
                    spent = surface.evaluations + tally.samples
                    return replace(estimate, evaluations=estimate.evaluations + spent)
            history.add(step)
            monitor.report(fraction_done(tally.samples, limit, step.cov, target_cov), step)
            is_precise = step.cov <= target_cov and analysis.is_narrow_enough(step.low, step.high)
            if is_precise and tally.samples >= fewest:
                break
    samples = tally.samples
    if step is None or tally.weights**2 < _FEWEST_EFFECTIVE * tally.squared_weights:
        reason = f"Too few of the {samples:,} importance samples carry weight to give a β. Draw more."
        return Estimate.failure("importance", reason, samples)
    warnings = sampling_warnings(step, target_cov, tally.undefined)
    if _is_uneven(step, proposal):
        warnings += (
            method_warning(
                "uneven weights",
                "A few samples carry much of the weight, "
                "so a failure mode may be undersampled and β too high. "
                "Compare with subset simulation.",
            ),
        )
    return Estimate(
        "ok",
        "importance",
        f"Importance sampling with {samples:,} samples.",
        beta=step.beta,
        pf=probability_of(step.beta),
        cov=step.cov,
        interval=(step.low, step.high),
        samples=samples,
        evaluations=samples,
        undefined=tally.undefined,
        direction=-proposal.centre if proposal.of_safety else proposal.centre,
        warnings=warnings,
        history=history.ending_with(step),
        proposal=None if proposal.of_safety else proposal.mixture,
    )


def _is_uneven(step: Step, proposal: Proposal) -> bool:
    return step.cov**2 * step.samples > 20 * proposal.variance + 50


def weighted_failures(problem: Problem, estimate: Estimate, seed: int, count: int) -> tuple[Vector, Vector]:
    """Failing points among `count` draws, with weights that make them a sample of all failures."""
    generator, mixture = stream(seed, 5), estimate.proposal
    u = mixture.sample(generator, count) if mixture else standard_normals(generator, problem.size, count)
    u = u[:, fails(problem.at(u))]
    log_weights = mixture.log_weights(u) if mixture else np.zeros(u.shape[1])
    weights = np.exp(log_weights - log_weights.max(initial=-np.inf))
    return u, weights / weights.sum()

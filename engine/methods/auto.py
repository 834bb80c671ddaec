"""The automatic method: find where failure lies, then measure it by whichever sampling suits."""

import math
from dataclasses import replace

from scipy.special import bdtrc

from engine.base.monitor import Monitor
from engine.methods import importance
from engine.methods.blocks import largest_block
from engine.methods.descent import EXACT, GLANCING, ROUGH
from engine.methods.design_points import Search, find_design_points
from engine.methods.estimate import FORM_MISMATCH, ROUGH_FIRST_ESTIMATE, Estimate, method_warning
from engine.methods.form import NOTABLE_DIFFERENCE, rival_count
from engine.methods.importance import sample_proposal
from engine.methods.mixture import Component, clustered
from engine.methods.monte_carlo import monte_carlo
from engine.methods.problem import FIRST_ESTIMATE_ERROR, Analysis, Problem, Surface
from engine.methods.proposal import Proposal, cores_at, cross_checked, tune
from engine.methods.subset import Climb, bound_from, climb, subset
from engine.probability.normal import probability_of, stream

_RARE = 1e-3
_CRUDE_CHECK = 30_000
_FAIR_VARIANCE = 30.0
_HOPELESS_VARIANCE = 1000.0
# A right estimate is contradicted by crude samples with no more than this chance.
_FALSE_ALARM = 1e-5
_SAMPLES_FOR_A_BOUND = 3_000_000


def auto(problem: Problem, analysis: Analysis, monitor: Monitor) -> Estimate:
    return _guided(problem, analysis, monitor, free_to_choose=True)


def glance(problem: Problem, analysis: Analysis, monitor: Monitor) -> Estimate:
    """`auto` for a first estimate. Its design points are too rough to show, but steer sampling as well."""
    surface = Surface(problem, monitor)
    search = find_design_points(surface, 5, GLANCING, refine_crossings=False, stop_if_common=True)
    if search.is_common:
        return _owning_up(monte_carlo(problem, analysis, monitor), analysis)
    proposal = None
    if search.centres and not search.median_fails:
        proposal = tune(surface, cores_at(search.centres), False, analysis.seed, 0, search.centres)
    if proposal and proposal.variance <= _FAIR_VARIANCE and proposal.log_probability <= -0.7:
        estimate = sample_proposal(problem, proposal, analysis, monitor)
        if (
            estimate.interval
            and analysis.is_narrow_enough(*estimate.interval)
            and not _is_contradicted(estimate, search)
        ):
            return estimate
    return _owning_up(auto(problem, analysis, monitor), analysis)


def _owning_up(estimate: Estimate, analysis: Analysis) -> Estimate:
    """Warns of a first estimate that is rougher than the manual promises."""
    if estimate.interval is None or analysis.is_narrow_enough(*estimate.interval):
        return estimate
    low, high = estimate.interval
    text = (
        f"This first estimate could not be brought within {FIRST_ESTIMATE_ERROR:g}: "
        f"β lies between about {low:.2f} and {high:.2f}. Run the checks for a closer figure."
    )
    return estimate.warned(method_warning(ROUGH_FIRST_ESTIMATE, text))


def _is_contradicted(estimate: Estimate, search: Search) -> bool:
    """Whether more of the search's plain samples fell on the rarer side than the estimate allows."""
    if estimate.beta is None or estimate.interval is None:
        return False
    low, high = estimate.interval
    seen, chance = search.crude_failures, probability_of(low)
    if estimate.beta < 0:
        seen, chance = search.crude_samples - seen, probability_of(-high)
    return seen > 0 and bdtrc(seen - 1, search.crude_samples, chance) < _FALSE_ALARM


def importance_sampling(problem: Problem, analysis: Analysis, monitor: Monitor) -> Estimate:
    return _guided(problem, analysis, monitor, free_to_choose=False)


def _guided(problem: Problem, analysis: Analysis, monitor: Monitor, *, free_to_choose: bool) -> Estimate:
    if analysis.samples is None and analysis.target_cov is None:
        analysis = analysis.model_copy(update={"target_cov": importance.DEFAULT_COV})
    surface = Surface(problem, monitor)
    # Here the design points only steer the sampling, so a looser run needs them less exactly.
    tolerance = ROUGH if (analysis.target_cov or 0) > importance.DEFAULT_COV else EXACT
    search = find_design_points(
        surface,
        analysis.max_iterations,
        tolerance,
        stop_if_common=free_to_choose and tolerance == ROUGH,
        only_steers=True,
    )
    share = search.crude_share
    if free_to_choose and search.is_common:
        estimate = monte_carlo(problem, analysis, monitor)
    else:
        proposal, run = _find_proposal(surface, search, share > 0.5, analysis.seed)
        is_seen = 0 < share < 1
        if proposal and tolerance == EXACT and (count := _crude_check_size(problem, proposal)):
            checked = cross_checked(surface, proposal, analysis.seed, count)
            proposal, is_seen = checked, is_seen or checked is not proposal
        if proposal and (proposal.variance < _HOPELESS_VARIANCE or not free_to_choose):
            estimate = sample_proposal(problem, proposal, analysis, monitor)
            if (estimate.status == "failed" and free_to_choose) or _is_contradicted(estimate, search):
                estimate = monte_carlo(problem, analysis, monitor)
        elif is_seen:
            estimate = monte_carlo(problem, analysis, monitor)
        elif run and run.reached:
            estimate = _by_subset(problem, proposal, analysis, monitor)
        else:
            estimate = _bound(problem, analysis, monitor, None if search.centres else run)
    return beside_form(replace(estimate, evaluations=estimate.evaluations + surface.evaluations), search)


def _crude_check_size(problem: Problem, proposal: Proposal) -> int:
    """A longer crude run than the search's, which alone can meet a small region near the median.

    Separate margins are dear and are each searched, so it is only for a single g, which may hide anything.
    """
    if problem.only or proposal.log_probability > math.log(_RARE):
        return 0
    return min(_CRUDE_CHECK, largest_block(problem))


def _find_proposal(
    surface: Surface, search: Search, of_safety: bool, seed: int
) -> tuple[Proposal | None, Climb | None]:
    """From the design points. Where those lead nowhere, also from the failures of one subset run."""
    proposal = None
    if search.centres and search.median_fails == of_safety:
        proposal = tune(surface, cores_at(search.centres), of_safety, seed, 0, search.centres)
        if proposal and proposal.variance < _FAIR_VARIANCE:
            return proposal, None
    levels = 100 if search.centres else 30
    run = climb(surface, of_safety, stream(seed, 6), max(4000, 100 * surface.size), levels)
    if not run.reached:
        return proposal, run
    cores: list[Component] = clustered(run.hits, 8 if surface.size <= 20 else 1)
    # The first mixture stays in: the better of two could still be the one that misses a region.
    cores += proposal.mixture.cores if proposal else ()
    return tune(surface, cores, of_safety, seed, 1) or proposal, run


def _by_subset(problem: Problem, proposal: Proposal | None, analysis: Analysis, monitor: Monitor) -> Estimate:
    """Beside any poor mixture. Either may miss a mode, so where they disagree the larger find stands."""
    estimate = subset(problem, analysis, monitor)
    if proposal is None:
        return estimate
    sampled = sample_proposal(problem, proposal, analysis, monitor)
    if sampled.interval is None or estimate.interval is None:
        return estimate if sampled.interval is None else sampled
    if sampled.interval[0] <= estimate.interval[1] and estimate.interval[0] <= sampled.interval[1]:
        return min(sampled, estimate, key=lambda own: own.cov or 0.0)
    return min(sampled, estimate, key=lambda own: abs(own.beta or 0.0))


def _bound(problem: Problem, analysis: Analysis, monitor: Monitor, run: Climb | None) -> Estimate:
    counted = analysis.model_copy(update={"samples": analysis.samples or _SAMPLES_FOR_A_BOUND})
    estimate = monte_carlo(problem, counted, monitor)
    if run is None or estimate.beta_at_least is None:
        return estimate
    return replace(
        estimate,
        beta_at_least=max(estimate.beta_at_least, bound_from(run)),
        explanation="No failure was found by FORM, along rays, by subset simulation or by Monte Carlo. "
        "The check may be unable to fail, and β is only bounded.",
    )


def beside_form(estimate: Estimate, search: Search) -> Estimate:
    """Adds the design points to a sampled estimate, and says in plain words how FORM compares."""
    if estimate.status == "failed":
        return estimate
    if not search.nearest_is_converged:
        if estimate.beta is None:
            return estimate
        return replace(estimate, form_remark="FORM finds no design point here.")
    point, rivals = search.points[0], rival_count(search)
    estimate = replace(estimate, design_points=search.points, direction=point.alpha)
    said = f"FORM gives β = {point.beta:.2f}"
    if estimate.beta is None or estimate.interval is None:
        return replace(estimate, form_remark=f"{said}, unchecked.")
    low, high = estimate.interval
    if low - NOTABLE_DIFFERENCE <= point.beta <= high + NOTABLE_DIFFERENCE and not rivals:
        return replace(estimate, form_remark=f"{said}, which agrees.")
    cause = f"it sees one of {rivals + 1} design points" if rivals else "the surface is curved or kinked"
    estimate = replace(estimate, form_remark=f"{said}: {cause}.")
    if abs(point.beta - (estimate.beta or 0.0)) < NOTABLE_DIFFERENCE or low <= point.beta <= high:
        return estimate
    side = "unsafe" if point.beta > high else "safe"
    return estimate.warned(
        method_warning(
            FORM_MISMATCH,
            f"FORM is far off here, on the {side} side: it gives β = {point.beta:.2f} "
            f"where sampling gives {estimate.beta:.2f}, because {cause}.",
        )
    )

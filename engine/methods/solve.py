"""The one entry to the methods."""

import math
from collections.abc import Callable
from dataclasses import replace

from scipy.special import log_ndtr

from engine.base.monitor import UNWATCHED, Monitor
from engine.methods.auto import auto, beside_form, glance, importance_sampling
from engine.methods.blocks import keep_freed_memory
from engine.methods.design_points import find_design_points
from engine.methods.estimate import Estimate, Step
from engine.methods.form import form, sorm
from engine.methods.monte_carlo import monte_carlo
from engine.methods.problem import Analysis, BetaAlone, FirstEstimate, Problem, Surface, fails
from engine.methods.subset import subset
from engine.probability.normal import probability_of

Method = Callable[[Problem, Analysis, Monitor], Estimate]


def _with_form(method: Method) -> Method:
    """For α² and the design point. These evaluations are left out, so that the count is the sample count."""

    def run(problem: Problem, analysis: Analysis, monitor: Monitor) -> Estimate:
        estimate = method(problem, analysis, monitor)
        if isinstance(analysis, BetaAlone):
            return estimate
        return beside_form(estimate, find_design_points(Surface(problem, monitor), analysis.max_iterations))

    return run


METHODS: dict[str, Method] = {
    "auto": auto,
    "mcs": _with_form(monte_carlo),
    "form": form,
    "sorm": sorm,
    "importance": importance_sampling,
    "subset": _with_form(subset),
}


def solve(problem: Problem, analysis: Analysis, monitor: Monitor = UNWATCHED) -> Estimate:
    if problem.size == 0:
        outcome = "fails" if fails(problem.least_margin({}, 1))[0] else "holds"
        reason = f"Nothing in this check is random, so it has no β. At its fixed values it {outcome}."
        return Estimate.failure(analysis.method, reason, 1)
    keep_freed_memory()
    method = glance if isinstance(analysis, FirstEstimate) else METHODS[analysis.method]
    return method(problem, analysis, monitor)


def given_survival(both: Estimate, test: Estimate) -> Estimate:
    """Pf once a test is survived, from the chances of surviving it and then failing, and of failing it."""
    if both.status == "failed" or test.status == "failed":
        return both if both.status == "failed" else test
    if test.beta_at_most is not None or (test.beta is not None and test.beta < -3):
        reason = (
            "By this model the beam could hardly have survived the proof load. Check the load and the inputs."
        )
        return Estimate.failure(both.method, reason, both.evaluations + test.evaluations)
    log_survival = 0.0 if test.beta is None else float(log_ndtr(test.beta))

    def log_tail_and_cov(beta: float, cov: float) -> tuple[float, float]:
        """A COV is that of the smaller tail, so it is rescaled to the tail that is wanted."""
        return float(log_ndtr(-beta)), cov * math.exp(log_ndtr(-abs(beta)) - log_ndtr(-beta))

    survival_cov = 0.0 if test.beta is None else log_tail_and_cov(-test.beta, test.cov or 0.0)[1]

    def conditioned(step: Step) -> Step:
        if not math.isfinite(step.cov):
            return step
        log_both, cov = log_tail_and_cov(step.beta, step.cov)
        # Added, not squared: the two runs share their draws.
        return Step.from_tail(step.samples, log_both - log_survival, cov + survival_cov, False)

    both = replace(
        both, evaluations=both.evaluations + test.evaluations, design_points=(), proposal=None, form_remark=""
    )
    explanation = f"{both.explanation} Conditioned on the survived proof load."
    if both.beta is None:
        least = both.beta_at_least
        bound = None if least is None else conditioned(Step(0, least, least, least, 0.0)).low
        return replace(both, beta_at_least=bound, explanation=explanation)
    history = tuple(map(conditioned, both.history))
    last = history[-1]
    return replace(
        both,
        explanation=explanation,
        beta=last.beta,
        pf=probability_of(last.beta),
        cov=last.cov,
        interval=(last.low, last.high),
        history=history,
    )

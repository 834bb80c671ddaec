import math

import pytest
from scipy import integrate, special, stats

from engine.base.monitor import Cancelled, Monitor
from engine.methods.estimate import Step
from engine.project.edits import with_changes
from engine.project.running import estimate_check, first_estimate, run_project
from tests.projects import estimate, example, formula, normal, uniform
from tests.reference.cases import hard_problem
from tests.reference.hard_problems import HARD_PROBLEMS, total

SAMPLING = ["auto", "mcs", "importance", "subset"]
TAIL = stats.norm.sf


def standard(count):
    return {f"x{number}": normal() for number in range(1, count + 1)}


def each(pattern, count):
    return ", ".join(pattern.format(number) for number in range(1, count + 1))


@pytest.mark.parametrize(
    ("expression", "variables", "pf"),
    [
        ("19 - (x1 + x2) / sqrt(2)", standard(2), TAIL(19)),
        ("x1 - 6", standard(1), 1 - TAIL(6)),
        (f"60 - ({total(1, 100)})", standard(100), TAIL(6)),
        (f"45 - abs({total(1, 100)})", standard(100), 2 * TAIL(4.5)),
        (f"45 - ({total(1, 10, '^2')})", standard(10), stats.chi2.sf(45, 10)),
        (f"min({each('4.5 - x{}', 30)})", standard(30), 1 - (1 - TAIL(4.5)) ** 30),
        (f"max({each('3 - x{}', 4)})", standard(4), TAIL(3) ** 4),
        ("-1 if x1 + x2 + x3 > 8 else 1", standard(3), TAIL(8 / math.sqrt(3))),
        ("abs(x1 - 4) - 0.05", standard(1), TAIL(3.95) - TAIL(4.05)),
        ("R - S", {"R": uniform(2, 3), "S": uniform(0, 2.001)}, 0.001**2 / 2 / 2.001),
    ],
    ids=[
        "beta 19",
        "Pf near 1",
        "100 variables",
        "two sides",
        "shell",
        "series",
        "corner",
        "jump",
        "band",
        "bounded",
    ],
)
def test_auto_meets_closed_forms(expression, variables, pf):
    found = estimate(formula(expression, variables))
    assert found.beta == pytest.approx(stats.norm.isf(pf), abs=0.015)
    assert found.cov <= 0.01


def _rp77():
    below = integrate.quad(
        lambda x: stats.norm.pdf(x - 4) * TAIL((10 - x) / math.sqrt(1.25)), -6, 5, epsabs=0
    )[0]
    return below + integrate.quad(lambda x: stats.norm.pdf(x - 4) * TAIL(x), 5, 14, epsabs=0)[0]


EXACT = {
    "RP22": integrate.quad(lambda v: stats.norm.pdf(v) * TAIL(2.5 + 0.2 * v * v), -9, 9)[0],
    "RP54": stats.gamma.cdf(8.951, 20),
    "RP77": _rp77(),
    "RP107": TAIL(5),
    "RP111": 2 / math.pi * integrate.quad(special.k0, 12.5, 60, epsabs=0)[0],
}


def coverage(name, **analysis):
    true = stats.norm.isf(EXACT[name])
    intervals = (estimate(hard_problem(name, seed=seed, **analysis)).interval for seed in range(200))
    return sum(low <= true <= high for low, high in intervals) / 200


@pytest.mark.parametrize("name", EXACT)
def test_the_interval_of_auto_holds_the_true_value_over_200_seeds(name):
    assert coverage(name, target_cov=0.03 if name == "RP54" else 0.01) >= 0.9  # it has 20 variables


@pytest.mark.parametrize("method", ["mcs", "subset"])
def test_the_other_intervals_hold_it_too(method):
    assert coverage("RP22", method=method, samples=10_000) >= 0.9


@pytest.mark.parametrize("method", SAMPLING)
def test_a_seed_gives_one_result_on_any_number_of_threads(method):
    def found(threads, seed=7):
        cov = 0.003 if method in ("auto", "importance") else 0.04
        settings = {"method": method, "threads": threads, "seed": seed, "target_cov": cov}
        result = estimate(example("shear-strips", {"analysis": settings}), "shear")
        return result.beta, result.samples

    assert found(1) == found(2) == found(5) != found(2, seed=8)


@pytest.mark.parametrize("method", SAMPLING)
def test_samples_alone_means_exactly_that_many(method):
    assert estimate(formula("2.5 - x1", standard(1), method=method, samples=12_345)).samples == 12_345


def test_the_target_cov_applies_to_the_smaller_probability():
    found = estimate(formula("x1 - 2", standard(1), method="mcs", target_cov=0.02))
    assert math.sqrt(found.pf / (1 - found.pf) / found.samples) == pytest.approx(found.cov)
    assert found.cov <= 0.02


def test_a_sample_limit_that_misses_the_cov_says_so():
    found = estimate(formula("3 - x1", standard(1), method="mcs", target_cov=0.01, samples=50_000))
    assert "stopped at its limit" in str(found.warnings[0])
    assert found.against(3.0) == "undecided"


@pytest.mark.parametrize("method", SAMPLING)
def test_each_method_streams_and_can_be_cancelled(method):
    project, updates = formula("3 - x1", standard(1), method=method, samples=10**10), []
    with pytest.raises(Cancelled):
        estimate_check(project, "g", project.analysis, Monitor(updates.append, lambda: len(updates) >= 4))
    assert all(isinstance(update.detail, Step) for update in updates)
    assert updates[0].detail.samples < updates[-1].detail.samples


def test_the_design_point_and_its_partial_factors_are_in_real_units():
    values = run_project(formula("R - S", {"R": normal(100, 12), "S": normal(40, 16)}, method="form")).checks[
        "g"
    ]
    load, resistance = values.design_values
    assert (load.name, load.alpha**2, load.value) == ("S", pytest.approx(0.64), pytest.approx(78.4))
    assert (load.partial_factor, resistance.partial_factor) == pytest.approx((78.4 / 40, 100 / 78.4))


def test_a_system_respects_its_shared_variable():
    project = formula("3 - (x1 + x2) / sqrt(2)", standard(3))
    checks = {"checks.other": {"expression": "3 - (x1 + x3) / sqrt(2)"}}
    checks["checks.service"] = {"expression": "1 - x1", "limit_state": "service"}
    both_safe = integrate.quad(
        lambda x: stats.norm.pdf(x) * stats.norm.cdf(3 * math.sqrt(2) - x) ** 2, -9, 9
    )[0]
    assert run_project(with_changes(project, checks)).system.estimate.pf == pytest.approx(
        1 - both_safe, rel=0.03
    )


@pytest.mark.parametrize("name", HARD_PROBLEMS)
def test_a_first_estimate_is_near_on_the_hard_problems(name):
    found = first_estimate(hard_problem(name)).checks["g"].estimate
    assert found.beta == pytest.approx(stats.norm.isf(HARD_PROBLEMS[name][2]), abs=0.12)


@pytest.mark.parametrize(("other", "is_sampled"), [(5.0, False), (4.0, True)])
def test_a_system_is_its_weakest_check_only_where_the_others_are_far_below_its_error(other, is_sampled):
    checks = {"checks.g.expression": "3 - x2", "checks.other": {"expression": f"{other} - x1"}}
    system = run_project(with_changes(formula("x1", standard(2)), checks)).system
    assert system.estimate.pf == pytest.approx(stats.norm.sf(3) + stats.norm.sf(other), rel=0.02)
    assert ("too little to measure" not in system.estimate.explanation) == is_sampled
    assert {own.name: own.value for own in system.design_values} == pytest.approx(
        {"x1": 0, "x2": 3}, abs=0.01
    )


@pytest.mark.parametrize("curvature", [0.0, 0.05, -0.05])
def test_planes_save_draws_on_a_nearly_flat_surface_and_leave_the_interval_honest(curvature):
    exact = integrate.quad(lambda x: stats.norm.pdf(x) * stats.norm.sf(3.5 + curvature * x * x), -9, 9)[0]
    surface = f"3.5 + {curvature} * x2^2 - x1"
    found = [estimate(formula(surface, standard(2), seed=seed, target_cov=0.02)) for seed in range(100)]
    assert sum(own.interval[0] <= stats.norm.isf(exact) <= own.interval[1] for own in found) >= 90
    assert sum(own.pf for own in found) / 100 == pytest.approx(exact, rel=0.005)
    assert sorted(own.samples for own in found)[50] <= 3072  # without them, twice as many


def test_a_variable_of_another_check_follows_the_weakest_by_its_correlation():
    project = formula("3 - x2", standard(2), [("x1", "x2", 0.6)])
    system = run_project(with_changes(project, {"checks.other": {"expression": "6 - x1"}})).system
    assert "too little to measure" in system.estimate.explanation
    found = {own.name: (own.value, own.alpha) for own in system.design_values}
    assert (*found["x1"], *found["x2"]) == pytest.approx((0.6 * 3, 0, 3, 1), abs=0.01)


@pytest.mark.parametrize(("beta", "method"), [(1.2, "importance"), (-1.2, "importance"), (0.2, "mcs")])
def test_a_fairly_common_failure_takes_far_fewer_draws_than_crude_sampling_would(beta, method):
    found = estimate(formula(f"{beta} - (x1 + x2) / sqrt(2)", standard(2)))
    assert (found.method, found.beta) == (method, pytest.approx(beta, abs=0.02))
    assert found.samples < 20_000  # crude sampling needs 77,000 at a β of 1.2


@pytest.mark.parametrize("degrees", [45, 60, 90])
def test_a_second_design_point_is_not_taken_for_the_way_to_the_first(degrees):
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    found = estimate(formula(f"min(4 - x1, 4.2 - {cosine} * x1 - {sine} * x2)", standard(2)))
    assert [point.beta for point in found.design_points] == pytest.approx([4, 4.2], abs=1e-3)


def test_blocks_that_share_an_evaluation_have_draws_of_their_own():
    found = estimate(formula("3.5 - x1 - 0.1 * x2^2", standard(2), target_cov=0.02))
    assert len({round(step.beta, 9) for step in found.history}) == len(found.history) >= 3


def test_a_near_twin_of_a_design_point_is_found_by_form_and_counted_by_sampling():
    cosine, sine = math.cos(math.radians(14)), math.sin(math.radians(14))
    twins = f"min(4 - x1, 3 * (3.98 - {cosine} * x1 - {sine} * x2))"
    assert estimate(formula(twins, standard(2), method="form")).beta == pytest.approx(3.98, abs=1e-3)
    second_alone = integrate.quad(lambda x: stats.norm.pdf(x) * TAIL((3.98 - cosine * x) / sine), 0, 4)[0]
    assert estimate(formula(twins, standard(2))).pf == pytest.approx(TAIL(4) + second_alone, rel=0.025)

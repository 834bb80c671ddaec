"""Failure modes of which g gives no hint at the median, and what a first estimate promises."""

import math
from pathlib import Path

import pytest
from scipy import integrate, stats

from engine.methods import auto, design_points
from engine.methods.estimate import ROUGH_FIRST_ESTIMATE
from engine.project.edits import with_changes
from engine.project.running import first_estimate
from engine.project.storage import open_project
from tests.projects import estimate, formula, normal
from tests.reference.hard_problems import total

TAIL = stats.norm.sf
CASES = Path(__file__).parents[1] / "fixtures"


def over(count, expression, **analysis):
    """With idle variables, among which rays lose their way."""
    variables = {f"x{number}": normal() for number in range(1, count + 1)}
    return formula(f"({expression}) + 0 * ({total(1, count)})", variables, **analysis)


def first(project, check="g"):
    return first_estimate(project).checks[check].estimate


def both(first_beta, second_beta, correlation):
    def density(x):
        return stats.norm.pdf(x) * TAIL((second_beta - correlation * x) / math.sqrt(1 - correlation**2))

    return integrate.quad(density, first_beta, first_beta + 9, epsabs=0)[0]


def test_hidden_parallel_is_right_on_every_seed():
    project = open_project(CASES / "hidden-parallel.toml")
    for seed in range(30):
        found = estimate(with_changes(project, {"analysis.seed": seed}))
        assert found.beta == pytest.approx(stats.norm.isf(TAIL(4.5) + TAIL(1.7) ** 3), abs=0.008)
        assert "agrees" not in found.form_remark


def test_form_gives_no_beta_from_the_farther_mode():
    project = with_changes(open_project(CASES / "hidden-parallel.toml"), {"analysis.method": "form"})
    assert estimate(project).status == "failed"


HIDDEN = {
    "too rare for plain samples": (15, "min(6 - x1, 20 * (2.6 - min(x2, x3, x4)))", TAIL(6) + TAIL(2.6) ** 3),
    "beta 6": (10, "min(7 - x1, 20 * (2.55 - min(x2, x3, x4, x5)))", TAIL(7) + TAIL(2.55) ** 4),
    "minor": (15, "min(3.8 - x1, 20 * (1.95 - min(x2, x3, x4)))", TAIL(3.8) + TAIL(1.95) ** 3),
    "askew": (
        13,
        f"min(5.3 - x1, 10 * (4.34 - min({total(2, 5)}, x6 - x7 + x8 - x9, {total(10, 13)})))",
        TAIL(5.3) + TAIL(2.17) ** 3,
    ),
    "jump": (16, "-1 if min(x2, x3, -x4) > 2.2 else 5.2 - x1", TAIL(5.2) + TAIL(2.2) ** 3),
    "ball": (
        10,
        "min(5 - x1, 50 * ((x2 - 3)^2 + (x3 - 3)^2 + (x4 + 2)^2 - 1))",
        TAIL(5) + stats.ncx2.cdf(1, 3, 22),
    ),
    "no other mode": (10, "-1 if min(x2, x3, -x4) > 2.5 else 1", TAIL(2.5) ** 3),
    "beside a curved mode": (
        14,
        f"min(5.2 - x1 - 0.04 * ({total(5, 8, '^2')}), 20 * (2.2 - min(x2, x3, x4)))",
        integrate.quad(lambda v: stats.chi2.pdf(v, 4) * TAIL(5.2 - 0.04 * v), 0, 150, epsabs=0)[0]
        + TAIL(2.2) ** 3,
    ),
    "kink of two like margins": (
        14,
        "max(4.2 - x1, 3 * (4.3 - 0.9 * x1 - sqrt(0.19) * x2))",
        both(4.2, 4.3, 0.9),
    ),
    "kink past a failing margin": (
        14,
        "max(-1 - x1, 0.1 * (4.6 + 0.3 * x1 - sqrt(0.91) * x2))",
        both(-1, 4.6, -0.3),
    ),
}


@pytest.mark.parametrize("name", HIDDEN)
def test_hidden_modes_meet_their_closed_forms(name):
    count, expression, pf = HIDDEN[name]
    project = over(count, expression)
    assert estimate(project).beta == pytest.approx(stats.norm.isf(pf), abs=0.01)
    assert first(project).beta == pytest.approx(stats.norm.isf(pf), abs=0.06)


def test_plain_samples_find_a_small_region_near_the_median():
    project = over(
        10,
        "min(5 - x1, 50 * ((x2 - 1.5)^2 + (x3 - 1.5)^2 + (x4 + 1)^2 - 0.04))",
        target_cov=0.01,
        samples=3_000_000,
    )
    assert estimate(project).beta == pytest.approx(
        stats.norm.isf(TAIL(5) + stats.ncx2.cdf(0.04, 3, 5.5)), abs=0.04
    )


def test_an_estimate_that_plain_samples_contradict_is_not_given(monkeypatch):
    monkeypatch.setattr(design_points, "_PROBE_ROUNDS", 0)
    monkeypatch.setattr(design_points, "_STARTS_BY_ROUND", ())
    found = first(over(10, "-1 if abs(x2 - 0.3) < 0.02 else 12 - x1"))
    assert found.beta == pytest.approx(stats.norm.isf(TAIL(0.28) - TAIL(0.32)), abs=0.08)


def test_subset_simulation_does_not_overrule_a_mode_that_it_misses(monkeypatch):
    monkeypatch.setattr(auto, "_FAIR_VARIANCE", 0)
    monkeypatch.setattr(auto, "_HOPELESS_VARIANCE", 0)
    count, expression, pf = HIDDEN["too rare for plain samples"]
    found = estimate(over(count, expression, target_cov=0.08))
    assert found.beta == pytest.approx(stats.norm.isf(pf), abs=0.04)


def test_the_first_estimate_sees_corrosion_that_starts_late():
    project = open_project(CASES / "late-corrosion.toml")
    for seed in range(5):
        found = first(with_changes(project, {"analysis.seed": seed}), "flexure")
        assert found.beta == pytest.approx(5.43, abs=0.05)


@pytest.mark.parametrize("beta", [-2, 0, 1.1, 2, 5])
def test_a_first_estimate_samples_until_it_is_as_close_as_promised(beta):
    found = first(over(3, f"{beta} - x1"))
    assert found.interval[1] - found.interval[0] <= 0.1
    assert (found.beta, found.warnings) == (pytest.approx(beta, abs=0.07), ())


def test_a_first_estimate_says_when_it_cannot_be():
    found = first(over(2, "abs(sin(300 * x1)) - 0.002"))
    assert found.interval[0] < stats.norm.isf(0.004 / math.pi) < found.interval[1]
    assert ROUGH_FIRST_ESTIMATE in [message.topic for message in found.warnings]


@pytest.mark.parametrize(
    "variable", [normal(), normal(300, 30), {"distribution": "lognormal", "mean": 300, "cov": 0.1}]
)
def test_subset_simulation_bounds_what_all_but_surely_fails(variable):
    found = estimate(formula("X - 5000", {"X": variable}, method="subset"))
    assert (found.status, found.against(0)) == ("bound", "missed")
    assert -28 < found.beta_at_most < -10  # the lognormal's β is −28.3


def test_subset_simulation_gives_no_bound_past_a_mode_that_it_missed():
    project = formula("-1 if x1 > 5 else 1 + exp(x1)", {"x1": normal()}, method="subset")
    assert estimate(project).status == "failed"

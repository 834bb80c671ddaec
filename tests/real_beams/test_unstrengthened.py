"""The β of the beam without its strengthening."""

from engine.project.running import run_project
from tests.projects import example


def test_only_a_check_that_the_strengthening_leaves_alone_is_not_run_again_without_it():
    results = run_project(example("shear-strips"))
    assert results.unstrengthened["flexure"].estimate is results.checks["flexure"].estimate
    assert results.unstrengthened["shear"].estimate.beta < results.checks["shear"].estimate.beta - 0.5


def test_a_repair_that_stops_corrosion_changes_a_check_that_it_does_not_strengthen():
    rust = {"age": 10, "initiation": 5, "current_density": 2, "stopped": True}
    results = run_project(example("shear-strips", {"corrosion": rust, "loads.applied.reference_period": 50}))
    assert results.unstrengthened["flexure"].estimate.beta < results.checks["flexure"].estimate.beta - 0.3

"""Holds the engine to the keys and figures of the first release, for every example and the format-1 fixture.

This is a compatibility test, not a proof of being right: the figures are the release's own, faults and all.
The recorded files are never regenerated. Where a result is corrected on purpose, the exception is written
here, with its reason.

Each file has what `api.load` returned, the `changes` that cut its slow studies down, and what `api.run` gave.
"""

import json
from pathlib import Path

import pytest

from engine import api
from tests.compatibility.differences import project_differences, result_differences

FOLDER = Path(__file__).parent
EXAMPLES = [
    "continuous",
    "corroded-tee",
    "debonding",
    "flexure-sheet",
    "formula",
    "frp-bars",
    "shear-strips",
    "site-evidence",
    "steel-twin",
    "uhpfrc-layer",
]
SOURCES = {name: name for name in EXAMPLES} | {"format-1": FOLDER.parent / "fixtures" / "format-1.toml"}


def is_corrected(path, old, new):
    """What the changelog names as corrected or changed."""
    if path[-2:] == ("unstrengthened", "method"):
        # That run is automatic, and now guides its samples wherever under 30% fail. Its β is still held.
        return (old, new) == ("mcs", "importance")
    if path[0] != "studies":
        return False
    if path[-1] == "utilisation":
        # A beam's utilisation is now the largest of all its lines, detailing included.
        return new > old
    if path[1] == "Calibration" and path[-1] in ("beta", "pf", "psi"):
        # A section is never weaker than without its sheet, which lifts β a little where weak concrete
        # governs.
        return {
            "beta": lambda: 0 < new - old < 0.12,
            "pf": lambda: 0.6 < new / old < 1,
            "psi": lambda: old is None,
        }[path[-1]]()
    return False


def is_corrected_under_en(path, old, new):
    """The release added 8 MPa to a strength that was real already, which made the concrete too stiff."""
    if path[:2] not in (("checks", "deflection"), ("checks", "cracking")) or "code_check" in path:
        return is_corrected(path, old, new)
    if any(str(step).endswith("beta") or step == "beta_interval" for step in path):
        return 0 < old - new < 0.3
    return not {"pf", "pf_interval", "importance", "design_point", "partial_factors"}.isdisjoint(path)


def recorded(name):
    return json.loads((FOLDER / "recorded" / f"{name}.json").read_text(encoding="utf-8"))


def as_json(data):
    return json.loads(json.dumps(data, allow_nan=False))


@pytest.mark.parametrize("name", SOURCES)
def test_a_released_file_loads_as_it_did(name):
    assert project_differences(recorded(name)["loaded"], as_json(api.load(SOURCES[name]))) == []


@pytest.mark.parametrize("name", SOURCES)
def test_a_project_that_the_release_loaded_can_still_be_saved_and_opened(name, tmp_path):
    project = recorded(name)["loaded"]
    api.save(project, tmp_path / "saved.toml")
    assert project_differences(project, as_json(api.load(tmp_path / "saved.toml"))) == []


@pytest.mark.parametrize("name", SOURCES)
def test_a_released_file_gives_the_releases_results(name):
    record = recorded(name)
    project = api.change(api.load(SOURCES[name]), record["changes"])
    if name == "format-1":
        # The release took today's steel for all of a 50-year period, which is right only if corrosion stops.
        # The stop is just before today, so that it holds for the unstrengthened beam too.
        project = api.change(project, {"corrosion.stopped": True, "corrosion.strengthened_at": 30 - 1e-9})
        # Its service life ended 28 years before today. The examples hold that study to its keys.
        del record["results"]["studies"]["service-life"]
    results = as_json(api.run(project, studies=list(record["results"]["studies"])))
    differences = result_differences(
        record["results"], results, is_corrected_under_en if name == "continuous" else is_corrected
    )
    assert not differences, "\n".join(differences)


def altered(alter):
    results = recorded("shear-strips")["results"]
    alter(results["checks"]["shear"], results["studies"]["Width by the code"])
    return result_differences(recorded("shear-strips")["results"], results)


@pytest.mark.parametrize(
    "alter",
    [
        lambda check, _: check.pop("form_beta"),
        lambda check, _: check.update(beta=check["beta"] + 0.03),
        lambda check, _: check.update(beta=None),
        lambda check, _: check.update(pf=check["pf"] * 1.15),
        lambda check, _: check.update(resistance=check["resistance"] * 1.00001),
        lambda check, _: check.update(verdict="missed"),
        lambda check, _: check.update(warnings="none"),
        lambda check, _: check["locations"].pop(),
        lambda check, _: check["code_check"][0].update(mode="crushing of the web"),
        lambda check, _: check["code_check"][0].update(demand=check["code_check"][0]["demand"] * 1.001),
        lambda _, study: study.update(tables={}),
        lambda _, study: study.update(value=study["value"] * 1.001),
        lambda _, study: study["rows"].pop(),
    ],
)
def test_a_lost_key_or_a_changed_figure_is_noticed(alter):
    assert altered(alter)


@pytest.mark.parametrize(
    "alter",
    [
        lambda check, _: check.update(
            new=1, seconds=99, samples=1, explanation="other words", warnings=["new"]
        ),
        lambda check, _: check.update(beta=check["beta"] + 0.01),
        lambda check, _: check["locations"].insert(0, {"name": "midspan"}),
        lambda check, _: check["code_check"].insert(0, {"kind": "detailing", "location": "support 1"}),
        lambda _, study: study["rows"][0].update(x=0, governs="other words at support 1"),
    ],
)
def test_additions_wording_and_sampling_noise_are_allowed(alter):
    assert not altered(alter)

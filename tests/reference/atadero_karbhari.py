"""Atadero and Karbhari (2005): calibration of a CFRP sheet."""

from engine.project.edits import Fixed, with_changes
from engine.studies.study_runner import run_study
from tests.projects import estimate, example
from tests.reference.comparison import Comparison, Figure, read_rows

STEP = 6.35
_COVS = (0.05, 0.1, 0.15, 0.2)
# Tables 6 and 7: width in inches and β, by COV. A missing entry is a design that the paper could not make.
_GUIDES = {
    ("ACI 440.2R-02", "1"): [(8.0, 3.63), (9.75, 3.80)],
    ("ACI 440.2R-02", "2"): [(6.5, 3.69), (8.0, 3.92), (10.25, 4.04)],
    ("ACI 440.2R-02", "3"): [(6.25, 3.83), (7.75, 4.07), (10.25, 4.18)],
    ("TR55", "1"): [(9.75, 3.84)],
    ("TR55", "2"): [(8.0, 3.89), (9.25, 4.04), (10.75, 4.13), (12.0, 3.97)],
    ("TR55", "3"): [(6.5, 3.91), (7.5, 4.02), (8.5, 4.17), (10.25, 4.03)],
}
_NOT_REPRODUCED = {("TR55", "1", 0.05), ("TR55", "2", 0.2)}


def calibration(**fields):
    """The example's study, cut down to the cases that a table prints."""
    changes = {f"studies.Calibration.{field}": Fixed(value) for field, value in fields.items()}
    return run_study(example("flexure-sheet", changes), "Calibration")


def table_3():
    printed = {
        (row["material"], float(row["psi"])): float(row["width_mm"])
        for row in read_rows("flexure_table5.csv")
    }
    rows = calibration(load_cases={"1": {}}, strength_covs=[0.05], compare_guides=False).tables[0].rows
    figures = [
        Figure(
            f"Material {r['material']}, ψ {r['psi']}",
            r["value"],
            printed.get((r["material"], r["psi"])),
            None,
            2 * STEP,
        )
        for r in rows
    ]
    text = (
        "Widths in mm, within two steps of 6.35 mm. The paper's inches and millimetres disagree: "
        "these are its "
        "inches for material 1 and its millimetres for material 2. A dash is an infeasible design."
    )
    return Comparison("Atadero and Karbhari, Table 3: widths", text, figures)


def table_5():
    project, figures = example("flexure-sheet", {"analysis.target_cov": 0.02}), []
    setting = project.studies["Calibration"]
    for row in read_rows("flexure_table5.csv"):
        changes = setting.materials[row["material"]] | setting.load_cases[row["load_case"]]
        changes |= {
            "flexure_frp.width": float(row["width_mm"]),
            "flexure_frp.strength.cov": float(row["strength_cov"]),
        }
        label = "Case {load_case}, material {material}, COV {strength_cov}, ψ {psi}".format(**row)
        beta = estimate(with_changes(project, changes), "flexure").beta
        tolerance = 0.05 if row["load_case"] == "1" else 0.1
        figures.append(
            Figure(label, beta, float(row["beta_paper"]), float(row["beta_recomputed"]), tolerance)
        )
    text = (
        "At the paper's own widths. Relibeam never takes a section as weaker than it is without its sheet, "
        "and the recomputed values do: that lifts β by up to 0.1 in load case 2. "
        "There the crushing of weak concrete is a second way to fail, and the "
        "paper's values, from plain sampling, differ from the recomputed ones by up to 0.14."
    )
    return Comparison("Atadero and Karbhari, Table 5: β", text, figures)


def tables_6_and_7():
    figures = []
    second = example("flexure-sheet").studies["Calibration"].load_cases["2"]
    for row in calibration(load_cases={"2": second}, psi=[0.95]).tables[2].rows:
        guide, material, cov = row["guide"], row["material"], row["strength_cov"]
        inches, beta = dict(zip(_COVS, _GUIDES[guide, material], strict=False)).get(cov, (None, None))
        expected = (guide, material, cov) not in _NOT_REPRODUCED
        label = f"{guide}, material {material}, COV {cov}"
        figures.append(
            Figure(
                f"{label}: width",
                row["value"],
                inches and 25.4 * inches,
                None,
                2 * STEP if expected else None,
            )
        )
        figures += [Figure(f"{label}: β", row["beta"], beta, None, 0.15 if expected else None)] * bool(beta)
    text = (
        "Widths in mm, and β under load case 2. "
        "The ACI designs take κm at the mean rupture strain and apply it to "
        "CE × (mean − 3σ). They come out up to two steps wider than printed, with β higher to "
        "match, because the loads give a factored moment of 436.3 kN·m where the paper rounds to "
        "435.2. Two TR55 designs are not reproduced: material 1, for a reason that the paper does "
        "not show, and material 2 at COV 0.2, which the paper fits at exactly the soffit's width."
    )
    return Comparison("Atadero and Karbhari, Tables 6 and 7: designs by the guides", text, figures)

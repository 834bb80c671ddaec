"""Elastic properties and stresses of a cross-section, whole and cracked, in N and mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.base.arrays import Array, cubed, total
from engine.base.clause import about, clause, is_recording, noted, recording
from engine.base.typeset import named
from engine.base.units import AREA, INERTIA, LENGTH, MOMENT, STRESS
from engine.section.compression import Outline
from engine.section.layers import BondedLayer, Layer

_ELASTIC = "Elastic cracked section"


@dataclass(slots=True)
class Cracked:
    depth: Array
    inertia: Array


def gross_properties(outline: Outline) -> tuple[Array, Array]:
    """The second moment of area of the concrete alone, and the depth of its centroid below the top."""
    overhang, thickness = outline.flange or (0.0, 0.0)
    web, flange, height = outline.width * outline.height, overhang * thickness, outline.height
    centroid = (web * height + flange * thickness) / (2 * (web + flange))
    inertia = web * (height**2 / 12 + (height / 2 - centroid) ** 2)
    inertia = inertia + flange * (thickness**2 / 12 + (thickness / 2 - centroid) ** 2)

    def formula() -> Any:
        b, h, y = named("b", outline.width), named("h", height), named("y_g", centroid)
        if outline.flange is None:
            return b * h**3 / 12
        b_o, h_f = named("b_o", overhang), named("h_f", thickness)
        noted(
            "Depth of the centroid",
            "y_g",
            centroid,
            LENGTH,
            formula=lambda: (b * h**2 + b_o * h_f**2) / (2 * (b * h + b_o * h_f)),
        )
        return (b * h**3 + b_o * h_f**3) / 3 - (b * h + b_o * h_f) * y**2

    return noted("Gross second moment of area", "I_g", inertia, INERTIA, formula=formula), centroid


def cracked_properties(
    outline: Outline, concrete_modulus: Array, layers: Sequence[Layer], stage: str
) -> Cracked:
    def transformed(layer: Layer) -> Array:
        ratio = layer.modulus / concrete_modulus
        return layer.area * (ratio if layer.displacing_diameter is None else np.maximum(ratio - 1, 1e-12))

    areas = [(transformed(layer), layer.depth) for layer in layers]
    area, first_moment = total(a for a, _ in areas), total(a * depth for a, depth in areas)

    def axis(width: Array, area: Array, first_moment: Array) -> Array:
        return 2 * first_moment / (area + np.sqrt(area * area + 2 * width * first_moment))

    overhang, thickness = outline.flange or (0.0, 0.0)
    x = axis(outline.width + overhang, area, first_moment)
    if outline.flange:
        flange = overhang * thickness
        x = np.where(
            x > thickness, axis(outline.width, area + flange, first_moment + flange * thickness / 2), x
        )
    concrete = ((outline.width + overhang) * cubed(x) - overhang * cubed(np.maximum(x - thickness, 0.0))) / 3
    inertia = concrete + total(a * (depth - x) ** 2 for a, depth in areas)
    if is_recording():
        _write_down(outline, concrete_modulus, layers, Cracked(x, inertia), stage)
    return Cracked(x, inertia)


def _write_down(
    outline: Outline, concrete_modulus: Array, layers: Sequence[Layer], found: Cracked, stage: str
) -> None:
    """The same in the forms that are easiest to check."""
    areas = []
    for layer in (layer for layer in layers if layer.area > 1e-3):
        ratio = named("E", layer.modulus) / named("E_c", concrete_modulus)
        area = named("A", layer.area) * (ratio if layer.displacing_diameter is None else ratio - 1)
        with about(layer.name):
            noted("Transformed area", 'A_"tr"', area.formula.value, AREA, formula=lambda: area)  # noqa: B023
        areas.append((named('A_"tr"', area.formula.value), named("d", layer.depth)))
    x, (overhang, thickness) = named("x", found.depth), outline.flange or (0.0, 0.0)
    is_tee = bool(overhang) and found.depth > thickness
    b = named("b", outline.width) if is_tee or not overhang else named("b_f", outline.width + overhang)
    b_o, h_f = named("b_o", overhang if is_tee else 0.0), named("h_f", thickness)
    area, moment = total(a for a, _ in areas) + b_o * h_f, total(a * d for a, d in areas) + b_o * h_f**2 / 2
    noted(
        f"Neutral axis {stage}",
        "x",
        found.depth,
        LENGTH,
        _ELASTIC,
        lambda: (np.sqrt(area**2 + 2 * b * moment) - area) / b,
    )
    flange = b_o * (x**3 - (x - h_f) ** 3) / 3
    noted(
        f"Second moment of area {stage}",
        "I_(c r)",
        found.inertia,
        INERTIA,
        _ELASTIC,
        lambda: b * x**3 / 3 + flange + total(a * (d - x) ** 2 for a, d in areas),
    )


@clause("Service moment with the strain that the FRP missed", "M_e", MOMENT, "ACI 440.2R")
def _equivalent_moment(
    *,
    moment: Array,
    initial_strain: Array,
    frp_area: Array,
    frp_modulus: Array,
    frp_depth: Array,
    cracked_depth: Array,
) -> Array:
    return moment + initial_strain * frp_area * frp_modulus * (frp_depth - cracked_depth / 3)


@clause("Service stress", "sigma_s", STRESS, _ELASTIC, bar_modulus="E", moment="M_e")
def _bar_stress(
    *,
    bar_modulus: Array,
    concrete_modulus: Array,
    moment: Array,
    depth: Array,
    cracked_depth: Array,
    cracked_inertia: Array,
) -> Array:
    return bar_modulus / concrete_modulus * moment * (depth - cracked_depth) / cracked_inertia


@clause("Service stress in the FRP, less the strain that it missed", "sigma_(f s)", STRESS, _ELASTIC)
def _bonded_stress(*, bar_stress: Array, frp_modulus: Array, initial_strain: Array) -> Array:
    return bar_stress - frp_modulus * initial_strain


@clause("Service stress in the concrete", "sigma_c", STRESS, _ELASTIC, moment="M_e")
def _concrete_stress(*, moment: Array, cracked_depth: Array, cracked_inertia: Array) -> Array:
    return moment * cracked_depth / cracked_inertia


class InService:
    """A cracked section under a moment."""

    def __init__(
        self, moment: Array, cracked: Cracked, concrete_modulus: Array, layers: Sequence[Layer]
    ) -> None:
        self.moment, self.cracked, self.concrete_modulus, self.layers = (
            moment,
            cracked,
            concrete_modulus,
            layers,
        )
        self.equivalent_moment = moment
        """What would bend the section as much if every layer had been there from the start."""
        for layer in layers:
            if isinstance(layer, BondedLayer):
                self.equivalent_moment = _equivalent_moment(
                    moment=self.equivalent_moment,
                    initial_strain=layer.initial_strain,
                    frp_area=layer.area,
                    frp_modulus=layer.modulus,
                    frp_depth=layer.depth,
                    cracked_depth=cracked.depth,
                )

        if self.equivalent_moment is moment:
            noted(
                "Moment on the cracked section", "M_e", moment, MOMENT, formula=lambda: named("M_a", moment)
            )

    def stress_at(self, depth: Array, modulus: Array) -> Array:
        return _bar_stress(
            bar_modulus=modulus,
            concrete_modulus=self.concrete_modulus,
            moment=self.equivalent_moment,
            depth=depth,
            cracked_depth=self.cracked.depth,
            cracked_inertia=self.cracked.inertia,
        )

    def stress_in(self, layer: Layer) -> Array:
        stress = self.stress_at(layer.depth, layer.modulus)
        if not isinstance(layer, BondedLayer):
            return stress
        return _bonded_stress(
            bar_stress=stress, frp_modulus=layer.modulus, initial_strain=layer.initial_strain
        )

    @property
    def concrete_stress(self) -> Array:
        return _concrete_stress(
            moment=self.equivalent_moment,
            cracked_depth=self.cracked.depth,
            cracked_inertia=self.cracked.inertia,
        )


def uncracked_properties(
    outline: Outline, hogging: bool, concrete_modulus: Array, layers: Sequence[Layer]
) -> Cracked:
    """The centroid's depth and the second moment of area with the bars. The outline has its flange on top."""
    with recording(None):
        inertia, centroid = gross_properties(outline)
    overhang, thickness = outline.flange or (0.0, 0.0)
    areas = [
        (
            outline.width * outline.height + overhang * thickness,
            outline.height - centroid if hogging else centroid,
        )
    ]
    areas += [
        (layer.area * np.maximum(layer.modulus / concrete_modulus - 1, 0.0), layer.depth) for layer in layers
    ]
    x = total(area * depth for area, depth in areas) / total(area for area, _ in areas)
    inertia = inertia + total(area * (depth - x) ** 2 for area, depth in areas)
    return Cracked(
        x,
        noted(
            "Second moment of area, uncracked, with the bars", "I_u", inertia, INERTIA, "Elastic, transformed"
        ),
    )

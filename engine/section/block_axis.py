"""The neutral axis of a section of bars under the rectangular block, in N and mm.

While no bar changes between elastic and yielding, the balance of forces is a quadratic in the axis's depth.
Solving that and looking again takes a third of the steps of a search.
"""

from collections.abc import Sequence

import numpy as np

from engine.base.arrays import Array, between, select, total
from engine.section.compression import CompressionZone
from engine.section.layers import Layer

_MOST_STEPS = 60


def _root(slope: Array, constant: Array, inverse: Array) -> Array:
    """Of slope·c + constant − inverse/c. Each form avoids the cancellation of the other."""
    half_sum = (np.abs(constant) + np.sqrt(constant * constant + 4 * slope * inverse)) / 2
    return select(constant > 0, lambda: inverse / half_sum, lambda: half_sum / slope)


def single_layer_axis(concrete: CompressionZone, bars: Layer, pull: Array) -> Array:
    """In closed form. `pull` is a further tension that does not depend on the strain."""
    outline, stress = concrete.outline, concrete.block_stress * concrete.strength
    elastic, plastic = bars.area * bars.modulus * concrete.crushing_strain, bars.greatest_force

    def axis(width: Array, constant: Array) -> Array:
        slope = stress * concrete.block_depth * width
        unyielded = _root(slope, constant + elastic, elastic * bars.depth)
        return between(unyielded, (-plastic - constant) / slope, (plastic - constant) / slope)

    if outline.flange is None:
        return axis(outline.width, -pull)
    overhang, thickness = outline.flange
    return np.maximum(
        axis(outline.width + overhang, -pull), axis(outline.width, stress * overhang * thickness - pull)
    )


def layered_axis(concrete: CompressionZone, layers: Sequence[Layer], deepest: Array) -> Array | None:
    """For several layers of steel. None if it does not settle."""
    outline, stress, block = concrete.outline, concrete.block_stress * concrete.strength, concrete.block_depth
    bars = [
        (layer, layer.area * layer.modulus * concrete.crushing_strain, layer.greatest_force)
        for layer in layers
    ]
    web = stress * block * outline.width
    overhang, thickness = outline.flange or (0.0, 0.0)
    flange = stress * overhang

    def next_axis(c: Array) -> Array:
        slope: Array = web
        constant: Array = 0.0
        inverse: Array = 0.0
        if outline.flange:
            is_within = block * c < thickness
            slope, constant = web + is_within * (flange * block), np.where(is_within, 0.0, flange * thickness)
        for layer, elastic, plastic in bars:
            free = elastic * (layer.depth / c - 1)
            force = between(free, -plastic, plastic)
            stiffness = elastic * (force == free)
            fixed = force * (force != free) - stiffness
            if layer.displacing_diameter is not None:
                displaced, reach = (
                    stress * layer.area,
                    (block * c - layer.depth) / layer.displacing_diameter + 0.5,
                )
                covered = between(reach, 0.0, 1.0)
                # A bar never displaces more force than it carries.
                is_net = -force > displaced * covered
                counts = np.logical_or(is_net, force > 0)
                rate = (
                    displaced * block / layer.displacing_diameter * np.logical_and(is_net, covered == reach)
                )
                slope, stiffness = slope - rate, stiffness * counts
                fixed = fixed * counts + is_net * displaced * covered - rate * c
            constant, inverse = constant - fixed, inverse + stiffness * layer.depth
        return _root(slope, constant, inverse)

    pull = total(plastic for layer, _, plastic in bars if layer.displacing_diameter is None)
    low, high = 1e-9 * deepest, deepest
    c = between(pull / (web + flange * block), 0.03 * deepest, 0.6 * layers[0].depth)
    for _ in range(_MOST_STEPS):
        proposed = next_axis(c)
        is_settled = np.abs(proposed - c) <= 1e-11 * c
        if np.count_nonzero(is_settled) == np.size(is_settled):
            return proposed
        if np.count_nonzero(np.isnan(proposed)):
            return None
        low, high = np.where(proposed > c, c, low), np.where(proposed < c, c, high)
        c = np.where(is_settled | ((proposed > low) & (proposed < high)), proposed, (low + high) / 2)
    return None

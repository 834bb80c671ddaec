"""Moments and shears at listed positions, from an analysis program."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.base.arrays import Array
from engine.base.errors import InputError
from engine.base.messages import EVERY_CHECK, Message, Phrase, assumption, joined, out_of_range, unchecked
from engine.base.units import SPAN
from engine.beam.fields import length
from engine.beam.loads.force_consistency import imbalance
from engine.beam.loads.load import Bounds, Load, LoadPattern, Placement, RealisedLoad, patterned
from engine.beam.loads.static_loads import END_TOLERANCE
from engine.beam.statics import Frame, Probe

BENDING = ("flexure", "cracking")


@dataclass(frozen=True)
class ListedForces(Placement):
    at: tuple[float, ...]
    moment: tuple[float, ...]
    """In kN·m."""
    shear: tuple[float, ...]
    """In kN."""
    is_variable: bool

    def bounds(self, probe: Probe) -> Bounds:
        if probe.effect == "reaction":
            return patterned(
                [1e3 * np.array([[self._jump(probe.frame, node)] for node in range(probe.row_count)])],
                self.is_variable,
            )
        listed = {"moment": 1e6 * np.array(self.moment), "shear": 1e3 * np.array(self.shear)}[probe.effect]
        return patterned([listed[probe.listed, None]], self.is_variable)

    def _jump(self, frame: Frame, node: int) -> float:
        """The step in shear at a node, as far as the list shows it."""
        there = [
            shear
            for x, shear in zip(self.at, self.shear, strict=True)
            if abs(x - frame.nodes[node]) <= END_TOLERANCE
        ] or [0.0]
        return there[-1] * (node < len(frame.lengths)) - there[0] * (node > 0)


class ImportedForces(LoadPattern):
    def placement(self, load: RealisedLoad, frame: Frame) -> ListedForces:
        return ListedForces(load.stated.at, load.stated.moment, load.stated.shear, load.stated.is_variable)

    def unit(self, load: RealisedLoad) -> Array:
        return 1.0

    def caption(self, load: RealisedLoad) -> Phrase:
        return joined(super().caption(load), f" × the forces at {len(set(load.stated.at))} positions")

    def missing_inputs(self, load: Load, key: str) -> Iterator[InputError]:
        if not load.at:
            yield InputError(f"{key}.at", "is missing: forces need their positions")
        for name, listed in (("moment", load.moment), ("shear", load.shear)):
            if len(listed) != len(load.at):
                yield InputError(f"{key}.{name}", f"has {len(listed)} entries for {len(load.at)} positions")
        if any(after < before for before, after in pairwise(load.at)):
            yield InputError(f"{key}.at", "must run from left to right")

    def errors(self, load: RealisedLoad, frame: Frame) -> Iterator[InputError]:
        key, at = f"{load.key}.at", load.stated.at
        if at[-1] > frame.nodes[-1] + END_TOLERANCE:
            yield InputError(
                key,
                (
                    length(at[-1], SPAN),
                    " lies outside the beam, which is ",
                    length(frame.nodes[-1], SPAN),
                    " long",
                ),
            )
        if at != load.realisation.beam.listed_positions:
            yield InputError(key, "must be the same positions as those of the other imported forces")

    def messages(self, load: RealisedLoad, frame: Frame) -> Iterator[Message]:
        yield assumption(
            "Imported forces are taken as they are. A variable one is present or absent as a whole, "
            "so any patterning of it is the analysis program's."
        )
        if load.stated.other_forces:
            yield out_of_range(
                f"{load.key}.other_forces",
                f"the member also has {load.stated.other_forces}, which is not checked.",
                EVERY_CHECK,
            )
        stated, supports = load.stated, [frame.nodes[node] for node in frame.supports]
        stations = list(zip(stated.at, stated.shear, stated.moment, strict=True))
        if mismatch := imbalance(stations, supports):
            # A list of zeros was left out, and harms only the checks that need it.
            checks = ("shear",) if not any(stated.shear) else EVERY_CHECK if any(stated.moment) else BENDING
            yield out_of_range(load.key, joined("its ", mismatch), checks)
        yield unchecked("Sections between and beyond the positions at which forces are given.")

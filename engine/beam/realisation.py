"""One set of values for a beam, fixed or one per sample, read as physical quantities."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self, TypeVar

import numpy as np

from engine.base.arrays import Array, Values, Vector
from engine.beam.combinations import Combination
from engine.beam.concrete import RealisedConcrete, RealisedSection
from engine.beam.loads.load import Placement, RealisedLoad
from engine.beam.loads.load_patterns import LOAD_PATTERNS
from engine.beam.loads.static_loads import WEIGHT_PER_DENSITY, Spread
from engine.beam.parts.bars import RealisedBars
from engine.beam.parts.stirrups import RealisedStirrups
from engine.beam.sampled import derived, positive
from engine.beam.site import Composition, Site
from engine.beam.statics import Frame
from engine.beam.steel_loss import RealisedCorrosion
from engine.codes.code import UNFACTORED, Basis
from engine.probability.variables import nominal_of

if TYPE_CHECKING:
    from engine.beam.beam import Beam
    from engine.beam.parts.part import Part, RealisedPart

T = TypeVar("T")


class Realisation:
    """Each quantity is worked out once, when first asked for, so a check reads only the values it needs.

    It and its parts refer to each other. Use one that holds samples in a `with` block, which frees them at
    once: the window collects garbage only now and then.
    """

    def __init__(self, beam: "Beam", values: Values, basis: Basis = UNFACTORED) -> None:
        self.beam, self.values, self.basis, self.code = beam, values, basis, beam.code
        self.guide = basis.guide or beam.guide
        self.section = RealisedSection(beam.section, "section", self)
        self.concrete = RealisedConcrete(beam.concrete, "concrete", self)
        self.corrosion = beam.corrosion and RealisedCorrosion(beam.corrosion, "corrosion", self)
        self.has_nominal_geometry = beam.has_fixed_geometry or values is beam.nominal_values
        self._known: dict[Hashable, Any] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for known in self._known.values():
            if isinstance(known, Site):
                known.__dict__.clear()
        self.__dict__.clear()

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
        if (found := self._known.get(key)) is None:
            found = self._known[key] = compute()
        return found

    def part(self, key: str) -> "RealisedPart[Part]":
        if (found := self._known.get(key)) is None:
            stated = self.beam.parts[key]
            found = self._known[key] = stated.realised(stated, key, self)
        return found

    @property
    def parts(self) -> "list[RealisedPart[Part]]":
        return [self.part(key) for key in self.beam.parts]

    @property
    def main_bars(self) -> RealisedBars:
        """The table `bars`, whose material and properties the other groups take unless they have
        their own.
        """
        bars = self.part("bars")
        assert isinstance(bars, RealisedBars)
        return bars

    @property
    def corroding_bars(self) -> list[RealisedBars]:
        return [part for part in self.parts if isinstance(part, RealisedBars) and part.corrodes]

    @property
    def corroding_stirrups(self) -> list[RealisedStirrups]:
        return [part for part in self.parts if isinstance(part, RealisedStirrups) and part.corrodes]

    @property
    def corroding_parts(self) -> list[RealisedBars | RealisedStirrups]:
        return [*self.corroding_bars, *self.corroding_stirrups]

    def site(self, composition: Composition) -> Site:
        return self.once(composition, lambda: Site(self, composition))

    @derived
    def loads(self) -> dict[str, RealisedLoad]:
        return {name: RealisedLoad(load, f"loads.{name}", self) for name, load in self.beam.loads.items()}

    @derived
    def frame(self) -> Frame:
        numbers = range(1, len(self.beam.span.lengths) + 1)
        return replace(
            self.beam.frame, lengths=tuple(positive(self.values[f"span.lengths.{n}"], 1.0) for n in numbers)
        )

    @derived
    def placements(self) -> tuple[Placement, ...]:
        def placed(name: str, part: str) -> Placement:
            load, frame = self.loads[name], self.beam.frame
            if part:
                return Spread.over(
                    load.stated, frame, self.beam.extents[part].start, self.beam.extents[part].end
                )
            return LOAD_PATTERNS[load.stated.pattern].placement(load, frame)

        return tuple(placed(share.name, share.part) for share in self.beam.load_shares)

    @derived
    def load_units(self) -> list[Array]:
        """What turns each load share's value into N and mm."""
        return [
            WEIGHT_PER_DENSITY * self.part(share.part).added_area()
            if share.part
            else LOAD_PATTERNS[self.beam.loads[share.name].pattern].unit(self.loads[share.name])
            for share in self.beam.load_shares
        ]

    def load_sizes(self, combination: Combination) -> list[Array]:
        def size(name: str, unit: Array) -> Array:
            load, scale = self.loads[name], unit * combination.factors[name]
            if name in combination.accompanying:
                return load.companion * (nominal_of(load.stated.value) * scale)
            return load.value if isinstance(scale, float) and scale == 1 else load.value * scale

        shares = zip(self.beam.load_shares, self.load_units, strict=True)
        return self.once(("sizes", combination), lambda: [size(share.name, unit) for share, unit in shares])

    def fixed_loads(self, combination: Combination) -> tuple[Vector, Vector]:
        """For fixed values: the size of each load share, and what multiplies it where it relieves."""
        return self.once(
            ("fixed", combination),
            lambda: (np.array(self.load_sizes(combination)), self.beam.relief(combination)),
        )

    def load_rows(self, combination: Combination) -> Vector:
        """One row for each of the beam's load columns. A load that can reverse has a row for each sign."""

        def stacked() -> Vector:
            sizes, columns = self.load_sizes(combination), self.beam.load_columns
            rows = np.empty((len(columns), max(map(np.size, sizes))))
            for row, (index, sign) in zip(rows, columns, strict=True):
                reverses = len(columns) > len(sizes) and (index, -sign) in columns
                row[:] = (
                    (np.maximum if sign > 0 else np.minimum)(sizes[index], 0.0) if reverses else sizes[index]
                )
            return rows

        return self.once(combination, stacked)

"""Near-surface bars of FRP, set in grooves in the cover.

Provisional: these rules are ACI 440.2R's as recalled, and were checked against no text of the guide.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from engine.base.arrays import Array
from engine.base.clause import clause
from engine.base.errors import InputError
from engine.base.messages import Message, assumption, unchecked, warning
from engine.base.schema import Spec, Whole
from engine.base.units import KSI, RATIO
from engine.base.us_notation import ASTM
from engine.beam.fields import (
    DIAMETER_FIELD,
    BarAreas,
    area_field,
    length,
    length_field,
    modulus_field,
    one_of,
    strength_field,
)
from engine.beam.parts.bar_sizes import area_of_bars, area_warnings, round_area
from engine.beam.parts.bars import RealisedBars
from engine.beam.parts.bonded import FlexuralFrp, InitialStrain, LiveShare, RealisedFlexuralFrp
from engine.beam.parts.part import BENDING_CHECKS
from engine.beam.sampled import derived, given_or, positive, sampled, sampled_if_given
from engine.beam.shapes import BarRows, Shape, bar_label
from engine.probability.variables import Value

if TYPE_CHECKING:
    from engine.beam.beam import Beam
    from engine.beam.site import Site

_SOURCE = "ACI 440.2R, provisional"
_GROOVE_DIAMETERS = 1.5
_BOND_STRENGTH = 6.9
_USABLE_SHARE = 0.7


@clause("Debonding strain", "epsilon_(f d)", RATIO, _SOURCE)
def _debonding_strain(*, rupture_strain: Array) -> Array:
    return _USABLE_SHARE * rupture_strain


def bar_development_length(diameter: Array, strength: Array) -> Array:
    """ℓdb = db·ffd/(4τb) in mm, with ffd before CE: β counts on the whole of it."""
    return diameter * _USABLE_SHARE * strength / (4 * _BOND_STRENGTH)


class NearSurfaceBars(FlexuralFrp):
    part_kind = "nsm"
    title = "Near-surface bars"
    main_size = "diameter"
    table_fields = ("face", "count", "diameter")
    default_values = {"count": 2, "diameter": 10, "modulus": 132700, "strength": 1725}
    us_values = {"bar_areas": ASTM, "diameter": 9.525, "modulus": 19000 * KSI, "strength": 250 * KSI}
    random_fields = ("modulus", "strength")

    count: Annotated[
        Whole,
        Spec("Number of bars", "One in each groove. With 0 there are none.", symbol="n", least=0, most=50),
    ]
    diameter: Annotated[Value, DIAMETER_FIELD]
    depth: Annotated[
        Value | None,
        length_field("Depth", "df", "From the top face to the centre of the bars.", blank="mid-groove"),
    ] = None
    modulus: Annotated[Value, modulus_field("Ef", "Of the bars.", "bar modulus, frp")]
    strength: Annotated[
        Value | None,
        strength_field("ffu", "Tensile strength, before any factor.", "FRP strength", "from strain"),
    ] = None
    rupture_strain: Annotated[
        Value | None,
        Spec(
            "Rupture strain",
            "In place of a strength.",
            symbol="εfu",
            above=0,
            most=0.1,
            statistics="FRP rupture strain",
            blank="from strength",
            instead_of="strength",
            advanced=True,
        ),
    ] = None
    area: Annotated[Value | None, area_field("Af", "n·π·ø²/4")] = None
    bar_areas: BarAreas = None
    initial_strain: InitialStrain = None
    live_share_at_bonding: LiveShare = 0.0

    @property
    def is_empty(self) -> bool:
        return self.count == 0

    def missing_inputs(self, key: str, beam: "Beam") -> Iterator[InputError]:
        yield from one_of(self, key, "strength", "rupture_strain")


class RealisedNearSurfaceBars(RealisedFlexuralFrp[NearSurfaceBars], of=NearSurfaceBars):
    diameter = sampled()
    rupture_strain = sampled()
    _depth = sampled_if_given("depth")
    _strength = sampled_if_given("strength")
    _area = sampled_if_given("area")

    @property
    def area(self) -> Array:
        own = self.stated
        return given_or(
            self._area, lambda: area_of_bars(own.count, self.diameter, own.diameter, own.bar_areas)
        )

    @property
    def strength(self) -> Array:
        return given_or(self._strength, lambda: self.rupture_strain * self.modulus)

    @property
    def groove(self) -> Array:
        return _GROOVE_DIAMETERS * self.diameter

    @derived
    def inset(self) -> Array:
        """From its own face to the centre of the bars."""
        if self._depth is None:
            return self.groove / 2
        return self._depth if self.stated.face == "top" else self.section.height - self._depth

    @property
    def tested_as(self) -> str:
        return "near-surface bars"

    def depth(self, at: "Site") -> Array:
        return positive(self.section.height - self.inset)

    def strain_limit(self, at: "Site", rupture_strain: Array) -> Array:
        return _debonding_strain(rupture_strain=rupture_strain)

    def default_development_length(self) -> float:
        return float(bar_development_length(self.diameter, self.strength))

    def placement_errors(self) -> Iterator[InputError]:
        if not 0 < self.inset < self.section.height / 2:
            cause = (
                f"puts the bars outside the {self.stated.face} half of the section. A depth is from the top"
            )
            yield InputError(f"{self.key}.depth", cause)

    def errors(self) -> Iterator[InputError]:
        width = self.section.face_width(self.stated.face)
        if self.stated.count * self.groove > width:
            cause = (
                f"{self.stated.count} grooves of ",
                length(self.groove),
                " do not fit across ",
                length(width),
            )
            yield InputError(f"{self.key}.count", cause)
        for bars in self.overlapping():
            if isinstance(bars, RealisedBars) and bars.stated.face == self.stated.face:
                cover = bars.clear_cover
                if self.groove > cover:
                    cause = (
                        "needs a groove of ",
                        length(self.groove),
                        ", and the bars' cover is ",
                        length(cover),
                    )
                    yield InputError(f"{self.key}.diameter", cause)
        yield from super().errors()

    def messages(self) -> Iterator[Message]:
        yield from super().messages()
        text = (
            "the rules for near-surface bars are provisional: "
            "they were checked against no text of the guide and no tests."
        )
        yield warning(self.key, text, BENDING_CHECKS)
        yield from area_warnings(
            self.key, self._area, round_area(self.stated.count, self.diameter), BENDING_CHECKS
        )
        yield assumption(
            "A near-surface bar's strain is limited to 70% of its rupture strain. "
            "Its groove is 1.5 diameters."
        )
        yield unchecked(
            "The spacing and edge distance of grooves, and separation of the cover at a bar's end."
        )

    def shapes(self) -> Iterator[Shape]:
        depth = self.inset if self.stated.face == "top" else self.section.height - self.inset
        label = (f"{self.stated.count} near-surface ", bar_label(self.diameter))
        yield BarRows("frp", label, float(depth), self.stated.count, 1, float(self.diameter))

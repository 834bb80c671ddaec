"""The list of the parts that `[parts.NAME]` may hold."""

from engine.beam.parts.bar_tables import BarGroup
from engine.beam.parts.frp_sheet import FlexureFrp
from engine.beam.parts.frp_strips import ShearFrp
from engine.beam.parts.nsm import NearSurfaceBars
from engine.beam.parts.part import Part
from engine.beam.parts.stirrups import StirrupZone
from engine.beam.parts.uhpfrc import UhpfrcLayer

MOST_PARTS = 60
PART_KINDS: dict[str, type[Part]] = {
    part.part_kind: part
    for part in (BarGroup, StirrupZone, ShearFrp, FlexureFrp, UhpfrcLayer, NearSurfaceBars)
}

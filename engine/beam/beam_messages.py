"""What is to be said of a beam that can be analysed: warnings, assumptions, and what is not checked."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

import numpy as np

from engine.base.arrays import least
from engine.base.messages import (
    EVERY_CHECK,
    Message,
    Quantity,
    assumption,
    joined,
    out_of_range,
    unchecked,
    warning,
)
from engine.base.units import CONCRETE_STRESS, SPAN
from engine.beam.beam import Beam
from engine.beam.checks.check import BeamCheck
from engine.beam.corrosion_messages import corrosion_messages
from engine.beam.fields import length
from engine.beam.loads.force_consistency import missed_peak, rise_beyond
from engine.beam.loads.imported_forces import BENDING
from engine.beam.loads.load_patterns import LOAD_PATTERNS
from engine.beam.tested_strengths import tested_strength_messages


def beam_messages(beam: Beam, checks: Iterable[BeamCheck]) -> list[Message]:
    """A message's `checks` are kinds of check here."""
    nominal = beam.nominal
    found = [
        *_general(beam),
        *tested_strength_messages(beam),
        *(message for part in nominal.parts for message in part.messages()),
        *(
            message
            for load in nominal.loads.values()
            for message in LOAD_PATTERNS[load.stated.pattern].messages(load, beam.frame)
        ),
        *_along_the_beam(beam),
        *_between_listed_forces(beam),
        *_supports(beam),
        *(message for check in checks for message in check.messages(beam)),
    ]
    return list(dict.fromkeys(found))


def _general(beam: Beam) -> Iterator[Message]:
    lowest, highest = beam.code.concrete_range
    if not lowest <= beam.nominal.concrete.strength <= highest:
        limits = (
            Quantity(lowest, CONCRETE_STRESS, shows_unit=False),
            " to ",
            Quantity(highest, CONCRETE_STRESS),
        )
        yield out_of_range(
            "concrete.strength",
            ("lies outside ", *limits, f", the range of {beam.code.edition}'s equations."),
            EVERY_CHECK,
        )
    bounds = (bound for effect in ("moment", "shear") for bound in beam.stations().bounds(effect))
    if not any((bound.any(axis=0) & beam.load_reach.any(axis=0)).any() for bound in bounds):
        yield out_of_range("loads", "none of them loads the beam, so there is nothing to check.", EVERY_CHECK)
    yield assumption(
        "Plane sections stay plane, bars are fully bonded, and concrete carries no tension at failure."
    )
    yield assumption(
        "Load effects are elastic, with no redistribution. Each property has one value along the whole beam."
    )
    if any(load.is_variable for load in beam.loads.values()):
        yield assumption("A variable load is placed span by span for the worst effect, and may be absent.")
    if len(beam.turkstra_combinations) > 1:
        yield assumption(
            "For β each action leads in turn, with the others at their companion values (Turkstra's rule)."
        )
    yield unchecked("Anchorage of bars at the beam's ends, laps and bearing.")
    yield from map(unchecked, beam.code.not_checked)
    yield unchecked("Torsion, axial force, lateral stability, vibration, fatigue, fire and earthquake.")
    if beam.corrosion:
        yield from corrosion_messages(beam, beam.corrosion)


def _acting_together(beam: Beam) -> Iterator[list[str]]:
    """The parts that make the section in sagging, in hogging and in shear."""
    for hogging in (False, True):
        yield [key for key, part in beam.parts.items() if part.bends() and part.acts_in(hogging)]
    yield [key for key, part in beam.parts.items() if part.shears() or not part.strengthens]


def _along_the_beam(beam: Beam) -> Iterator[Message]:
    for key, developed in beam.developed.items():
        if developed.end <= developed.start:
            needed = length(round(beam.nominal.part(key).development_length))
            yield warning(
                key,
                ("is too short for its development length of ", needed, ", so it counts nowhere."),
                EVERY_CHECK,
            )
    if cuts := beam.cuts(beam.parts):
        yield assumption(
            "A bar or a sheet counts only from a development length inside "
            "each end that is not the beam's own."
        )
    listed = beam.listed_positions
    stretches = (pairwise([0.0, *beam.cuts(keys), beam.length]) for keys in _acting_together(beam))
    for start, end in sorted(set(chain.from_iterable(stretches))) if listed and cuts else ():
        if not any(start <= min(max(x, 0.0), beam.length) <= end for x in listed):
            stretch = (length(start, SPAN), " to ", length(end, SPAN))
            yield out_of_range(
                "loads",
                ("no forces are given from ", *stretch, ", so that section is not checked."),
                EVERY_CHECK,
            )
    for location in beam.bending_locations:
        case = location.cases[0]
        is_bent = any(case.demand.worst(beam.nominal, loads) > 0 for loads in beam.strength_combinations)
        if is_bent and not beam.nominal.site(case.composition).tension_bars:
            key, verb = ("top_bars", "hogs") if case.composition.hogging else ("bars", "sags")
            stretch = (length(location.start, SPAN), " and ", length(location.end, SPAN))
            yield warning(
                key,
                (f"the beam {verb} between ", *stretch, ", where no bars count on that face."),
                EVERY_CHECK,
            )


def _between_listed_forces(beam: Beam) -> Iterator[Message]:
    """Under each combination, with every load in place."""
    if not beam.listed_positions:
        return
    stations, supports = beam.stations(), [beam.frame.nodes[node] for node in beam.frame.supports]
    is_variable = [beam.loads[share.name].is_variable for share in beam.load_shares]
    shear, moment = (
        np.where(is_variable, high + low, high)
        for high, low in (stations.bounds("shear"), stations.bounds("moment"))
    )
    for combination in beam.strength_combinations:
        sizes = beam.nominal.fixed_loads(combination)[0]
        listed = list(zip(stations.position, shear @ sizes / 1e3, moment @ sizes / 1e6, strict=True))
        if peak := missed_peak(listed, supports) or rise_beyond(listed, beam.frame.nodes):
            yield out_of_range("loads", joined("the factored ", peak), BENDING)
            return


def _supports(beam: Beam) -> Iterator[Message]:
    frame = beam.frame
    # A cantilever is half of a span.
    spans = [whole * (2 if frame.is_cantilever(span) else 1) for span, whole in enumerate(frame.lengths)]
    if least(spans) < 4 * beam.nominal.section.height:
        text = (
            "a span under 4 times the height, or a cantilever under 2, is a deep beam, which is not modelled."
        )
        yield out_of_range("span.lengths", text, EVERY_CHECK)
    for node in beam.held_down:
        yield unchecked(f"The anchorage of support {node + 1}, which must hold the beam down.")
        yield warning("span", f"support {node + 1} must hold the beam down.", EVERY_CHECK)

"""Where shear is checked: each half of each span, cut at each change of section."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from engine.base.arrays import Vector
from engine.beam.beam import Beam, Extent
from engine.beam.load_effects import Demand, envelope
from engine.beam.loads.static_loads import END_TOLERANCE
from engine.beam.locations import LoadCase, Location, lettered, located, parts_at, runs
from engine.beam.parts.bar_tables import BarsBase
from engine.beam.site import Composition
from engine.beam.statics import NUDGE


class _ShearLayout:
    def __init__(self, beam: Beam, at_d: bool) -> None:
        self.beam, self.frame = beam, beam.frame
        self.keys = [key for key, part in beam.parts.items() if part.shears() or isinstance(part, BarsBase)]
        spans = range(len(self.frame.lengths))
        self.ends = [
            (span, node) for span in spans for node in (span, span + 1) if node in self.frame.supports
        ]
        self.reaches = {end: self._reach(*end) if at_d else 0.0 for end in self.ends}
        nodes = self.frame.nodes
        marks = [
            nodes[node] + (reach if node == span else -reach) for (span, node), reach in self.reaches.items()
        ]
        self.stations = beam.stations([*beam.cuts(self.keys), *(round(mark, 3) for mark in marks)])
        self.faces = self._tension_faces()

    def _reach(self, span: int, node: int) -> float:
        """How far from a support the shear is taken. A point load within that, or uplift, leaves it there."""
        beam, whole, inward = self.beam, float(self.frame.lengths[span]), 1 if node == span else -1
        parts = parts_at(beam, self.keys, self.frame.nodes[node] + inward * NUDGE)
        sites = [beam.nominal.site(Composition(parts, hogging)) for hogging in (False, True)]
        depth = min(float(site.depth) for site in [site for site in sites if site.tension_bars] or sites)
        reach = min(
            (beam.span.support_width or 0.0) / 2 + beam.code.shear_section_share * depth, 0.49 * whole
        )
        distances = [a if inward > 0 else whole - a for own, a in beam.stations().load_points if own == span]
        if distances and not beam.has_fixed_geometry:
            return 0.0  # a point load may be sampled within reach
        listed = [
            inward * (x - self.frame.nodes[node])
            for x, times in Counter(beam.listed_positions).items()
            if times > 1
        ]
        distances += [distance for distance in listed if distance > END_TOLERANCE]
        # A short patch of load acts as a point load, and would otherwise vanish from the check.
        edges = [
            edge
            for placement in beam.nominal.placements[: len(beam.loads)]
            for edge in placement.edges(self.frame)
        ]
        distances += [(a if inward > 0 else whole - a) / 2 for own, a in edges if own == span]
        if node in beam.held_down or min(distances, default=math.inf) <= reach:
            return 0.0
        return 0.0 if self._is_thinned(self.frame.nodes[node], inward * reach) else reach

    def _stirrup_force(self, x: float) -> float:
        links = self.beam.nominal.site(Composition(parts_at(self.beam, self.keys, x), False)).web.links
        return float(links.force_per_length) if links else 0.0

    def _is_thinned(self, support: float, reach: float) -> bool:
        """Whether a zone puts weaker stirrups within reach, where they would escape the check."""
        near = Extent(*sorted((support, support + reach)))
        return any(
            self._stirrup_force((max(zone.start, near.start) + min(zone.end, near.end)) / 2)
            < self._stirrup_force(support + reach + math.copysign(NUDGE, reach))
            for key in self.keys
            for zone in self.beam.replaced[key]
            if zone.overlaps(near)
        )

    def _tension_faces(self) -> dict[bool, Vector]:
        """Whether each station can sag, and whether it can hog. One with no moment follows its neighbour."""
        upper, lower = envelope(self.beam, self.stations, "moment", self.beam.strength_combinations)
        noise = 1e-9 * max(upper.max(), -lower.min())
        sags, hogs = upper > noise, lower < -noise
        if not len(bent := np.flatnonzero(sags | hogs)):
            return {False: ~sags, True: hogs}
        nearest = bent[np.minimum(np.searchsorted(bent, np.arange(len(sags))), len(bent) - 1)]
        return {False: sags[nearest], True: hogs[nearest]}

    def _name(self, span: int, node: int) -> str:
        if node in (0, len(self.frame.lengths)):
            return f"support {node + 1}"
        return f"{'right' if node == span else 'left'} of support {node + 1}"

    def _cases(self, rows: Vector, pushed: Vector, inward: int, left_out: Vector) -> Iterator[LoadCase]:
        """`pushed` are the rows that count where the support pushes up. Where it pulls, all of them do."""
        beam, stations = self.beam, self.stations
        parts = parts_at(beam, self.keys, stations.nudged[rows[0]])
        for hogging, is_in_tension in self.faces.items():
            can_be_in_tension = is_in_tension[rows]
            if beam.has_upward_load:
                # A load that reverses turns the shear and the moment together, whatever its nominal does.
                can_be_in_tension = can_be_in_tension | Demand(
                    beam, stations, "moment", rows, -1 if hogging else 1
                ).within_reach(beam)
            up, down = pushed[is_in_tension[pushed]], rows[can_be_in_tension]
            if len(down):
                demand = Demand(
                    beam,
                    stations,
                    "shear",
                    np.append(up, down),
                    np.repeat([inward, -inward], [len(up), len(down)]),
                )
                if len(up) or demand.can_occur(beam):
                    yield LoadCase(Composition(parts, hogging), demand)
            if (
                len(left_out)
                and len(up)
                and beam.nominal.site(Composition(parts, hogging)).shearing.strut_limit is not None
            ):
                yield LoadCase(
                    Composition(parts, hogging),
                    Demand(beam, stations, "shear", left_out, inward),
                    is_at_support=True,
                )

    def _peaks_at(self, cases: Sequence[LoadCase], row: int) -> bool:
        """Whether the shear at a station is as great as any, which an upward load can undo."""
        beam, demands = self.beam, [case.demand for case in cases if not case.is_at_support]
        if not beam.has_upward_load:
            return True
        sizes = np.concatenate([own.along(beam.nominal, beam.turkstra_combinations[0]) for own in demands])
        is_there = np.concatenate([own.rows == row for own in demands])
        return bool(sizes[is_there].max() >= sizes.max() - 1e-6 * abs(sizes.max()))

    def beside(self, span: int, node: int) -> Iterator[Location]:
        stations, inward = self.stations, 1 if node == span else -1
        distance = inward * (stations.nudged - self.frame.nodes[node])
        middle = float(self.frame.lengths[span]) / (1 if self.frame.is_cantilever(span) else 2)
        is_near = distance <= middle + NUDGE / 2 if inward > 0 else distance < middle - NUDGE / 2
        rows = np.flatnonzero((stations.span == span) & is_near)
        # The last station within reach stands for those nearer: with imported forces it may be the support's
        # own.
        first = distance[rows].max(initial=0.0, where=distance[rows] <= self.reaches[span, node] + 10 * NUDGE)
        left_out = rows[distance[rows] < first - NUDGE / 2] if self.reaches[span, node] else rows[:0]
        name = self._name(span, node)
        for run in runs(rows, np.searchsorted(self.beam.cuts(self.keys), stations.nudged))[::inward]:
            pushed = np.setdiff1d(run, left_out, assume_unique=True)
            is_first = len(pushed) > 0 and bool(name)
            if cases := list(self._cases(run, pushed, inward, left_out if is_first else rows[:0])):
                is_at_support = is_first and self._peaks_at(cases, pushed[::inward][0])
                yield located(name if is_at_support else f"span {span + 1}", stations, run, cases)
            name = "" if is_first else name


def shear_locations(beam: Beam, at_d: bool) -> tuple[Location, ...]:
    if at_d not in beam.shear_locations:
        layout = _ShearLayout(beam, at_d)
        beam.shear_locations[at_d] = lettered(
            [location for end in layout.ends for location in layout.beside(*end)]
        )
    return beam.shear_locations[at_d]

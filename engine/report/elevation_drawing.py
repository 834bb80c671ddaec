"""The dimensioned elevation, with its parts, supports and loads. Lengths along the beam are to scale."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.base.formats import format_number, format_quantity
from engine.base.messages import Quantity, say
from engine.base.units import LENGTH, SPAN, System
from engine.beam.beam import Beam, Extent
from engine.beam.loads.load import Placement
from engine.beam.loads.load_patterns import LOAD_PATTERNS
from engine.beam.shapes import BarRows, Hoops, Plate, Strips
from engine.report.canvas import Canvas, Ink
from engine.report.section_drawing import WIDTH
from engine.report.setting_out import Marked

_BEARING = 8
_LOAD_ROW, _LETTER = 27, 7
_MOST_LOADS = _MOST_LABELS = 6
_MOST_REPEATS = 240


@dataclass(frozen=True)
class PartBox:
    """Where a part is drawn, in the drawing's own coordinates."""

    key: str
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Elevation:
    svg: str
    left: float
    """Where the beam's left end is drawn."""
    scale: float
    """Drawing units per mm along the beam."""
    top: float
    soffit: float
    boxes: tuple[PartBox, ...]


class _Elevation:
    def __init__(
        self,
        beam: Beam,
        system: System,
        ink: Ink,
        width: float,
        margins: tuple[float, float],
        repair: Sequence[Marked],
        is_labelled: bool,
    ) -> None:
        self.beam, self.system, self.ink = beam, system, ink
        self.width, self.left, self.right = width, margins[0], width - margins[1]
        self.height, self.scale = float(beam.nominal.section.height), (self.right - self.left) / beam.length
        self.nodes = [self.along(x) for x in beam.frame.nodes]
        self.shapes = [(part.key, shape) for part in beam.nominal.parts for shape in part.shapes()]
        strips = dict.fromkeys(shape for _, shape in self.shapes if isinstance(shape, Strips))
        self.strips = [] if repair and is_labelled else list(strips)[:3]
        self.marked = {own.part.key: own for own in repair}
        has_top_plate = any(isinstance(shape, Plate) and shape.face == "top" for _, shape in self.shapes)
        self.load_base = 5 + _LOAD_ROW * min(len(beam.loads), _MOST_LOADS + 1)
        self.top = self.load_base + (9 if has_top_plate else 1)
        # The depth is kept legible, so it is not to the scale of a long span.
        self.soffit = self.top + min(max(self.scale * self.height, 56 if beam.cuts(beam.parts) else 40), 56)
        widths = [end - start for start, end in pairwise(self.nodes)]
        self.span_texts = [
            Quantity(float(whole), SPAN, shows_unit=width > 85).text(system)
            for whole, width in zip(beam.frame.lengths, widths, strict=True)
        ]
        # Then the spans' figures stand clear of the supports' numbers, in turn above and below their line.
        self.is_crowded = any(
            _LETTER * (len(text) + 3) > width for text, width in zip(self.span_texts, widths, strict=True)
        )
        self.captions = self.soffit + 46 + 20 * self.is_crowded
        self.canvas = Canvas(self.width, self.captions + 16 * len(self.strips), ink)
        self.boxes: list[PartBox] = []

    def along(self, x: float) -> float:
        return self.left + self.scale * x

    def down(self, depth: float) -> float:
        return self.top + (self.soffit - self.top) * min(depth / self.height, 1.2)

    def repeats(self, spacing: float, left: float, right: float) -> list[float]:
        """Where something that is evenly spaced stands, centred on its stretch."""
        step = max(self.scale * spacing, (self.right - self.left) / _MOST_REPEATS)
        count = max(int((right - left) / step + 1e-6), 1)
        return list((left + right) / 2 + step * (np.arange(count) - (count - 1) / 2))

    def concrete(self) -> None:
        frame, flange = self.beam.frame, self.beam.nominal.section.flange
        left, right = (
            self.left - _BEARING * (frame.left == "pinned"),
            self.right + _BEARING * (frame.right == "pinned"),
        )
        self.canvas.box(left, self.top, right, self.soffit, self.ink.concrete, self.ink.line)
        self.under_flange = self.down(float(flange[1])) if flange else self.top
        if flange:
            self.canvas.line([(left, self.under_flange), (right, self.under_flange)], width=0.4)

    def parts(self) -> None:
        levels: list[tuple[Extent, float]] = []
        for key, shape in sorted(self.shapes, key=lambda item: not isinstance(item[1], Hoops | Strips)):
            extent, colour = self.beam.extents[key], self.ink.of(shape.substance)
            left, right = self.along(extent.start), self.along(extent.end)
            match shape:
                case BarRows():
                    y = self.down(shape.depth)
                    # Bars that lie side by side are drawn apart, so that each can be seen.
                    while any(extent.overlaps(other) and abs(y - level) < 3.9 for other, level in levels):
                        y += 1 if shape.depth < self.height / 2 else -1
                    levels.append((extent, y))
                    self._bars(key, y, colour)
                    top, bottom = y - 2, y + 2
                case Plate():
                    face, outward = (self.soffit, 1) if shape.face == "bottom" else (self.top, -1)
                    near = face + outward * (0.5 + 4 * bool(shape.offset))
                    top, bottom = sorted((near, near + outward * 3.5))
                    self.canvas.box(left, top, right, bottom, colour)
                case Hoops():
                    top, bottom = self.top + 3, self.soffit - 3
                    is_main = extent == Extent(0.0, self.beam.length)
                    for own in self.beam.laid(key):
                        first, last = self.along(own.start), self.along(own.end)
                        for x in self.repeats(shape.spacing, first, last):
                            shifted = x if is_main else min(x + self.scale * shape.spacing / 4, last)
                            self.canvas.line(
                                [(shifted, top), (shifted, bottom)], colour, 0.35 if is_main else 0.7
                            )
                case Strips():
                    top, bottom = self.under_flange, self.soffit
                    self._strips(key, shape, left, right, colour)
                case _:
                    raise TypeError(f"{type(shape).__name__} has no drawing")
            self.boxes.append(PartBox(key, left, top, right, bottom))

    def _bars(self, key: str, y: float, colour: str) -> None:
        """Thin within a development length of a cut end."""
        for extent, width in ((self.beam.extents[key], 0.8), (self.beam.developed[key], 1.9)):
            if extent.end > extent.start:
                self.canvas.line([(self.along(extent.start), y), (self.along(extent.end), y)], colour, width)

    def _strips(self, key: str, strips: Strips, left: float, right: float, colour: str) -> None:
        """Mirrored about each midspan, the fibres cross the diagonal cracks at both ends."""
        slant = min((self.soffit - self.under_flange) / math.tan(math.radians(strips.angle)), 140)
        half = max(self.scale * min(strips.width, strips.spacing), 1) / 2
        laid = self.marked[key].strips if key in self.marked else []
        centres = [self.along((own.start + own.end) / 2) for own in laid] * (1 < len(laid) <= _MOST_REPEATS)
        for x in centres or self.repeats(strips.spacing, left, right):
            node = min(
                (self.nodes[node] for node in self.beam.frame.supports),
                key=lambda at: abs(at - x),
                default=self.left,
            )
            foot = x + math.copysign(slant, x - node)
            is_in_own_half = abs(foot - node) <= min(abs(foot - other) for other in self.nodes) + 1
            if slant < 1 or (left <= foot <= right and is_in_own_half):
                corners = [
                    (x - half, self.under_flange),
                    (x + half, self.under_flange),
                    (foot + half, self.soffit),
                    (foot - half, self.soffit),
                ]
                self.canvas.polygon(corners, colour, opacity=0.65)

    def supports_and_spans(self) -> None:
        frame, canvas = self.beam.frame, self.canvas
        for node, x in enumerate(self.nodes):
            if node in (0, len(frame.lengths)) and frame.carries_moment(node):
                wall = x + (7 if node else -7)
                canvas.line([(x, self.top - 7), (x, self.soffit + 9)], width=1.8)
                for y in np.arange(self.top - 7, self.soffit + 5, 6):
                    canvas.line([(x, y), (wall, y + 5)])
            elif node in frame.supports:
                canvas.polygon(
                    [(x, self.soffit), (x - 7, self.soffit + 12), (x + 7, self.soffit + 12)],
                    self.ink.concrete,
                    self.ink.line,
                )
            canvas.text(x, self.soffit + 26, str(node + 1))
        for span, (start, end) in enumerate(pairwise(self.nodes)):
            is_below = self.is_crowded and span % 2 == 1
            text, level = self.span_texts[span], self.soffit + 36 + 8 * self.is_crowded
            canvas.dimension((start, level), (end, level), "" if is_below else text)
            if is_below:
                canvas.text((start + end) / 2, level + 16, text)
        for row, strips in enumerate(self.strips):
            sizes = (format_quantity(size, LENGTH, self.system) for size in (strips.width, strips.spacing))
            text = "FRP strips {} wide at {}, ".format(*sizes) + f"fibres at {format_number(strips.angle)}°"
            canvas.text(self.width / 2, self.captions + 10 + 16 * row, text, colour=self.ink.frp)

    def anchors(self) -> None:
        for own in self.marked.values():
            for wrap in own.anchors:
                top = self.down(self.height - own.anchor_height)
                left, right = self.along(wrap.start), self.along(wrap.end)
                corners = [(left, top), (right, top), (right, self.soffit), (left, self.soffit)]
                self.canvas.polygon(corners, self.ink.live, self.ink.live, 0.35)

    def anchor_caption(self) -> None:
        if any(own.anchors for own in self.marked.values()):
            self.canvas.height += 16
            text = "U-wraps anchor the FRP's ends"
            self.canvas.text(self.width / 2, self.canvas.height - 6, text, colour=self.ink.live)

    def marks(self) -> None:
        """A mark at each part of the repair, and under the drawing what the marks stand for."""
        canvas, colour, taken = self.canvas, self.ink.frp, -math.inf
        boxes, parts = {box.key: box for box in self.boxes}, self.marked.values()
        # The supports, and the spans' figures.
        in_the_way = sorted(
            [*((x, 24) for x in self.nodes), *((sum(own) / 2, 44) for own in pairwise(self.nodes))]
        )
        for own in sorted(parts, key=lambda own: own.extent.start + own.extent.end):
            box = boxes[own.part.key]
            middle = (box.left + box.right) / 2
            taken = max(middle, taken + 26)
            for x, room in in_the_way:
                taken = x + room if abs(x - taken) < room else taken
            canvas.line([(min(taken, box.right), box.bottom), (taken, self.soffit + 8)], colour)
            canvas.text(taken, self.soffit + 19, own.mark, colour=colour)
        labels = [say(line, self.system) for own in parts for line in own.labels(self.system)]
        if len(labels) > _MOST_LABELS:
            labels[_MOST_LABELS - 1 :] = [f"and {len(labels) - _MOST_LABELS + 1} more"]
        for line in (line for label in labels for line in textwrap.wrap(label, int(self.width / _LETTER))):
            canvas.height += 16
            canvas.text(self.left, canvas.height - 6, line, "start", colour)

    def load(self, name: str, placement: Placement, base: float) -> None:
        canvas, load = self.canvas, self.beam.nominal.loads[name]
        colour, value = self.ink.live if load.stated.is_variable else self.ink.dead, float(load.value)
        caption = say(LOAD_PATTERNS[load.stated.pattern].caption(load), self.system)
        text = f"{name[:30]}: {caption}"
        points, spreads = placement.sketch(self.beam.frame)
        for start, end in ((self.along(start), self.along(end)) for start, end in spreads):
            tail, tip = (base - 11, base)[:: 1 if value >= 0 else -1]
            canvas.line([(start, tail), (end, tail)], colour, 0.9)
            for x in np.linspace(start, end, max(round((end - start) / 24), 1) + 1):
                canvas.arrow(x, tail, tip, colour, 0.8)
        arrows = [self.along(x) for x in points]
        start, end = max(
            pairwise([0, *sorted(arrows), self.width]), key=lambda gap: round(gap[1] - gap[0]) + (gap[0] > 0)
        )
        # A caption with no room between the arrows stands above them.
        is_between = bool(arrows) and end - start > _LETTER * len(text) + 8
        for x in arrows:
            tail, tip = (base - (23 if is_between else 13), base)[:: 1 if value >= 0 else -1]
            canvas.arrow(x, tail, tip, colour, 1.8 if is_between else 2.4)
        if not is_between:
            left = min(self.along(spreads[0][0]), self.width - _LETTER * len(text)) if spreads else self.left
            canvas.text(max(left, 4), base - (15 if spreads or arrows else 7), text, "start", colour)
            return
        level = base - (15 if spreads else 9)
        canvas.text(
            *((start + 8, level, text, "start") if start else (end - 8, level, text, "end")), colour=colour
        )

    def loads(self) -> None:
        loads = list(zip(self.beam.loads, self.beam.nominal.placements, strict=False))
        for row, (name, placement) in enumerate(loads[:_MOST_LOADS]):
            self.load(name, placement, self.load_base - _LOAD_ROW * row)
        if len(loads) > _MOST_LOADS:
            self.canvas.text(self.left, 22, f"and {len(loads) - _MOST_LOADS} more loads", "start")


def elevation_drawing(
    beam: Beam,
    system: System,
    ink: Ink,
    width: float = WIDTH,
    margins: tuple[float, float] = (30, 30),
    repair: Sequence[Marked] = (),
    is_labelled: bool = True,
) -> Elevation:
    """The margins lie to the left and the right of the beam's ends. `repair` adds its anchoring wraps."""
    drawn = _Elevation(beam, system, ink, width, margins, repair, is_labelled)
    drawn.concrete()
    drawn.parts()
    drawn.supports_and_spans()
    drawn.loads()
    drawn.anchors()
    if is_labelled:
        drawn.marks()
    else:
        drawn.anchor_caption()
    return Elevation(drawn.canvas.svg(), drawn.left, drawn.scale, drawn.top, drawn.soffit, tuple(drawn.boxes))

"""The elevation above the envelopes and β along the beam, and the section at the chosen position."""

from collections.abc import Iterator
from contextlib import suppress

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame

from engine.base.display import Figure
from engine.base.errors import InputError
from engine.beam.beam import Beam
from engine.project.part_edits import with_end_at
from engine.project.validation import can_be_drawn
from engine.report.beam_figures import beta_along_figure, envelope_figures
from engine.report.canvas import ON_DARK, ON_PAPER
from engine.report.section_drawing import section_drawing
from engine.report.setting_out import Marked, marked_parts
from gui import theme
from gui.document import Document
from gui.selection import Selection
from gui.session import Session
from gui.widgets.basics import Following, column, scrolled
from gui.widgets.drawing_view import DrawingView
from gui.widgets.elevation_view import ElevationView
from gui.widgets.strip_plot import MARGINS, StripPlot

PAUSE_IN_TYPING = 250
"""In ms. What is slow to work out or to draw waits for it."""
_BETWEEN_SLICES = 5
# A longer beam is drawn just after the keystroke has been shown.
_SPANS_DRAWN_AT_ONCE = 6


class BeamViews(Following):
    """Its owner places `section`. With no session there is no β."""

    part_clicked = Signal(str)
    settled = Signal()
    """The typing has paused, and any first estimate is in."""

    def __init__(self, document: Document, selection: Selection, session: Session | None) -> None:
        super().__init__(document.changed)
        self._document, self._selection, self._session = document, selection, session
        self._beam: Beam | None = None
        self._followed = ""
        self._drawn: dict[StripPlot, tuple[object, ...]] = {}
        self.section, self.elevation = DrawingView("Cross-section"), ElevationView(MARGINS)
        self.envelopes = [StripPlot(has_scale=False), StripPlot(has_scale=session is None)]
        self.beta = StripPlot(has_scale=True) if session else None
        self._plots = [*self.envelopes, *([self.beta] if self.beta else [])]
        paper = QFrame()
        paper.setProperty("role", "card")
        stretch = (0, *(plot.minimumHeight() for plot in self._plots))
        paper.setLayout(column(self.elevation, *self._plots, margin=3, spacing=0, stretch=stretch))
        self.setLayout(column(scrolled(paper)))
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_IN_TYPING)
        self._pause.timeout.connect(self._settle)
        self._slices: Iterator[bool] = iter(())
        self._next_slice = QTimer(self, singleShot=True, interval=_BETWEEN_SLICES)
        self._next_slice.timeout.connect(self._do_slice)
        self._redraw = QTimer(self, singleShot=True, interval=_BETWEEN_SLICES)
        self._redraw.timeout.connect(self._show_beam)
        self.elevation.clicked.connect(self._take_click)
        self.elevation.end_moved.connect(self._move_end)
        for plot in self._plots:
            plot.clicked.connect(self._take_plot_click)
        selection.changed.connect(self._follow_selection)
        if session:
            session.updated.connect(self._follow_session)

    def _take_click(self, key: str, x: float) -> None:
        self._followed = key or self._selection.part
        self._selection.select(self._followed, x)
        if key:
            self.part_clicked.emit(key)
            self.elevation.setFocus()  # so that the arrow keys go on moving the section

    def _take_plot_click(self, pixel: float) -> None:
        if self._beam:
            self._take_click("", self.elevation.snapped(pixel))

    def _move_end(self, key: str, end: str, x: float) -> None:
        document = self._document
        if key in document.project.all_parts and document.project.span:
            document.drop_rejected(f"{key}.{end}")
            document.commit(with_end_at(document.project, key, end, x))
            self.part_clicked.emit(key)

    def _position(self, beam: Beam) -> float:
        x = self._selection.x
        return float(beam.frame.lengths[0]) / 2 if x is None else min(x, beam.length)

    def _follow_selection(self) -> None:
        """A part that is selected in its table is brought into the section."""
        key, beam = self._selection.part, self._beam
        if key != self._followed:
            self._followed = key
            if beam and (extent := beam.extents.get(key)) and not extent.holds(self._position(beam)):
                self._selection.select(key, (extent.start + extent.end) / 2)
        self._show_selection()

    def _show_selection(self) -> None:
        if beam := self._beam:
            x, ink = self._position(beam), ON_DARK if theme.is_dark() else ON_PAPER
            self.section.set_svg(section_drawing(beam, self._document.system, ink, x, is_narrow=True))
            self.section.setFixedHeight(self.section.natural_height)
            self.elevation.mark(self._selection.part, x)
            for plot in self._plots:
                plot.mark(x)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow_session()
        if self._session and self._session.is_estimating:
            self._cover_old_envelopes()
        else:
            self._show_envelopes()

    def _repair(self) -> list[Marked]:
        """Its anchoring wraps are sized by the code, which needs input that fits together."""
        project = self._document.project
        with suppress(InputError):
            if project.is_strengthened and not self._document.errors:
                return marked_parts(project)
        return []

    def refresh(self) -> None:
        self._next_slice.stop()
        self._pause.start()
        if self._beam and len(self._beam.frame.lengths) > _SPANS_DRAWN_AT_ONCE:
            self._redraw.start()
        else:
            self._show_beam()

    def _show_beam(self) -> None:
        project = self._document.project
        if can_be_drawn(project):  # otherwise the last drawing stays
            self._beam = project.beam
            self.elevation.show_beam(project.beam, project.display_units, self._repair())
            self._show_selection()

    def _follow_session(self) -> None:
        if self.isVisible() and self._session and self.beta:
            if self._session.section_results is None or self._document.blocking_errors:
                self._drawn.pop(self.beta, None)
                self.beta.cover(self._why_no_beta())
            if not self._pause.isActive():
                self._pause.start()

    def _why_no_beta(self) -> str:
        if self._document.blocking_errors:
            return "No β until the input is corrected"
        if not any(check.is_ultimate for check in self._document.project.beam_checks.values()):
            return "Add a check of flexure or shear to see β along the beam"
        if self._session and self._session.has_estimate_failed:
            return "β along the beam could not be estimated"
        return "Estimating β along the beam…"

    def _settle(self) -> None:
        """A first estimate that is still under way calls it again when it arrives."""
        if self._session and self._session.is_estimating:
            self._cover_old_envelopes()
        else:
            self._slices = self._catching_up()
            self._do_slice()

    def _do_slice(self) -> None:
        if self.isVisible() and next(self._slices, False):
            self._next_slice.start()

    def _catching_up(self) -> Iterator[bool]:
        """It gives way to the event loop at each yield, so that no keystroke waits for all of it."""
        yield from self._drawing_envelopes()
        self._show_beta()
        yield True
        self.settled.emit()
        if self._session:
            self._session.estimate_sections()

    def _shows(self, plot: StripPlot, source: object) -> bool:
        drawn, *look = self._drawn.get(plot, (None,))
        return drawn is source and look == [self._document.system, theme.is_dark()]

    def _draw(self, plot: StripPlot, figure: Figure, source: object) -> None:
        project = self._document.project
        self._drawn[plot] = (source, project.display_units, theme.is_dark())
        plot.show_along(figure, project.display_units, project.beam.length)
        plot.mark(self._position(project.beam))

    def _cover_old_envelopes(self) -> None:
        for plot in self.envelopes:
            if self._drawn.get(plot, (None,))[0] is not self._document.project:
                self._drawn.pop(plot, None)
                plot.cover("Working out the envelope…")

    def _show_envelopes(self) -> None:
        for _ in self._drawing_envelopes():
            pass

    def _drawing_envelopes(self) -> Iterator[bool]:
        project = self._document.project
        if self._document.blocking_errors:
            for plot in self.envelopes:
                self._drawn.pop(plot, None)
                plot.cover("No envelope until the input is corrected")
        elif not all(self._shows(plot, project) for plot in self.envelopes):
            for plot, figure in zip(self.envelopes, envelope_figures(project), strict=True):
                yield True
                self._draw(plot, figure, project)
                yield True

    def _show_beta(self) -> None:
        project, results = self._document.project, self._session and self._session.section_results
        if self.beta and results and not self._document.errors and not self._shows(self.beta, results.checks):
            figure = beta_along_figure(project, results.checks.values(), is_rough=results.is_first_estimate)
            self._draw(self.beta, figure, results.checks)
            if not figure.series:
                self.beta.cover(self._why_no_beta())

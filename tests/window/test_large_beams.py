"""A beam with many loads, and pages that are made only when they are wanted."""

import re
import threading
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.project.defaults import new_beam
from engine.project.edits import with_changes
from engine.report.beam_figures import envelope_figures
from gui import session
from gui.forms.card import Card
from gui.forms.load_list import LoadList
from gui.pages.report_page import ReportPage
from tests.projects import example
from tests.window.user import PATIENCE


@pytest.fixture
def loaded(user):
    point = {"action": "dead", "pattern": "point", "value": 2}
    loads = {f"loads.point {number}": point | {"position": 300 * number} for number in range(1, 13)}
    user.document.load(with_changes(new_beam(), loads | {"checks.shear": None}), None)
    user.let_it_draw()


def test_many_loads_are_a_list_above_the_form_of_one(user, loaded):
    assert user.sees("3 more loads", user.pages.beam.editors.basics)
    user.type({"loads.point 12.value": "7"})
    listed = user.window.findChild(LoadList)
    assert listed.names.currentItem().text() == "point 12: dead, point, 7 kN"
    assert (user.project.loads["point 12"].value, listed.names.count()) == (7, 15)

    user.type({"loads.point 12.position": "far"})
    listed.names.setCurrentRow(3)
    user.let_it_draw()
    assert [card.path for card in listed.findChildren(Card) if card.isVisible()] == ["loads.point 1"]
    assert listed.names.item(14).text().startswith("✗ point 12")
    assert user.field("loads.point 12.position").text() == "far"
    user.do("Undo")

    for changes, shown in (({"loads.point 12": None}, "point 11"), ({"loads.point 1": None}, "point 11")):
        user.document.edit(changes)
        assert listed.names.currentItem().text().startswith(f"{shown}:")
        assert listed.details.path == f"loads.{shown}"
    user.document.edit({f"loads.point {number}": None for number in range(2, 11)})
    assert listed.isHidden() and user.field("loads.point 11.position").text() == "3300"


def test_an_old_envelope_is_veiled_while_a_slow_estimate_holds_up_the_new_one(user, loaded, monkeypatch):
    plots = user.pages.beam.drawings.envelopes
    user.wait_until(lambda: all(plot.figure and plot.veil.isHidden() for plot in plots))
    release, estimate = threading.Event(), session.first_estimate
    monkeypatch.setattr(session, "first_estimate", lambda *given: release.wait(PATIENCE) and estimate(*given))
    user.document.edit({"loads.live.value": 40})
    user.wait_until(lambda: all(plot.veil.isVisible() for plot in plots))
    release.set()
    user.wait_until(lambda: all(plot.veil.isHidden() for plot in plots))
    for plot, figure in zip(plots, envelope_figures(user.project), strict=True):
        assert np.array_equal(plot.figure.series[1].y, figure.series[1].y)


def test_a_page_is_made_when_it_is_shown_and_is_tabbed_through_before_the_summary(user):
    user.open("formula")
    user.wait_for_estimate()
    assert user.window.findChild(ReportPage) is None
    user.do("Variables")
    user.pages.summary.verdict.setFocus()
    user.qtbot.keyClick(user.pages.summary.verdict, Qt.Key.Key_Backtab)
    assert user.pages.variables.isAncestorOf(QApplication.focusWidget())
    user.do("Report")
    assert user.window.findChild(ReportPage).isVisible()


def test_a_long_beam_is_redrawn_after_a_keystroke_and_its_spans_figures_stand_apart(user):
    user.document.load(example("continuous", {"span.lengths": [6000, 6200] * 6, "checks": None}), None)
    user.let_it_draw()
    elevation = user.pages.beam.drawings.elevation
    user.document.edit({"span.lengths": [6000, 6300] * 6})
    user.wait_until(lambda: ">6300<" in elevation.svg)
    places = re.findall(r'translate\(([\d.]+) ([\d.]+)\)"[^>]*>6\d00<', elevation.svg)
    assert len(places) == 12
    for (x, y), (other_x, other_y) in combinations([tuple(map(float, own)) for own in places], 2):
        assert abs(x - other_x) > 32 or abs(y - other_y) > 12  # four digits at 12 pixels

"""A beam's many loads as a list, above the form of the chosen one."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QWidget

from engine.base.units import System
from engine.beam.loads.load import Load
from engine.probability.variables import nominal_of
from gui.document import Document
from gui.forms.card import Card
from gui.forms.typed_numbers import shown_number
from gui.widgets.basics import column, described, keep_tab_order, label, put_in_place_of

_ROWS_IN_VIEW = 7


def load_card(document: Document, name: str) -> Card:
    return Card(document, f"loads.{name}", f"Load: {name}", removable=True, renamable=True)


def _line(name: str, load: Load, system: System, is_wrong: bool) -> str:
    dimension = load.dimension_of("value")
    size = f"{shown_number(nominal_of(load.value), dimension, system, 4)} {dimension.unit(system)}"
    return f"{'✗ ' * is_wrong}{name}: {load.action}, {load.pattern}, {size.rstrip()}"


class LoadList(QWidget):
    """Its owner calls `refresh`, and only while the project has a load."""

    statistics_requested = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._current = document, ""
        self._shown: list[tuple[str, Load, System, bool]] = []
        self.details: Card | None = None
        self._title, self.names = label("", "title"), described(QListWidget(), "Loads")
        self.names.setFixedHeight(_ROWS_IN_VIEW * (self.fontMetrics().height() + 2))
        self.names.currentRowChanged.connect(lambda row: self.choose(self._shown[row][0]))
        self._body = column(self._title, self.names)
        self.setLayout(self._body)

    def choose(self, name: str) -> Card:
        self._current = name
        self.refresh()
        assert self.details
        return self.details

    def refresh(self) -> None:
        names = list(self._document.project.loads)
        if self._current not in names:  # it was renamed or removed
            self._current = names[min(max(self.names.currentRow(), 0), len(names) - 1)]
        self.names.blockSignals(True)
        self._show_lines()
        self.names.setCurrentRow(names.index(self._current))
        self.names.blockSignals(False)
        self._title.setText(f"{len(names)} loads")
        if self.details is None or self.details.path != f"loads.{self._current}":
            self._replace_details()
        else:
            self.details.refresh()

    def _show_lines(self) -> None:
        document = self._document
        wrong = [f"{error.key}." for error in document.blocking_errors]
        lines = [
            (name, load, document.system, any(key.startswith(f"loads.{name}.") for key in wrong))
            for name, load in document.project.loads.items()
        ]
        if len(lines) != len(self._shown):
            self.names.clear()
            self.names.addItems([_line(*line) for line in lines])
        else:
            for row, (line, old) in enumerate(zip(lines, self._shown, strict=True)):
                if line != old:
                    self.names.item(row).setText(_line(*line))
        self._shown = lines

    def _replace_details(self) -> None:
        old, self.details = self.details, load_card(self._document, self._current)
        self.details.statistics_requested.connect(self.statistics_requested)
        put_in_place_of(old, self.details, self._body)
        self.details.refresh()
        self.details.show()  # now, so that a field can take the focus
        keep_tab_order(self)

"""Short ways to lay out widgets, and labels that keep a user's text as text."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from itertools import pairwise
from typing import TypeVar

from PySide6.QtCore import QSize, Qt, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from gui import theme

STRETCH = None
Item = QWidget | QLayout | None
W = TypeVar("W", bound=QWidget)
Box = TypeVar("Box", bound=QBoxLayout)


def _filled(box: Box, items: Sequence[Item], margin: int, spacing: int, stretch: Sequence[int]) -> Box:
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for item in items:
        if item is STRETCH:
            box.addStretch(1)
        elif isinstance(item, QLayout):
            box.addLayout(item)
        else:
            box.addWidget(item)
    for index, factor in enumerate(stretch):
        box.setStretch(index, factor)
    return box


def row(*items: Item, margin: int = 0, spacing: int = 6, stretch: Sequence[int] = ()) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing, stretch)


def column(*items: Item, margin: int = 0, spacing: int = 6, stretch: Sequence[int] = ()) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing, stretch)


def described(widget: W, name: str = "", tip: str = "") -> W:
    """`name` is what a screen reader says."""
    widget.setAccessibleName(name)
    widget.setToolTip(tip)
    return widget


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def discard(widget: QWidget) -> None:
    """Qt would hand its focus to the next field, as if the user had tabbed there."""
    focused = QApplication.focusWidget()
    if focused and (focused is widget or widget.isAncestorOf(focused)):
        focused.clearFocus()
    widget.hide()
    widget.deleteLater()


def put_in_place_of(old: QWidget | None, new: QWidget, layout: QLayout) -> None:
    """At the end of the layout."""
    layout.addWidget(new)
    if old:
        layout.removeWidget(old)
        discard(old)


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def set_flag(widget: QWidget, name: str, is_set: bool) -> None:
    """Sets a property that the style sheet reads."""
    if bool(widget.property(name)) != is_set:
        widget.setProperty(name, is_set)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def scrolled(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


def label(text: str, role: str = "", wrap: bool = True, scale: float = 1.0) -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    if scale != 1:
        made.setStyleSheet(f"font-size: {made.font().pointSizeF() * scale:.0f}pt")
    return made


def rich_label(wrap: bool = True) -> QLabel:
    return QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=wrap)


def show_text(target: QLabel, text: str) -> None:
    """A label with nothing to say takes no room."""
    target.setText(text)
    target.setVisible(bool(text))


def paragraphs(lines: Iterable[str], colour: str = "", mark: str = "") -> str:
    style = f"margin: 0 0 5px 0; color: {colour or theme.colours().text}"
    return "".join(f"<p style='{style}'>{mark}{escape(line)}</p>" for line in lines)


def warning_paragraphs(lines: Iterable[str]) -> str:
    return paragraphs(lines, theme.colours().caution, "⚠ ")


def menu_text(text: str) -> str:
    """For menus, tabs and buttons, where & would mark a shortcut."""
    return text.replace("&", "&&")


def button(text: str, action: Callable[[], object], tip: str = "", role: str = "") -> QPushButton:
    made = described(QPushButton(text, autoDefault=False), tip=tip)
    made.setProperty("role", role)
    made.clicked.connect(lambda: action())
    return made


def menu_button(text: str, fill: Callable[[QMenu], None], role: str = "") -> QPushButton:
    """Its menu is filled each time that it opens."""
    made = QPushButton(f"{text} ▾" if role == "link" else text, autoDefault=False)
    made.setProperty("role", role)
    menu = QMenu(made, toolTipsVisible=True)
    menu.aboutToShow.connect(menu.clear)
    menu.aboutToShow.connect(lambda: fill(menu))
    made.setMenu(menu)
    return made


def add_choice(menu: QMenu, text: str, action: Callable[[], object], tip: str = "") -> None:
    item = menu.addAction(menu_text(text))
    item.setToolTip(escape(tip))
    item.triggered.connect(lambda: action())


class Tile(QPushButton):
    """A button that holds several lines."""

    def __init__(self, *lines: QLabel) -> None:
        super().__init__(autoDefault=True)
        self.setProperty("role", "tile")
        self._lines = column(*lines, margin=7, spacing=1)
        self._lines.setContentsMargins(10, 6, 10, 6)
        for line in lines:
            line.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setLayout(self._lines)

    def sizeHint(self) -> QSize:
        return self._lines.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._lines.sizeHint()


class Following(QWidget):
    """Refreshes when a signal fires while it is showing, and whenever it is shown."""

    def __init__(self, signal: SignalInstance) -> None:
        super().__init__()
        signal.connect(self.refresh_if_visible)

    def refresh_if_visible(self) -> None:
        if self.isVisible():
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def refresh(self) -> None:
        raise NotImplementedError


def _focus_stops(layout: QLayout) -> Iterator[QWidget]:
    for item in filter(None, map(layout.itemAt, range(layout.count()))):
        widget = item.widget()
        if widget and widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy():
            yield widget
        elif inner := widget.layout() if widget else item.layout():
            yield from _focus_stops(inner)


def keep_tab_order(container: QWidget, after: QWidget | None = None) -> None:
    """Qt tabs in the order in which widgets were made, so one added later would come last."""
    layout = container.layout()
    for first, second in pairwise([*([after] if after else []), *(_focus_stops(layout) if layout else ())]):
        QWidget.setTabOrder(first, second)

"""The table of one kind of part, with its commands, above the form of its current row."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from engine.base.errors import InputError
from engine.beam.parts.part_kinds import PART_KINDS
from engine.project.model import REQUIRED_PARTS, Project
from engine.project.part_edits import Added, part_name, with_copy, with_mirror_image, without_part
from engine.report.wording import for_reader
from gui import dialogs
from gui.document import Document
from gui.forms.card import Card, ask_rename
from gui.forms.field_form import EnterTests
from gui.forms.part_table import PartTable
from gui.selection import Selection
from gui.widgets.basics import STRETCH, button, column, label, put_in_place_of, row


def add_part(parent: QWidget, document: Document, addition: Callable[[Project], Added]) -> str:
    """The dotted name of the part that was added, or nothing."""
    try:
        project, key = addition(document.project)
    except InputError as error:
        dialogs.show_error(parent, "Not added", for_reader(document.project, error))
        return ""
    document.commit(project)
    return key


class PartCard(QFrame):
    """Its owner calls `refresh`, and only while the project has a part of this kind."""

    statistics_requested = Signal(str)

    def __init__(
        self, document: Document, kind: str, selection: Selection, enter_tests: EnterTests | None = None
    ) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._document, self._kind, self._selection = document, kind, selection
        self._enter_tests = enter_tests
        self.current = ""
        self.details: Card | None = None
        self.table = PartTable(document, PART_KINDS[kind])
        self.table.chosen.connect(selection.select)
        commands: dict[str, tuple[Callable[[], None], str]] = {
            "Copy": (lambda: self._add(with_copy), "Add a copy of the selected row"),
            "Mirror": (lambda: self._add(with_mirror_image), "Add its image about the middle of the beam"),
            "Rename": (self._rename, "The first parts, such as the bottom bars, keep their reserved names"),
            "Remove": (self._remove, "Remove the selected row. A beam always has its bottom bars"),
        }
        self.buttons = {text: button(text, act, tip, "link") for text, (act, tip) in commands.items()}
        header = row(label(PART_KINDS[kind].title, "title", wrap=False), STRETCH, *self.buttons.values())
        self._body = column(header, self.table, margin=8, spacing=4)
        self.setLayout(self._body)

    def _add(self, twin: Callable[[Project, str], Added]) -> None:
        if key := add_part(self, self._document, lambda project: twin(project, self.current)):
            self._selection.select(key)

    def _rename(self) -> None:
        if name := ask_rename(self, self._document, self.current):
            self._selection.select(f"parts.{name}")

    def _remove(self) -> None:
        document, key = self._document, self.current
        document.drop_rejected(key)
        document.set_aside[key] = document.project.all_parts[key]
        document.commit(without_part(document.project, key))

    def refresh(self) -> None:
        keys = [key for key, part in self._document.project.all_parts.items() if part.part_kind == self._kind]
        self.current = next(key for key in (self._selection.part, self.current, keys[0]) if key in keys)
        self.table.show_parts(keys, self.current)
        self.buttons["Rename"].setEnabled("." in self.current)
        self.buttons["Remove"].setEnabled(self.current not in REQUIRED_PARTS)
        if self.details is None or self.details.path != self.current:
            old = self.details
            self.details = Card(
                self._document,
                self.current,
                part_name(self.current),
                is_framed=False,
                enter_tests=self._enter_tests,
            )
            self.details.statistics_requested.connect(self.statistics_requested)
            put_in_place_of(old, self.details, self._body)
        self.details.refresh()

    def reveal(self, field: str) -> QWidget:
        """Of the current row. The form's editor is preferred, since its statistics stand beside it."""
        assert self.details
        form, own = self.details.form, self.table.rows[self.current]
        if field in own.cells and not (form and not form.rows[field].editor.isHidden()):
            return own.cells[field]
        return (form and form.reveal(field)) or own

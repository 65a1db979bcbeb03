"""Draws plain tables and notes with rich. Nothing that passes through here is read as markup."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from cylshell_cli._text import printable

_PIPE_WIDTH = 120


class Terminal:
    def __init__(self) -> None:
        self._console = Console(markup=False, emoji=False, highlight=False)
        if not self._console.is_terminal:
            self._console.width = max(self._console.width, _PIPE_WIDTH)

    def line(self, text: str = "", style: str = "") -> None:
        self._console.print(Text(printable(text), style))

    def heading(self, text: str) -> None:
        self.line()
        self.line(text, "bold")

    def warnings(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            self._console.print(Text.assemble(("Warning: ", "bold yellow"), printable(warning)))

    def table(self, columns: Sequence[str], rows: Sequence[Sequence[str]], *, labels: int = 1) -> None:
        """The first `labels` columns hold words. A table too wide to fit is drawn in parts."""
        cells = [[printable(cell) for cell in row] for row in (columns, *rows)]
        widths = [max(len(row[i]) if i else 0 for row in cells[1:] or cells) for i in range(len(columns))]
        widths = [max(width, *map(len, cells[0][i].split() or [""])) + 3 for i, width in enumerate(widths)]
        fixed = sum(min(max(len(row[i]) for row in cells), 30) + 3 for i in range(labels))
        parts: list[list[int]] = [[]]
        for i in range(labels, len(columns)):
            if parts[-1] and fixed + sum(widths[j] for j in (*parts[-1], i)) > self._console.width:
                parts.append([])
            parts[-1].append(i)
        for part in parts:
            self._draw(cells, [*range(labels), *part], labels)

    def _draw(self, cells: list[list[str]], chosen: list[int], labels: int) -> None:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, header_style="bold")
        for i in chosen:
            widest = None if i < labels else max((len(row[i]) for row in cells[1:]), default=1)
            table.add_column(
                Text(cells[0][i]),
                justify="left" if i < labels else "right",
                overflow="fold",
                min_width=widest,
            )
        for row in cells[1:]:
            table.add_row(*(Text(row[i]) for i in chosen))
        self._console.print(table)

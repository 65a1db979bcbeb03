"""File handling for front ends and plugins that read tables or write results."""

from cylshell._files.tables import CsvTable, read_table, spreadsheet_text
from cylshell._files.text import atomic_path

__all__ = ["CsvTable", "atomic_path", "read_table", "spreadsheet_text"]

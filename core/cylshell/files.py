"""File handling for front ends and plugins that read tables or write results."""

from cylshell._files.load_tables import parse_factors
from cylshell._files.tables import CsvTable, read_table, spreadsheet_text
from cylshell._files.text import atomic_path, decode_text

__all__ = ["CsvTable", "atomic_path", "decode_text", "parse_factors", "read_table", "spreadsheet_text"]

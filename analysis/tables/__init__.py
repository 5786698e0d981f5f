"""Small tables as people type them and spreadsheets save them."""

from analysis.tables.encoding import decode_text
from analysis.tables.rows import Row, read_table
from analysis.tables.values import parse_number, parse_seconds

__all__ = ["Row", "decode_text", "parse_number", "parse_seconds", "read_table"]

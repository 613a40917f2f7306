"""The points of a table, found by the code that reads a CSV."""

import csv
import io
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from . import _core
from ._errors import Error, report
from ._ragged import Floats

#: The points, whether their columns are named as degrees, and what there is to tell.
Located = tuple[Floats, bool, list[tuple[bool, str]]]


def is_table(value: Any) -> bool:
    """Whether this has columns with names. One row of a table counts, if it holds numbers."""
    if hasattr(value, "to_frame") and hasattr(value, "iloc") and value.dtype.kind in "fiu":
        return is_table(value.to_frame().T) if 0 < len(value) < 100 else False
    return any(isinstance(name, str) for name in getattr(value, "columns", ()))


def locate(table: Any, name: str) -> tuple[Floats, bool]:
    """An (m, 2) array, and whether the columns are named as longitude and latitude."""
    table = table if hasattr(table, "columns") else table.to_frame().T
    names = [str(label) for label in table.columns]
    if hasattr(table, "iloc"):
        columns = [table.iloc[:, index] for index in range(len(names))]
    else:
        columns = [table[label] for label in table.columns]
    try:
        xy, is_degrees, notes = _of_numbers(names, columns) or _of_text(names, columns)
    except Error as error:
        if len(columns) == 2 and "has no columns" in str(error):
            with suppress(TypeError, ValueError):
                return np.column_stack([_numbers(column) for column in columns]), False
        raise type(error)(f"{name}: {_reworded(str(error))}") from None
    for is_warning, text in notes:
        report(is_warning, f"{name}: {_reworded(text)}")
    return xy, is_degrees


def _of_numbers(names: list[str], columns: list[Any]) -> Located | None:
    """Spares a long table the way through text, where two columns of numbers are taken as they are.

    The reader gets one row with another number in each column, and so shows which it takes.
    """
    marks = [1 + (index + 1) / 2**16 for index in range(len(names))]
    with suppress(Error, TypeError, ValueError):
        xy, is_degrees, notes = _read(names, [marks])
        chosen = [columns[marks.index(mark)] for mark in xy[0]]
        if all(np.asarray(column[:0]).dtype.kind in "fiu" for column in chosen):
            return np.column_stack([_numbers(column) for column in chosen]), is_degrees, notes
    return None


def _of_text(names: list[str], columns: list[Any]) -> Located:
    if len(columns) == 2 and len(columns[0]) > 100:
        # Names that tell nothing show in the first rows.
        _read(names, zip(*(column[:100] for column in columns), strict=True))
    located = _read(names, zip(*columns, strict=True))
    if len(located[0]) != len(columns[0]):
        raise Error("not every row is one point; give a GeoDataFrame of points")
    return located


def _read(names: list[str], rows: Iterable[Iterable[object]]) -> Located:
    text = io.StringIO()
    # The first column keeps a row without values from being taken for a blank line.
    csv.writer(text).writerows([["_", *names], *(["_", *row] for row in rows)])
    return _core.read_table(text.getvalue())


def _numbers(column: Any) -> Floats:
    if np.iscomplexobj(column):
        raise TypeError("complex numbers")
    if hasattr(column, "iloc"):
        column = column.to_numpy(dtype=np.float64, na_value=np.nan)
    return np.asarray(column, dtype=np.float64)


def _reworded(text: str) -> str:
    """The reader speaks of a file, with its header and flags."""
    text = text.removeprefix("table.csv: ").replace('["_", ', "[")
    text = re.sub(r"\brow (\d+)", lambda row: f"row {int(row[1]) - 2}", text)
    return re.sub(r"[^;]*--x and --y.*", ' select x and y, as in table[["x", "y"]]', text)

"""One long table with a column that names each row's frame, as trackers write it."""

from typing import Any

import numpy as np

from ._errors import Error
from ._ragged import Indices


def split(table: Any, frame: str | None) -> list[tuple[object, Indices]]:
    """The name of each frame, and the positions of its rows."""
    known = [*table.columns, *(level for level in table.index.names if level is not None)]
    if frame is None:
        frame = next((name for name in known if str(name).lower() == "frame"), "frame")
    if frame not in known:
        raise Error(f"the table has no column {frame!r}; give frame= one of {known[:30]}")
    labels = table[frame] if frame in table.columns else table.index.get_level_values(frame)
    if labels.ndim != 1:
        raise Error(f"the table has several columns {frame!r}; rename all but one")
    codes, names = labels.factorize()
    if (codes < 0).any():
        raise Error(f"row {np.argmin(codes)} of the table has no {frame!r}; fill or drop it")
    ends = np.cumsum(np.bincount(codes), dtype=np.int64)
    return list(zip(names, np.split(np.argsort(codes, kind="stable"), ends)[:-1], strict=True))

"""What a saved map takes from the table of sites, which only Python has."""

import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import _inputs


def names(table: Any, labels: Iterable[object] | None) -> list[str] | None:
    """Those asked for; or the column `name`, an index of text, or the first column of text."""
    if isinstance(labels, str):
        labels = _inputs.column(table, labels)
    if labels is None and hasattr(table, "columns"):
        named = [table[name] for name in table.columns if str(name).lower() == "name"]
        others = [table.index, *(table.iloc[:, k] for k in range(len(table.columns)))]
        with_text = (one for one in others if any(isinstance(value, str) for value in one[:100]))
        labels = named[0] if named else next(with_text, None)
    return None if labels is None else _texts(labels)


def colouring(table: Any, colour: str | Iterable[object]) -> tuple[str, list[str] | None]:
    """A name, and each site's value unless the core knows that name."""
    if not isinstance(colour, str):
        return str(getattr(colour, "name", None) or ""), _texts(colour)
    if colour in ("site", "distance") or (
        colour in ("area", "max_distance") and colour not in getattr(table, "columns", ())
    ):
        return colour, None
    return colour, _texts(_inputs.column(table, colour))


def _texts(values: Iterable[object]) -> list[str]:
    """A missing value is empty."""
    missing = {"nan", "None", "<NA>", "NaT"}
    return [str(v) if isinstance(v, str) or str(v) not in missing else "" for v in values]


def write(path: Path, content: bytes) -> None:
    """The file appears only once it is whole."""
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        draft.write_bytes(content)
        draft.replace(path)

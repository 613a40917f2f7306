"""What the package raises, warns of and logs."""

import logging
import traceback
import warnings


class Error(ValueError):
    """The base of this package's errors. The message says what is wrong and the way out."""


class ShapeError(Error):
    """A shape or barrier is invalid."""


class OutsideError(Error):
    """Points lie outside the domain."""


class CrsError(Error):
    """A coordinate system is unknown, or does not fit the coordinates."""


class LimitError(Error):
    """The input, or the output that it asks for, is too large."""


class UncertifiedError(Error):
    """No diagram passed the certificate. This is a fault of the package, not of the input."""


class InputWarning(UserWarning):
    """The work went on, but the result may not be what was meant."""


# Tracebacks then show the name by which users import each class.
for _class in (Error, InputWarning, *Error.__subclasses__()):
    _class.__module__ = "geodesic_voronoi"


def report(is_warning: bool, text: str) -> None:
    """Passes on a note of the core. A warning points at the line that called this package."""
    if not is_warning:
        logging.getLogger(__package__).info(text)
        return
    packages = (frame.f_globals.get("__package__") for frame, _ in traceback.walk_stack(None))
    depth = next((k for k, package in enumerate(packages) if package != __package__), 0)
    warnings.warn(text, InputWarning, stacklevel=depth + 2)

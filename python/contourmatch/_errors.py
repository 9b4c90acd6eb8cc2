"""The libraries' exceptions, each also the built-in one that Python code would catch."""

import sys
import warnings


class Error(Exception):
    """The base of this package's exceptions."""

    __module__ = "contourmatch"


class InputError(Error, ValueError):
    """A shape, a picture or the content of a file cannot be used."""

    __module__ = "contourmatch"


class OptionError(Error, ValueError):
    """An option is out of range, or has no meaning beside another."""

    __module__ = "contourmatch"


class FileError(Error, OSError):
    """The system could not read or write a file."""

    __module__ = "contourmatch"


class MissingFileError(FileError, FileNotFoundError):
    """The FileError for a file that is not there."""


class InputWarning(UserWarning):
    """A doubt about an input, such as a part that may be cut off at the picture's border."""

    __module__ = "contourmatch"


def warn(message: str) -> None:
    """Issues an InputWarning that points at the first caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)

"""The libraries' exceptions, each also the built-in one that Python code would catch."""

import sys
import warnings
from collections.abc import Iterable

Doubt = tuple[str, str]
"""A warning's code and its text."""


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
    """A doubt about an input or a result, such as a part that may be cut off."""

    __module__ = "contourmatch"

    code: str = ""
    """The kind of warning. It stays in later releases, where the text may not."""


def warn(doubts: Iterable[Doubt]) -> None:
    """Issues each as an InputWarning that points at the first caller outside this package."""
    for code, text in doubts:
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warning = InputWarning(text)
        warning.code = code
        warnings.warn(warning, stacklevel=level)

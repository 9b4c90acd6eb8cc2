"""The versioned form in which shapes and results are pickled.

A pickle holds only built-in values and names one function, `restore`, so it outlives changes to
the classes and to NumPy. Stored pickles depend on this module's name and on that function's.
"""

import importlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

VERSION = 6

SCORES_FORM = 5
"""The first form that holds detections, saved models and Dice scores."""

INSPECTION_FORM = 6
"""The first form that holds inspections, homographies, touched points and sheets."""

State = dict[str, Any]


class Versioned(ABC):
    """A class that is pickled as its name, the form's version, and a dictionary."""

    @abstractmethod
    def _state(self) -> State: ...

    @classmethod
    @abstractmethod
    def _from_state(cls, state: State) -> Self: ...

    def _form(self) -> int:
        """The oldest form that can hold this, so that older releases open what they can."""
        return 1

    def __reduce__(self) -> tuple[Callable[..., "Versioned"], tuple[str, int, State]]:
        ours = next(kind for kind in type(self).__mro__ if kind.__module__.startswith(_PREFIX))
        return restore, (ours.__name__, self._form(), self._state())


_PREFIX = "contourmatch."


def restore(name: str, version: int, state: State) -> Versioned:
    if version > VERSION:
        raise InputError(
            f"this {name} was pickled in form {version}, and forms up to {VERSION} can be read; "
            "upgrade contourmatch"
        )
    kind: type[Versioned] = getattr(importlib.import_module("contourmatch"), name)
    return kind._from_state(state)


def packed_pixels(pixels: NDArray[Any]) -> State:
    return {"pixels": pixels.tobytes(), "type": pixels.dtype.str, "size": pixels.shape}


def unpacked_pixels(state: State) -> NDArray[Any]:
    """The pixels are in this machine's byte order, whichever machine packed them."""
    pixels = np.frombuffer(state["pixels"], state["type"]).reshape(state["size"])
    return pixels.astype(pixels.dtype.name)

"""Pixels, with the options that say how to read them."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import FileError, InputError, MissingFileError, OptionError, warn
from ._shape import UNIT_PIXEL, FilePath, Pair, Shape, encoded_path

_Result = TypeVar("_Result")
_OPENCV_TYPES = [np.dtype(code) for code in ("u1", "i1", "u2", "i2", "i4", "f4", "f8")]
_MOST_CHANNELS = 4
_LEAST_SIDE = 4
_GREY_AND_ALPHA_TYPES = ("uint8", "uint16", "float32")


@dataclass(frozen=True)
class Picture:
    pixels: NDArray[Any]
    options: Mapping[str, Any]
    name: str = ""
    """What messages begin with."""

    @property
    def pixel_size(self) -> Pair:
        size = self.options.get("pixel_size")
        return UNIT_PIXEL if size is None else (float(size[0]), float(size[1]))

    def prepared(self) -> _core.Picture:
        return self.named(lambda: _core.prepare(self.pixels, dict(self.options)))

    def silhouette(self, **extraction: object) -> tuple[Shape, list[str]]:
        """With its warnings. It is empty for a blank picture."""
        native, foreground, doubts = self.named(
            lambda: _core.extract(self.pixels, {**self.options, **extraction})
        )
        return Shape._wrap(native, self.pixel_size, foreground), [
            self.name + doubt for doubt in doubts
        ]

    def named(self, work: Callable[[], _Result]) -> _Result:
        try:
            return work()
        except (InputError, OptionError) as error:
            raise type(error)(f"{self.name}{error}") from None


def read_contents(
    path: FilePath, options: Mapping[str, Any]
) -> tuple[NDArray[Any] | _core.Shape, bool | None]:
    """A file's pixels or its outline and, for a drawing, whether its y points up."""
    try:
        contents, doubts, has_y_up = _core.read(encoded_path(path), options)
    except FileError as error:
        if os.path.exists(path):
            raise
        raise MissingFileError(*error.args) from None
    for doubt in doubts:
        warn(f"{os.fsdecode(path)}: {doubt}")
    return contents, has_y_up


def pixels_of(array: NDArray[Any]) -> NDArray[Any]:
    """Rows, columns and channels, contiguous, of a type that OpenCV has."""
    pixels = array[..., np.newaxis] if array.ndim == 2 else array
    if pixels.ndim != 3 or pixels.shape[2] > _MOST_CHANNELS or pixels.size == 0:
        raise InputError(
            f"an array of shape {array.shape} is neither points, (N, 2) or (N, 1, 2), nor a "
            "picture, (rows, columns) or (rows, columns, 1 to 4 channels)"
        )
    is_stack = pixels.shape[2] == 2 and pixels.dtype.name not in _GREY_AND_ALPHA_TYPES
    if is_stack or min(pixels.shape[:2]) < _LEAST_SIDE:
        raise InputError(
            f"an array of shape {array.shape} and type {array.dtype} looks like points rather than "
            "a picture; give points as (N, 2), and several rings as a list of such arrays"
        )
    dtype = next((kind for kind in _OPENCV_TYPES if np.can_cast(pixels.dtype, kind)), np.float64)
    return np.require(pixels, dtype, ["C_CONTIGUOUS", "ALIGNED"])

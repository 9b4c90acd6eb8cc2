"""From an array to pixels that OpenCV takes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

_OPENCV_TYPES = [np.dtype(code) for code in ("u1", "i1", "u2", "i2", "i4", "f4", "f8")]
_MOST_CHANNELS = 4
_LEAST_SIDE = 4
_GREY_AND_ALPHA_TYPES = ("uint8", "uint16", "float32")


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

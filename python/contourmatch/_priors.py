"""What says where the part is in a picture: a hint, or a salient-object network."""

import os
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import FileError, InputError, MissingFileError, warn
from ._picture import pixels_of
from ._shape import FilePath, encoded_path, read_file


class Network:
    """A network with the content of its file, which a pickle stores."""

    def __init__(self, content: bytes, name: bytes = b"the pickled network") -> None:
        self.content = content
        self.native = _core.parse_network(content, name)

    @classmethod
    def read(cls, path: FilePath) -> Self:
        if not isinstance(path, str | bytes | os.PathLike):
            raise TypeError(f"`network` is a {type(path).__name__}; give an ONNX file's path")
        name = encoded_path(path)
        try:
            with open(name, "rb") as file:
                content = file.read()
        except OSError as error:
            kind = MissingFileError if isinstance(error, FileNotFoundError) else FileError
            raise kind(f"{os.fsdecode(path)}: cannot be read: {error.strerror}") from None
        return cls(content, name)


def hint_pixels(hint: ArrayLike | FilePath) -> NDArray[Any]:
    """The pixels are a copy, so the caller may change the array afterwards."""
    if isinstance(hint, str | bytes | os.PathLike):
        return _read_hint(hint)
    array = np.array(hint)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"`hint` is a {type(hint).__name__}; give a mask, as an array or a file")
    try:
        return pixels_of(array)
    except InputError:
        raise InputError(
            f"`hint` is an array of shape {array.shape}; give a mask of the picture's size"
        ) from None


def _read_hint(path: FilePath) -> NDArray[Any]:
    mask = read_file(path, {"mask": True})
    if mask.kind() != "picture":
        raise InputError(
            f"{os.fsdecode(path)}: `hint` takes a picture of a mask, and this is an outline file"
        )
    warn(mask.warnings())
    return mask.pixels()

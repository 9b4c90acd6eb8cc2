"""A picture of two parts, and a box, a hint and a tiny network that each choose the smaller."""

import struct

import numpy as np
import pytest

from support import BUILD

GREY_AREA, RED_AREA = 55 * 50, 25 * 30
BOX = (77, 17, 31, 36)

_CACHE = BUILD / "CMakeCache.txt"
needs_dnn = pytest.mark.skipif(
    _CACHE.exists() and "CONTOURMATCH_DNN:BOOL=OFF" in _CACHE.read_text(),
    reason="the build leaves dnn out",
)


def two_parts():
    """A large grey part and a smaller red one, in BGR."""
    picture = np.full((80, 120, 3), 230, np.uint8)
    picture[15:65, 10:65] = 90
    picture[20:50, 80:105] = (30, 30, 220)
    return picture


def rough_mask():
    """The red part, a pixel or two out of place."""
    mask = np.zeros((80, 120), np.uint8)
    mask[19:49, 82:107] = 255
    return mask


def _varint(value):
    return bytes([value]) if value < 128 else bytes([value % 128 + 128]) + _varint(value // 128)


def _message(*fields):
    """A message of Protocol Buffers, from pairs of a field's number and an integer or bytes."""
    return b"".join(
        _varint(number * 8) + _varint(value)
        if isinstance(value, int)
        else _varint(number * 8 + 2) + _varint(len(value)) + value
        for number, value in fields
    )


def _declaration(name, shape):
    dimensions = _message(*((1, _message((1, extent))) for extent in shape))
    return _message((1, name), (2, _message((1, _message((1, 1), (2, dimensions))))))


def _initializer(name, shape, values):
    raw = struct.pack(f"<{len(values)}f", *values)
    return _message(*((1, extent) for extent in shape), (2, 1), (8, name), (9, raw))


def tiny_network(last=b"Sigmoid", output=(1, 1, 48, 64), bias=-6.0):
    """An ONNX file of a 1x1 convolution, which responds where red exceeds green, and of `last`.

    The field numbers are those of onnx.proto.
    """
    kernel = _message((1, b"kernel_shape"), (20, 7), (8, 1), (8, 1))
    inputs = [(1, b"picture"), (1, b"weights"), (1, b"bias")]
    graph = _message(
        (1, _message(*inputs, (2, b"logits"), (4, b"Conv"), (5, kernel))),
        (1, _message((1, b"logits"), (2, b"mask"), (4, last))),
        (5, _initializer(b"weights", (1, 3, 1, 1), (4, -4, 0))),
        (5, _initializer(b"bias", (1,), (bias,))),
        (11, _declaration(b"picture", (1, 3, 48, 64))),
        (12, _declaration(b"mask", output)),
    )
    return _message((1, 7), (7, graph), (8, _message((2, 11))))


# Each file's content is listed under the words that its error must hold.
BAD_NETWORKS = {
    "is empty": b"",
    "not an ONNX file": b"<html>Not found</html>",
    "cut off": tiny_network()[:100],
    "classifier": tiny_network(output=(1, 1000)),
    "cannot run": tiny_network(last=b"NoSuchOperation"),
    "NaN": tiny_network(last=b"Identity", bias=float("nan")),
}

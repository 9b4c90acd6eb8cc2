"""The shape, as Python sees it."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Self, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import FileError, InputError, MissingFileError, OptionError
from ._pickling import State, Versioned
from ._report import report_state, with_report

Array = NDArray[np.float64]
Pair = tuple[float, float]
FilePath = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Overlay = FilePath | bool | None

_LARGEST_COORDINATE = 1e150


def is_point_list(array: NDArray[Any]) -> bool:
    """Whether the array is (N, 2), or (N, 1, 2) as OpenCV has it."""
    return array.shape[1:] in ((2,), (1, 2))


def _points(points: ArrayLike) -> NDArray[Any]:
    array = np.asarray(points)
    if array.size and not (is_point_list(array) and array.dtype.kind in "iuf"):
        raise InputError(f"points must be (N, 2) numbers, not {array.shape} of {array.dtype}")
    return array.reshape(-1, 2)


def packed_points(points: ArrayLike) -> bytes:
    array = _points(points).astype(np.float64)
    if not np.abs(array).max(initial=0) <= _LARGEST_COORDINATE:
        raise InputError("the shape has a coordinate that is NaN or beyond 1e150")
    return array.tobytes()


def _unpacked(packed: bytes) -> Array:
    return np.frombuffer(packed, np.float64).reshape(-1, 2)


def _whole(numbers: NDArray[Any]) -> list[list[int]]:
    if numbers.size and not np.can_cast(numbers.dtype, np.int64):
        raise InputError(f"cv2.findContours gives whole numbers, and these are {numbers.dtype}")
    rows: list[list[int]] = numbers.tolist()
    return rows


class Shape(Versioned):
    """Closed rings, open chains and lone points. Immutable, and safe to share between threads.

    Each of `polygons` is a sequence of rings that fill even-odd: as a rule an outer ring, then its
    holes. Each ring, each of `chains`, and `points` is an (N, 2) array.
    """

    overlay: NDArray[np.uint8] | None = None
    """From `extract` with `overlay=True`, the shape drawn on its source, in BGR."""

    def __init__(
        self,
        polygons: Iterable[Iterable[ArrayLike]] = (),
        chains: Iterable[ArrayLike] = (),
        points: ArrayLike = (),
    ) -> None:
        self._native = _core.unpack(
            [[packed_points(ring) for ring in rings] for rings in polygons],
            [packed_points(chain) for chain in chains],
            packed_points(points),
        )

    @classmethod
    def _wrap(cls, native: _core.Source) -> Self:
        shape = cls.__new__(cls)
        shape._native = native
        return shape

    @cached_property
    def _provenance(self) -> State:
        return with_report(self._native.provenance())

    @classmethod
    def from_contours(
        cls,
        contours: Sequence[ArrayLike],
        hierarchy: ArrayLike | None = None,
        *,
        pixel_size: float | Pair = 1.0,
    ) -> Self:
        """What cv2.findContours gave, moved from the pixels' centres out to their edges."""
        links = [] if hierarchy is None else _whole(np.asarray(hierarchy).reshape(-1, 4))
        x, y = map(float, np.broadcast_to(pixel_size, 2))
        if not (0 < x < np.inf and 0 < y < np.inf):
            raise OptionError(f"`pixel_size` is {pixel_size}; give a positive size")
        in_pixels = _core.from_contours([_whole(_points(c)) for c in contours], links)
        scaled = in_pixels.moved([[x, 0, 0], [0, y, 0]])
        return cls._wrap(scaled.with_provenance({"pixel_size": (x, y)}, b""))

    @property
    def polygons(self) -> list[list[Array]]:
        return [[_unpacked(ring) for ring in rings] for rings in self._native.pack()[0]]

    @property
    def chains(self) -> list[Array]:
        return [_unpacked(chain) for chain in self._native.pack()[1]]

    @property
    def points(self) -> Array:
        return _unpacked(self._native.pack()[2])

    @property
    def vertex_count(self) -> int:
        return self._native.vertex_count()

    @property
    def area(self) -> float:
        """The polygons' areas less their holes'."""
        return self._native.area()

    @property
    def perimeter(self) -> float:
        """The length of all rings and chains."""
        return self._native.perimeter()

    @property
    def pixel_size(self) -> Pair:
        """Of the picture that the shape was extracted from, which `pixel_matrix` allows for."""
        return cast(Pair, self._provenance["pixel_size"])

    @property
    def foreground(self) -> str | None:
        """What was taken for the part: "dark", "light" or "alpha". None if not from a picture."""
        return cast(str | None, self._provenance["foreground"])

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those from reading and extracting the shape. A result that rests on it has them too."""
        return tuple(self._provenance["warnings"])

    @property
    def warning_codes(self) -> tuple[str, ...]:
        return tuple(self._provenance["warning_codes"])

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        geometry: dict[str, Any] = json.loads(self._native.to_geojson())
        return geometry

    def moved(self, matrix: ArrayLike) -> Self:
        """The shape under a result's 2x3 `matrix`, or its 3x3 `homography`."""
        rows = np.asarray(matrix, np.float64)
        if rows.shape not in ((2, 3), (3, 3)) or not np.isfinite(rows).all():
            raise InputError(
                f"a pose is a 2x3 matrix of finite numbers, or a 3x3 one, and this is {rows!r}"
            )
        move = self._native.moved if len(rows) == 2 else self._native.warped
        return self._wrap(move(rows.tolist()))

    def write(self, path: FilePath) -> None:
        """Write WKT, GeoJSON, CSV, SVG or DXF, as the extension says, whole or not at all."""
        self._native.write(encoded_path(path))

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Shape) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.vertex_count, self.perimeter))

    def __repr__(self) -> str:
        polygons, chains, points = self._native.pack()
        counts = {
            "polygons": len(polygons),
            "holes": sum(len(rings[1:]) for rings in polygons),
            "chains": len(chains),
            "points": len(_unpacked(points)),
            "vertex_count": self.vertex_count,
        }
        listed = ", ".join(f"{name}={count}" for name, count in counts.items() if count)
        return f"<Shape: {listed or 'empty'}>"

    def _state(self) -> State:
        def stored(packed: bytes) -> bytes:
            return _unpacked(packed).astype("<f8").tobytes()

        polygons, chains, points = self._native.pack()
        return {
            "polygons": [[stored(ring) for ring in rings] for rings in polygons],
            "chains": [stored(chain) for chain in chains],
            "points": stored(points),
            "pixel_size": self.pixel_size,
            "foreground": self.foreground,
            # Older releases pass over the keys that they do not know, so the form stays 1.
            **{
                key: True for key in ("has_y_up", "has_y_down", "has_unit") if self._provenance[key]
            },
            **report_state(self.warnings, self.warning_codes, self.overlay),
        }

    @classmethod
    def _from_state(cls, state: State) -> Self:
        def loaded(stored: bytes) -> Array:
            return np.frombuffer(stored, "<f8").reshape(-1, 2)

        polygons = [map(loaded, rings) for rings in state["polygons"]]
        shape = cls(polygons, map(loaded, state["chains"]), loaded(state["points"]))
        shape._native = shape._native.with_provenance(state, b"")
        shape.overlay = with_report(state)["overlay"]
        return shape


def encoded_path(path: FilePath) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InputError("a path holds no null byte; give a file's name, not its content")
    return encoded


def read_file(path: FilePath, options: Mapping[str, Any]) -> _core.Source:
    try:
        return _core.read(encoded_path(path), options)
    except FileError as error:
        if os.path.exists(path):
            raise
        raise MissingFileError(*error.args) from None


def overlay_keyword(overlay: Overlay) -> bytes | bool:
    """A path that cannot be written is refused before the work, which may be long."""
    if overlay is None or isinstance(overlay, bool | np.bool_):
        return bool(overlay)
    path = encoded_path(overlay)
    _core.check_overlay(path)
    return path

"""From whatever stands for a shape to an input of the library's."""

import json
import os
from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import Any, Literal, Protocol, TypedDict, Unpack, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._calibration import Calibration, text_of
from ._errors import InputError, OptionError
from ._picture import pixels_of
from ._priors import Network, hint_pixels
from ._report import issued
from ._shape import (
    FilePath,
    Overlay,
    Pair,
    Shape,
    encoded_path,
    is_point_list,
    overlay_keyword,
    packed_points,
    read_file,
)


@runtime_checkable
class Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Mapping[str, Any]: ...


class Prepared:
    """What keeps the shape that it was made from."""

    _shape: Shape

    @property
    def shape(self) -> Shape:
        return self._shape


Source = Shape | Prepared | FilePath | Geometry | Mapping[str, Any] | ArrayLike


class PictureOptions(TypedDict, total=False):
    foreground: Literal["auto", "dark", "light", "alpha"]
    threshold: float | None
    roi: Sequence[int] | None
    min_area: float | None
    all_parts: bool
    no_holes: bool
    pixel_size: float | Pair | None
    mask: bool
    label: int | None
    calibration: Calibration | FilePath | None
    box: Sequence[int] | None
    hint: ArrayLike | FilePath | None
    network: FilePath | None
    sheet: str | Pair | None
    lens: Calibration | FilePath | None
    height: float


class ReadOptions(PictureOptions, total=False):
    points_as: Literal["ring", "chain", "points"]
    flip_y: bool
    layer: str | Sequence[str] | None
    drawing_unit: Literal["mm", "cm", "m", "in"] | None


_DEFAULTS = {"foreground": "auto", "points_as": "ring", "height": "0"}


class Reader:
    """Reads the shapes of one call, and notes which of its options found something to apply to."""

    def __init__(self, options: ReadOptions, **extraction: object) -> None:
        """`extraction` holds further options for a picture."""
        if unknown := options.keys() - ReadOptions.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        self.options: dict[str, Any] = dict(options)
        self._idle = {
            name
            for name, value in self.options.items()
            if value is not None and value is not False and str(value) != _DEFAULTS.get(name)
        }
        size = self.options.get("pixel_size")
        if size is not None and np.ndim(size) == 0:
            self.options["pixel_size"] = (size, size)
        if isinstance(layer := options.get("layer"), str):
            self.options["layer"] = [layer]
        self.options["calibration"], self.options["warnings"] = text_of(options.get("calibration"))
        if (lens := options.get("lens")) is not None:
            self.options["lens"], self.options["warnings"] = text_of(lens)
        if (hint := options.get("hint")) is not None:
            self.options["hint"] = hint_pixels(hint)
        if (network := options.get("network")) is not None:
            self.options["network"] = Network.read(network)
        self.options |= extraction

    def load(self, source: Source, *, copy: bool = False) -> _core.Source:
        """An array's pixels are used where they lie, unless `copy` is set."""
        if isinstance(source, Shape):
            return source._native
        if isinstance(source, Prepared):
            return source.shape._native
        return self.note(self._read(source, copy))

    def _read(self, source: Source, copy: bool) -> _core.Source:
        if isinstance(source, str | bytes | os.PathLike):
            return read_file(source, self.options)
        if isinstance(source, Geometry | Mapping):
            return _core.parse(_geojson_of(source).encode(), self.options)
        if source is None:
            raise TypeError("None does not stand for a shape; did cv2.imread fail?")
        if (paths := _point_lists(source)) is not None:
            return self._from_paths(paths)
        array = np.asarray(source)
        if array.dtype.kind not in "biuf":
            held = "strings" if array.dtype.kind in "SU" else array.dtype
            raise TypeError(f"a {type(source).__name__} of {held} does not stand for one shape")
        if is_point_list(array):
            return self._from_paths([array])
        return (_core.copy_pixels if copy else _core.view_pixels)(pixels_of(array), self.options)

    def _from_paths(self, paths: Sequence[NDArray[Any]]) -> _core.Source:
        lists = [packed_points(piece) for path in paths for piece in _cut_at_gaps(path)]
        # A frame in which cv2.findContours found nothing is an empty scene, and no error.
        return _core.from_lists(lists, self.options) if any(lists) else Shape()._native

    def note(self, loaded: _core.Source) -> _core.Source:
        """Takes the options that apply to an input of this kind off the idle ones."""
        if not self._idle:
            return loaded
        if loaded.kind() == "picture":
            self._idle -= PictureOptions.__annotations__.keys()
            return loaded
        self._idle -= (
            {"flip_y", "layer", "drawing_unit"} if loaded.kind() == "drawing" else {"flip_y"}
        )
        if "points_as" in self._idle and not Shape._wrap(loaded).polygons:
            self._idle -= {"points_as"}
        return loaded

    def finish(self) -> None:
        """Refuses an option that applied to nothing, rather than ignoring it."""
        if self._idle:
            raise OptionError(
                f"`{min(self._idle)}` applies to none of these inputs; leave it out, or give it "
                "where the Shape, Model or Gallery is made"
            )


def _cut_at_gaps(points: NDArray[Any]) -> list[NDArray[np.float64]]:
    """A row of NaN or infinity ends a contour."""
    rows = np.asarray(points, np.float64).reshape(-1, 2)
    is_gap = ~np.isfinite(rows).any(axis=1)
    if not is_gap.any() or is_gap.all():
        return [rows]
    first, *others = np.split(rows, np.flatnonzero(is_gap))
    return [piece for piece in (first, *(other[1:] for other in others)) if len(piece)]


def _point_lists(source: object) -> list[NDArray[Any]] | None:
    """The items of a list of contours. Lists of one point each are OpenCV's nesting of one."""
    if not isinstance(source, list | tuple):
        return None
    if source and not isinstance(source[0], np.ndarray) and np.shape(source[0]) == (1, 2):
        return None
    arrays = list(takewhile(is_point_list, map(np.asarray, source)))
    return arrays if len(arrays) == len(source) else None


def _geojson_of(source: Geometry | Mapping[str, Any]) -> str:
    def plain(value: object) -> object:
        if isinstance(value, np.ndarray | np.generic):
            return value.tolist()
        if isinstance(value, Geometry):
            return value.__geo_interface__
        # What else a feature's properties hold, such as dates, says nothing of its shape.
        return dict(value) if isinstance(value, Mapping) else None

    geometry = source.__geo_interface__ if isinstance(source, Geometry) else source
    text = json.dumps(geometry, default=plain)
    # NaN is not JSON. As null, it passes in a feature's properties and is refused as a coordinate.
    if "NaN" in text or "Infinity" in text:
        text = json.dumps(json.loads(text, parse_constant=lambda _: None))
    return text


def extract(
    source: Source,
    *,
    hull: bool = False,
    simplify: float | None = None,
    offset: float = 0,
    overlay: Overlay = None,
    **reading: Unpack[ReadOptions],
) -> Shape:
    """The shape in a picture, to sub-pixel accuracy, or in any other source.

    A picture is grey, grey and alpha, BGR or BGRA, of any real type and any stride. `hull` gives
    the convex hull. `simplify` drops a picture's vertices while the outline moves by no more.
    `offset` then grows the region, with round joins, or shrinks it if it is negative.
    `overlay` draws the result: into a PNG or SVG file, or for True into the result's `overlay`.

    For pictures, `reading` takes `foreground`, `threshold`, `roi`, `min_area`, `all_parts`,
    `no_holes`, `pixel_size`, `mask`, `label` and `calibration`; for outlines, `points_as`,
    `flip_y`, `layer` and `drawing_unit`. The other functions take
    the same keywords, and apply them to all their inputs.

    Three more say where the part is in a picture. `box` is (x, y, width, height) in pixels, which
    the part lies within and nearly fills. `hint` is a rough mask of the picture's size, as an array
    or a file. `network` is the path of a salient-object network in ONNX form.

    `sheet`, such as "a4" or (width, height), takes the plane from the paper that the part lies on,
    through `lens` if that is given. `height` is that of the edges above the plane.
    """
    options = dict(hull=hull, simplify=simplify, offset=offset, overlay=overlay_keyword(overlay))
    reader = Reader(reading, hull=hull, simplify=simplify)
    loaded = reader.load(source)
    reader.finish()
    report = issued(_core.extract(loaded, options))
    shape = Shape._wrap(report["shape"])
    shape.overlay = report.get("overlay")
    return shape


def _touched_rows(points: ArrayLike | FilePath) -> list[list[float]]:
    if isinstance(points, str | bytes | os.PathLike):
        return _core.read_touched_points(encoded_path(points))
    table = np.asarray(points, np.float64)
    if table.shape[1:] != (4,):
        raise InputError(f"`points` must be (N, 4): u, v, x and y; and this is {table.shape}")
    rows: list[list[float]] = table.tolist()
    return rows


def calibrate(
    pictures: Sequence[Source] = (),
    *,
    board: tuple[int, int] | None = None,
    square: float | None = None,
    pattern: Literal["chessboard", "circles"] = "chessboard",
    lens_model: Literal["pinhole", "fisheye"] = "pinhole",
    points: ArrayLike | FilePath | None = None,
    lens: Calibration | FilePath | None = None,
    overlay: Overlay = None,
) -> Calibration:
    """Fit a lens to pictures of a board, and the work plane to the board in the first.

    `board` counts the inner corners or the circles, and `square` sets the unit. With `lens`, only
    the plane is fitted. `points` fits it to rows of u and v in pixels, and x and y in a robot's
    coordinates, in place of a board. `overlay` is as for `extract`.
    """
    text, doubts = text_of(lens)
    options = dict(
        square=square,
        pattern=pattern,
        lens_model=lens_model,
        lens=text,
        warnings=doubts,
        overlay=overlay_keyword(overlay),
    )

    def picture(index: int) -> _core.Source:
        return Reader({}).load(pictures[index], copy=True)

    if points is None:
        if board is None or square is None:
            raise OptionError("calibrate needs `board` and `square` with its pictures, or `points`")
        report = _core.calibrate(len(pictures), picture, board, options)
    elif board or square or len(pictures) > 1 or (pattern, lens_model) != ("chessboard", "pinhole"):
        raise OptionError("`points` takes only `lens`, and at most one picture")
    else:
        shown = picture(0) if len(pictures) else None
        report = _core.calibrate_points(_touched_rows(points), shown, options)
    return Calibration._from_state(issued(report))

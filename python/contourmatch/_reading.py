"""From whatever stands for a shape to a Shape."""

import json
import os
from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import Any, Literal, Protocol, TypedDict, Unpack, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._calibration import Calibration, text_of
from ._errors import InputError, OptionError, warn
from ._picture import Picture, pixels_of, read_contents
from ._priors import Network, hint_pixels
from ._shape import FilePath, Pair, Shape, is_point_list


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


class ReadOptions(PictureOptions, total=False):
    points_as: Literal["ring", "chain", "points"]
    flip_y: bool
    layer: str | Sequence[str] | None
    drawing_unit: Literal["mm", "cm", "m", "in"] | None


_DEFAULTS = {"foreground": "auto", "points_as": "ring"}


class Reader:
    """Reads the shapes of one call, and notes which of its options found something to apply to."""

    def __init__(self, options: ReadOptions) -> None:
        if unknown := options.keys() - ReadOptions.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        self._options: dict[str, Any] = dict(options)
        self._idle = {
            name
            for name, value in self._options.items()
            if value is not None and value is not False and str(value) != _DEFAULTS.get(name)
        }
        size = self._options.get("pixel_size")
        if size is not None and np.ndim(size) == 0:
            self._options["pixel_size"] = (size, size)
        if isinstance(layer := options.get("layer"), str):
            self._options["layer"] = [layer]
        self._options["calibration"] = text_of(options.get("calibration"))
        if (hint := options.get("hint")) is not None:
            self._options["hint"] = hint_pixels(hint)
        if (network := options.get("network")) is not None:
            self._options["network"] = Network.read(network)

    def read(self, source: Source, **extraction: object) -> Shape:
        """`extraction` holds further options for a picture."""
        return shape_of(self.load(source), **extraction)

    def load(self, source: Source) -> Shape | Picture:
        if isinstance(source, Shape):
            return source
        if isinstance(source, Prepared):
            return source.shape
        if isinstance(source, str | bytes | os.PathLike):
            return self._read_file(source)
        if isinstance(source, Geometry | Mapping):
            return self._flipped(_from_geometry(source))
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
        return self._picture(pixels_of(array), "")

    def finish(self) -> None:
        """Refuses an option that applied to nothing, rather than ignoring it."""
        if self._idle:
            raise OptionError(
                f"`{min(self._idle)}` applies to none of these inputs; leave it out, or give it "
                "where the Shape, Model or Gallery is made"
            )

    def _read_file(self, path: FilePath) -> Shape | Picture:
        contents, has_y_up = read_contents(path, self._options)
        if isinstance(contents, np.ndarray):
            return self._picture(contents, f"{os.fsdecode(path)}: ")
        shape = Shape._wrap(contents)
        if has_y_up is not None:
            shape._has_y_up = has_y_up
            self._idle -= {"layer", "drawing_unit"}
        self._idle -= {"flip_y"}
        if "points_as" in self._idle and not shape.polygons:
            self._idle -= {"points_as"}
        return shape

    def _picture(self, pixels: NDArray[Any], name: str) -> Picture:
        known = PictureOptions.__annotations__.keys()
        self._idle -= known
        return Picture(
            pixels, {key: self._options[key] for key in self._options.keys() & known}, name
        )

    def _from_paths(self, paths: Sequence[NDArray[Any]]) -> Shape:
        self._idle -= {"points_as"}
        paths = [piece for path in paths for piece in _cut_at_gaps(path)]
        for doubt in {_core.doubt_about_list(path.tobytes(), self._options) for path in paths}:
            if doubt:
                warn(doubt)
        match self._options.get("points_as", "ring"):
            case "ring":
                return self._flipped(Shape([paths] if paths else []))
            case "chain":
                return self._flipped(Shape(chains=paths))
            case "points":
                return self._flipped(Shape(points=np.concatenate(paths) if paths else ()))
            case other:
                raise OptionError(f"`points_as` is {other!r}; give one of ring, chain, points")

    def _flipped(self, shape: Shape) -> Shape:
        self._idle -= {"flip_y"}
        return shape.moved([[1, 0, 0], [0, -1, 0]]) if self._options.get("flip_y") else shape


def shape_of(loaded: Shape | Picture, **extraction: object) -> Shape:
    if isinstance(loaded, Shape):
        return loaded
    shape, doubts = loaded.silhouette(**extraction)
    if shape._native.vertex_count() == 0:
        if loaded.options.get("mask") or loaded.options.get("label") is not None:
            raise InputError(f"{loaded.name}the mask is empty, or has no pixel of this `label`")
        raise InputError(
            f"{loaded.name}the picture is blank, or holds only specks; if it does show a part, "
            "set `foreground` or `threshold`, lower `min_area`, or give `mask`"
        )
    for doubt in doubts:
        warn(doubt)
    return shape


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


def _from_geometry(source: Geometry | Mapping[str, Any]) -> Shape:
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
    native = _core.from_geojson(text)
    if doubt := _core.doubt_about_degrees(native, text[:512]):
        warn(doubt)
    return Shape._wrap(native)


def extract(
    source: Source,
    *,
    hull: bool = False,
    simplify: float | None = None,
    **reading: Unpack[ReadOptions],
) -> Shape:
    """The shape in a picture, to sub-pixel accuracy, or in any other source.

    A picture is grey, grey and alpha, BGR or BGRA, of any real type and any stride. `hull` gives
    the convex hull. `simplify` drops a picture's vertices while the outline moves by no more.

    For pictures, `reading` takes `foreground`, `threshold`, `roi`, `min_area`, `all_parts`,
    `no_holes`, `pixel_size`, `mask`, `label` and `calibration`; for outlines, `points_as`,
    `flip_y`, `layer` and `drawing_unit`. The other functions take
    the same keywords, and apply them to all their inputs.

    Three more say where the part is in a picture. `box` is (x, y, width, height) in pixels, which
    the part lies within and nearly fills. `hint` is a rough mask of the picture's size, as an array
    or a file. `network` is the path of a salient-object network in ONNX form.
    """
    reader = Reader(reading)
    shape = reader.read(source, hull=hull, simplify=simplify)
    reader.finish()
    if shape.foreground is not None and not isinstance(source, Shape | Prepared):
        return shape
    if simplify is not None:
        raise OptionError("`simplify` is for pictures, and this is an outline; leave it out")
    return Shape._wrap(shape._native.hull(), shape.pixel_size) if hull else shape


def calibrate(
    pictures: Sequence[Source],
    *,
    board: tuple[int, int],
    square: float,
    lens: Calibration | FilePath | None = None,
) -> Calibration:
    """Fit a lens to pictures of a chessboard, and the work plane to the board in the first.

    `board` counts the inner corners, and `square` sets the unit. With `lens`, only the plane is
    fitted.
    """
    names = [f"picture {index}: " for index in range(len(pictures))]

    def pixels(index: int) -> NDArray[Any]:
        loaded = Reader({}).load(pictures[index])
        if not isinstance(loaded, Picture):
            raise InputError(f"source {index} is no picture")
        names[index] = loaded.name or names[index]
        return loaded.pixels

    fit = _core.calibrate(len(pictures), pixels, board, {"square": square, "lens": text_of(lens)})
    for name, is_used in zip(names, fit["is_used"], strict=True):
        if not is_used:
            warn(f"{name}no board was found, so it was left out")
    for doubt in fit["warnings"]:
        warn(doubt)
    return Calibration(fit["text"], fit["rms"], fit["pixel_size"])

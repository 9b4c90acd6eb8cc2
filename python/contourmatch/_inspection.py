"""inspect, its results, and the lot that gathers them."""

import os
from dataclasses import astuple, dataclass, field
from typing import Literal, Self, Unpack, cast

import numpy as np

from . import _core
from ._errors import FileError, InputError
from ._operations import load_prepared
from ._pickling import INSPECTION_FORM, State
from ._reading import Reader, ReadOptions, Source
from ._report import issued
from ._results import _ReportedResult, _Result
from ._shape import Array, FilePath, Overlay, Pair, encoded_path, overlay_keyword


@dataclass(frozen=True, eq=False, repr=False)
class _Finding(_Result):
    def _form(self) -> int:
        return INSPECTION_FORM


@dataclass(frozen=True, eq=False, repr=False)
class Defect(_Finding):
    """A stretch of the outline that lies outside the tolerance."""

    kind: Literal["burr", "bridge", "island", "missing-hole", "bite", "break", "hole"]
    position: Pair
    box: tuple[float, float, float, float]
    """(x, y, width, height), in the part's coordinates as `position` is."""
    reference_position: Pair
    depth: float
    """Plus is extra material."""
    length: float
    area: float


@dataclass(frozen=True, eq=False, repr=False)
class Circle(_Finding):
    """A round ring of the reference. What is measured is None if the part lacks it."""

    centre: Pair | None
    diameter: float | None
    nominal_diameter: float
    offset: float | None
    """From where the centre should be."""
    reference_centre: Pair
    verdict: Literal["pass", "fail"]


@dataclass(frozen=True, eq=False, repr=False)
class Deviation(_Finding):
    """Over all that was judged of both outlines. Plus is extra material."""

    min: float
    max: float
    rms: float


@dataclass(frozen=True, eq=False, repr=False)
class Inspection(_ReportedResult):
    """The result of `inspect`. The pose is as in an `Instance`, or None if no part was found."""

    part: str | None = field(compare=False)
    """Its file, if it came from one."""
    verdict: Literal["pass", "fail", "not-found"]
    matrix: Array | None = None
    pixel_matrix: Array | None = None
    angle_deg: float | None = None
    translation: Pair | None = None
    scale: float | None = None
    mirrored: bool | None = None
    position: Pair | None = None
    covariance: Array | None = None
    coverage: float | None = None
    rms: float | None = None
    deviation: Deviation | None = None
    defects: tuple[Defect, ...] = ()
    """The deepest first."""
    circles: tuple[Circle, ...] = ()
    profile: Array = field(default_factory=lambda: np.empty((0, 3)))
    """(N, 3): x, y and the deviation, along all that was judged of the part's outline."""

    def _form(self) -> int:
        return INSPECTION_FORM

    def _state(self) -> State:
        return super()._state() | {
            "part": self.part,
            "deviation": self.deviation and astuple(self.deviation),
            "defects": [defect._state() for defect in self.defects],
            "circles": [circle._state() for circle in self.circles],
            "profile": self.profile.astype("<f8").tobytes(),
        }

    @classmethod
    def _from_state(cls, state: State) -> Self:
        deviation = state.get("deviation")
        findings = {
            "deviation": deviation and Deviation(*deviation),
            "defects": tuple(map(Defect._from_state, state.get("defects", ()))),
            "circles": tuple(map(Circle._from_state, state.get("circles", ()))),
            "profile": np.frombuffer(state.get("profile", b""), "<f8").reshape(-1, 3),
        }
        return super()._from_state(state | findings)

    def _summary(self) -> dict[str, object]:
        return {
            "part": self.part,
            "verdict": self.verdict,
            "defects": tuple(defect.kind for defect in self.defects) or None,
            "diameters": tuple(circle.diameter for circle in self.circles) or None,
        }


class Lot:
    """Gathers what `inspect` finds, when it is given as `lot`, for a table and a report.

    Without `pictures`, no time goes into drawing the parts that fail.
    """

    def __init__(self, *, pictures: bool = True) -> None:
        self._native = _core.Lot(bool(pictures))

    def write_csv(self, path: FilePath) -> None:
        """A row for each part and characteristic."""
        self._native.write_csv(encoded_path(path))

    def write_report(self, path: FilePath) -> None:
        """One HTML file: the verdicts, each failed part's picture, and each diameter's chart."""
        self._native.write_report(encoded_path(path))


def _regions(source: Source | None, reading: ReadOptions) -> _core.Source | None:
    """They are in the reference's coordinates, so only the options that set those apply."""
    kept = ("pixel_size", "calibration", "flip_y", "drawing_unit")
    options = {name: value for name, value in reading.items() if name in kept} | {"mask": True}
    return None if source is None else Reader(cast(ReadOptions, options)).load(source)


def inspect(
    reference: Source,
    part: Source,
    *,
    tolerance: float | Pair,
    min_length: float | None = None,
    elastic: float = 0,
    edge_offset: float = 0,
    ignore: Source | None = None,
    datum: Source | None = None,
    mirror: bool = False,
    lot: Lot | None = None,
    overlay: Overlay = None,
    **reading: Unpack[ReadOptions],
) -> Inspection:
    """Every defect of `part` against `reference`, and the diameter of each round ring.

    `tolerance` is a distance, or (low, high), where plus is extra material. A shorter stretch than
    `min_length`, by default two tolerances, is no defect. `elastic` allows smooth bending by up to
    that much, and `edge_offset` moves each measured edge outward. The pose is fitted within the
    regions of `datum`, and nothing within those of `ignore` is judged. The result goes into `lot`
    too, as does a part that cannot be read. `overlay` and `reading` are as for `extract`.
    """
    reader = Reader(reading)
    nominal = load_prepared(reader, reference)
    options = dict(
        tolerance=tolerance if np.ndim(tolerance) else (-cast(float, tolerance), tolerance),
        min_length=min_length,
        elastic=elastic,
        edge_offset=edge_offset,
        ignore=_regions(ignore, reading),
        datum=_regions(datum, reading),
        mirror=mirror,
        lot=None if lot is None else lot._native,
        overlay=overlay_keyword(overlay),
    )
    try:
        actual = reader.load(part)
    except (InputError, FileError) as error:
        if lot is not None:
            is_file = isinstance(part, str | bytes | os.PathLike)
            name = os.fsencode(cast(FilePath, part)) if is_file else b""
            lot._native.add_error(name, os.fsencode(str(error)))
        raise
    reader.finish()
    return Inspection._from_state(issued(_core.inspect(nominal, actual, options)))

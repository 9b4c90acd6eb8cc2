"""A camera's lens and work plane."""

import os
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._errors import Doubt, warn
from ._pickling import INSPECTION_FORM, State, Versioned
from ._report import REPORT_FORM, Reported, report_state, with_report
from ._shape import Array, FilePath, encoded_path, packed_points


@dataclass(frozen=True)
class Calibration(Reported, Versioned):
    """What `calibrate` gives, and `calibration` takes in place of a file."""

    text: str = field(repr=False)
    """The content of its file."""
    rms: float | None = None
    """Of the reprojection, in pixels."""
    pixel_size: float | None = None
    """On the plane, in the middle of the picture."""
    residuals: tuple[float, ...] = ()
    """Of touched `points`: how far each is from where the calibration puts it, on the plane."""
    leave_one_out: float | None = None
    """The rms of the same, for fits that left the point out: the error to expect."""
    outliers: tuple[int, ...] = ()
    """The indices of the points that were not used."""

    @classmethod
    def read(cls, path: FilePath) -> Self:
        """A file of ours, of OpenCV, of ROS or of Kalibr."""
        text, doubts = text_of(path)
        warn(doubts)
        return cls._from_state({"text": text, "warnings": doubts})

    def write(self, path: FilePath) -> None:
        _core.write_calibration(encoded_path(path), self.text)

    def to_plane(self, pixels: ArrayLike) -> Array:
        """Where a pixel, or each of (N, 2), lies on the plane."""
        return self._mapped(pixels, to_plane=True)

    def to_picture(self, points: ArrayLike) -> Array:
        """The inverse."""
        return self._mapped(points, to_plane=False)

    def _mapped(self, points: ArrayLike, *, to_plane: bool) -> Array:
        mapped = _core.map_points(self.text, packed_points(np.atleast_2d(points)), to_plane)
        return np.frombuffer(mapped, np.float64).reshape(np.shape(points)).copy()

    def _form(self) -> int:
        if self.residuals:
            return INSPECTION_FORM
        return REPORT_FORM if self.warnings or self.overlay is not None else 1

    def _state(self) -> State:
        later = ("residuals", "leave_one_out", "outliers") if self.residuals else ()
        values = {name: getattr(self, name) for name in ("text", "rms", "pixel_size", *later)}
        return values | report_state(self.warnings, self.warning_codes, self.overlay)

    @classmethod
    def _from_state(cls, state: State) -> Self:
        return cls(**with_report(state))


def text_of(camera: Calibration | FilePath | None) -> tuple[str | None, list[Doubt]]:
    """A calibration as the library takes it, with the warnings from reading its file."""
    if camera is None or isinstance(camera, Calibration):
        return None if camera is None else camera.text, []
    text, doubts = _core.read_calibration(encoded_path(camera))
    return text, [(code, f"{os.fsdecode(camera)}: {doubt}") for code, doubt in doubts]

"""A camera's lens and work plane."""

import os
from dataclasses import dataclass, field
from typing import Self

from . import _core
from ._errors import Doubt, warn
from ._pickling import State, Versioned
from ._report import REPORT_FORM, Reported, report_state, with_report
from ._shape import FilePath, encoded_path


@dataclass(frozen=True)
class Calibration(Reported, Versioned):
    """What `calibrate` gives, and `calibration` takes in place of a file."""

    text: str = field(repr=False)
    """The content of its file."""
    rms: float | None = None
    """Of the reprojection, in pixels."""
    pixel_size: float | None = None
    """On the plane, in the middle of the picture."""

    @classmethod
    def read(cls, path: FilePath) -> Self:
        """A file of ours, of OpenCV, of ROS or of Kalibr."""
        text, doubts = text_of(path)
        warn(doubts)
        return cls._from_state({"text": text, "warnings": doubts})

    def write(self, path: FilePath) -> None:
        _core.write_calibration(encoded_path(path), self.text)

    def _form(self) -> int:
        return REPORT_FORM if self.warnings or self.overlay is not None else 1

    def _state(self) -> State:
        values = {"text": self.text, "rms": self.rms, "pixel_size": self.pixel_size}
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

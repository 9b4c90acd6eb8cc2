"""A camera's lens and work plane."""

import os
from dataclasses import asdict, dataclass, field
from typing import Self

from . import _core
from ._errors import warn
from ._pickling import State, Versioned
from ._shape import FilePath, encoded_path


@dataclass(frozen=True)
class Calibration(Versioned):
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
        text, doubts = _core.read_calibration(encoded_path(path))
        for doubt in doubts:
            warn(f"{os.fsdecode(path)}: {doubt}")
        return cls(text)

    def write(self, path: FilePath) -> None:
        _core.write_calibration(encoded_path(path), self.text)

    def _state(self) -> State:
        return asdict(self)

    @classmethod
    def _from_state(cls, state: State) -> Self:
        return cls(**state)


def text_of(camera: Calibration | FilePath | None) -> str | None:
    if camera is None:
        return None
    return camera.text if isinstance(camera, Calibration) else Calibration.read(camera).text

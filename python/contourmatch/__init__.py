"""Find the motion that lays one contour on another, say how well they fit, and prove it best.

Wherever a shape is wanted, these will do: a path to a picture or an outline file, a NumPy picture,
an (N, 2) array of points, OpenCV's (N, 1, 2) contours, anything with `__geo_interface__`, a `Shape`
or a `Model`.
"""

from ._calibration import Calibration
from ._core import __version__
from ._distance import distance
from ._errors import Error, FileError, InputError, InputWarning, OptionError
from ._inspection import Circle, Defect, Deviation, Inspection, Lot, inspect
from ._operations import find, match, search
from ._pairwise import pairwise
from ._prepared import Gallery, Model, teach
from ._reading import calibrate, extract
from ._results import Detection, Distance, Hit, Instance, Match, Progress, Results
from ._shape import Shape

__all__ = [
    "Calibration",
    "Circle",
    "Defect",
    "Detection",
    "Deviation",
    "Distance",
    "Error",
    "FileError",
    "Gallery",
    "Hit",
    "InputError",
    "InputWarning",
    "Inspection",
    "Instance",
    "Lot",
    "Match",
    "Model",
    "OptionError",
    "Progress",
    "Results",
    "Shape",
    "__version__",
    "calibrate",
    "distance",
    "extract",
    "find",
    "inspect",
    "match",
    "pairwise",
    "search",
    "teach",
]

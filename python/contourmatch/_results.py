"""What the functions return. The fields have the names that the command's JSON gives them."""

from collections import Counter
from dataclasses import dataclass, field, fields
from typing import Any, Literal, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._pickling import INSPECTION_FORM, SCORES_FORM, State, Versioned
from ._report import REPORT_FORM, Reported, report_state, with_report
from ._shape import Array, Pair

Metric = Literal["hausdorff", "cmmr", "rms", "mean", "assd", "hd95", "min", "min-vertex"]

_ARRAYS = {
    **dict.fromkeys(("matrix", "pixel_matrix"), (2, 3)),
    **dict.fromkeys(("covariance", "homography", "pixel_homography"), (3, 3)),
    "ties": (-1, 2, 3),
}
_TILT_FIELDS = "homography", "pixel_homography", "motion_free"


def _loaded(name: str, value: Any) -> Any:
    if name in _ARRAYS and value is not None:
        return np.array(value, np.float64).reshape(_ARRAYS[name])
    return tuple(_loaded("", item) for item in value) if isinstance(value, list) else value


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return "(" + ", ".join(map(_shown, value)) + ")"
    return f"{value:.6g}" if isinstance(value, float) else repr(value)


@dataclass(frozen=True, eq=False, repr=False)
class _Result(Versioned):
    def _values(self) -> State:
        values = {one.name: getattr(self, one.name) for one in fields(self) if one.compare}
        return {
            name: value.tolist() if isinstance(value, np.ndarray) else value
            for name, value in values.items()
        }

    def _state(self) -> State:
        return self._values()

    @classmethod
    def _from_state(cls, state: State) -> Self:
        return cls(**{name: _loaded(name, value) for name, value in state.items()})

    def _summary(self) -> dict[str, object]:
        """What a person wants to see first. None stands for nothing to tell."""
        return self._values()

    def __eq__(self, other: object) -> bool:
        return self._values() == other._values() if isinstance(other, _Result) else NotImplemented

    def __repr__(self) -> str:
        shown = (f"{k}={_shown(v)}" for k, v in self._summary().items() if v is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


@dataclass(frozen=True, eq=False, repr=False)
class _ReportedResult(Reported, _Result):
    def _form(self) -> int:
        return max(REPORT_FORM if self.warnings or self.overlay is not None else 1, super()._form())

    def _state(self) -> State:
        return self._values() | report_state(self.warnings, self.warning_codes, self.overlay)

    @classmethod
    def _from_state(cls, state: State) -> Self:
        return super()._from_state(with_report(state))


@dataclass(frozen=True, eq=False, repr=False)
class Distance(_ReportedResult):
    """The result of `distance`."""

    metric: Metric
    value: float
    a_to_b: float
    """The metric over the points of A alone."""
    b_to_a: float
    witness: tuple[Pair, Pair] | None
    """A point of A and a point of B that lie `value` apart, where the metric has them."""
    overlap_area: float | None
    """With `hull`, the area that the hulls share."""
    iou: float | None
    verdict: Literal["pass", "fail"] | None = None
    """With `tolerance`."""
    dice: float | None = None
    """Of two masks, by their pixels, as `iou` then is."""
    surface_dice: float | None = None
    """With `within`: the share of both outlines that lies so near the other."""

    def _has_scores(self) -> bool:
        return self.dice is not None or self.surface_dice is not None

    def _form(self) -> int:
        return SCORES_FORM if self._has_scores() else super()._form()

    def _state(self) -> State:
        later = () if self._has_scores() else ("dice", "surface_dice")
        return {name: value for name, value in super()._state().items() if name not in later}

    def __float__(self) -> float:
        return self.value


@dataclass(frozen=True, eq=False, repr=False)
class _Pose(_Result):
    matrix: Array
    """2x3, from the first argument's coordinates to the second's, as cv2.warpAffine takes it."""
    pixel_matrix: Array
    """The same pose between the pictures' pixels. It is `matrix` unless `pixel_size` was given."""
    angle_deg: float
    """In (-180, 180]. It turns +x toward +y, which is clockwise on a screen."""
    translation: Pair
    scale: float
    mirrored: bool
    """Whether x is negated before the turn."""

    def _summary(self) -> dict[str, object]:
        return {
            "angle_deg": self.angle_deg,
            "scale": None if np.isclose(self.scale, 1, rtol=1e-9) else self.scale,
            "mirrored": self.mirrored or None,
        }


@dataclass(frozen=True, eq=False, repr=False)
class Instance(_Pose):
    """Where a model lies, and how well that is known."""

    position: Pair
    """Where the centre, or `pick`, lands."""
    covariance: Array
    """3x3, of the angle in radians, then of the position's x and y."""
    coverage: float
    """The share of the model's outline that was seen."""
    rms: float
    homography: Array | None = field(default=None, kw_only=True)
    """3x3, as cv2.warpPerspective takes it: the whole motion, if that is affine or perspective."""
    pixel_homography: Array | None = field(default=None, kw_only=True)

    def _values(self) -> State:
        later = _TILT_FIELDS if self.homography is None else ()
        return {name: value for name, value in super()._values().items() if name not in later}

    def _form(self) -> int:
        return super()._form() if self.homography is None else INSPECTION_FORM

    def _summary(self) -> dict[str, object]:
        return super()._summary() | {
            "position": self.position,
            "coverage": self.coverage if self.coverage < 1 else None,
            "rms": self.rms,
        }


@dataclass(frozen=True, eq=False, repr=False)
class Detection(Instance):
    """An instance that `find` gives."""

    index: int
    """The place of its model among those that were given."""
    model: str | None = field(compare=False)
    """That model's file, if it came from one."""
    score: float
    """The chance that this is a copy of the model. It means the same for every model."""
    ties: Array
    """(N, 2, 3): the other poses that fit as well."""

    def _form(self) -> int:
        return max(SCORES_FORM, super()._form())

    def _state(self) -> State:
        return self._values() | {"model": self.model}

    def _summary(self) -> dict[str, object]:
        named: dict[str, object] = {"model": self.model, "score": self.score}
        return named | super()._summary() | {"ties": len(self.ties) or None}


@dataclass(frozen=True, eq=False, repr=False)
class Match(_ReportedResult, Instance):
    """The result of `match`."""

    metric: Metric
    value: float
    """Of `metric`, at this pose."""
    cmmr: float
    hausdorff: float
    witness: tuple[Pair, Pair]
    """The worst spot: a point of the moved shape and one of the fixed, `hausdorff` apart."""
    lower_bound: float | None
    """Proven: no allowed pose scores below it."""
    certified: bool
    stop: Literal["finished", "decided", "time-limit", "cancelled"]
    verdict: Literal["pass", "fail", "impossible", "undecided"] | None
    """Given when `tolerance` is."""
    ties: Array
    """(N, 2, 3): the other poses that fit as well."""
    angle_free: bool
    """Whether every turn about the centre ties, as for a circle."""
    motion_free: bool = field(default=False, kw_only=True)
    """Whether the shapes do not fix a tilted motion, so that the simplest one was taken."""

    def _summary(self) -> dict[str, object]:
        return super()._summary() | {
            "hausdorff": self.hausdorff,
            self.metric: self.value,
            "lower_bound": self.lower_bound,
            "certified": None if self.lower_bound is None else self.certified,
            "stop": None if self.stop == "finished" else self.stop,
            "verdict": self.verdict,
            "ties": len(self.ties) or None,
            "angle_free": self.angle_free or None,
            "motion_free": self.motion_free or None,
        }


@dataclass(frozen=True, eq=False, repr=False)
class Hit(_Pose):
    """A shape of a gallery, and the pose that lays the query on it."""

    index: int
    path: str | None
    value: float
    """The `rms` after alignment, in the query's units."""

    def _summary(self) -> dict[str, object]:
        return {"index": self.index, "path": self.path, "value": self.value} | super()._summary()


_Item = TypeVar("_Item", bound=Instance | Hit)


class Results(list[_Item], Versioned):
    """The list that `find` and `search` give, with the warnings and the overlay of the call."""

    warnings: tuple[str, ...] = ()
    warning_codes: tuple[str, ...] = ()
    overlay: NDArray[np.uint8] | None = None
    stop: Literal["finished", "time-limit", "cancelled"] = "finished"
    """Why `find` stopped."""
    tracked: int = 0
    """How many frames in a row, up to this one, had no whole search."""

    @property
    def counts(self) -> Counter[str | int]:
        """How many detections each model has: by its file, or else by its index."""
        return Counter(one.model or one.index for one in self if isinstance(one, Detection))

    def _form(self) -> int:
        return REPORT_FORM if self.stop == "finished" else SCORES_FORM

    def _state(self) -> State:
        report = report_state(self.warnings, self.warning_codes, self.overlay)
        return {"items": list(self), "stop": self.stop} | report

    @classmethod
    def _from_state(cls, state: State) -> Self:
        report = with_report(state)
        results = cls(state["items"])
        results.warnings, results.warning_codes = report["warnings"], report["warning_codes"]
        results.overlay, results.stop = report["overlay"], state.get("stop", "finished")
        return results

    def __reduce__(self) -> tuple[Any, ...]:
        """With nothing beside its items, it is the plain list that older releases open."""
        if self.warnings or self.overlay is not None or self.stop != "finished":
            return Versioned.__reduce__(self)
        return list, (), None, iter(self)


class Progress(NamedTuple):
    """What a `monitor` is told."""

    done: float
    """The share of the work that is done, from 0 to 1."""
    value: float | None
    """The best value so far."""
    lower_bound: float | None

"""What the functions return. The fields have the names that the command's JSON gives them."""

from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from ._pickling import State, Versioned
from ._shape import Array, Pair

Metric = Literal["hausdorff", "cmmr", "rms", "mean", "hd95", "min", "min-vertex"]

_ARRAYS = {"matrix": (2, 3), "pixel_matrix": (2, 3), "covariance": (3, 3), "ties": (-1, 2, 3)}


def _loaded(name: str, value: Any) -> Any:
    if name in _ARRAYS:
        return np.array(value, np.float64).reshape(_ARRAYS[name])
    return tuple(_loaded("", item) for item in value) if isinstance(value, list) else value


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return "(" + ", ".join(map(_shown, value)) + ")"
    return f"{value:.6g}" if isinstance(value, float) else repr(value)


@dataclass(frozen=True, eq=False, repr=False)
class _Result(Versioned):
    def _state(self) -> State:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {
            name: value.tolist() if name in _ARRAYS else value for name, value in values.items()
        }

    @classmethod
    def _from_state(cls, state: State) -> Self:
        return cls(**{name: _loaded(name, value) for name, value in state.items()})

    def _summary(self) -> dict[str, object]:
        """What a person wants to see first. None stands for nothing to tell."""
        return self._state()

    def __eq__(self, other: object) -> bool:
        return self._state() == other._state() if isinstance(other, _Result) else NotImplemented

    def __repr__(self) -> str:
        shown = (f"{k}={_shown(v)}" for k, v in self._summary().items() if v is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


@dataclass(frozen=True, eq=False, repr=False)
class Distance(_Result):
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

    def _summary(self) -> dict[str, object]:
        return super()._summary() | {
            "position": self.position,
            "coverage": self.coverage if self.coverage < 1 else None,
            "rms": self.rms,
        }


@dataclass(frozen=True, eq=False, repr=False)
class Match(Instance):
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


class Progress(NamedTuple):
    """What a `monitor` is told."""

    done: float
    """The share of the work that is done, from 0 to 1."""
    value: float | None
    """The best value so far."""
    lower_bound: float | None

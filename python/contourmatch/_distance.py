"""The distance between two shapes, or between each label of two masks."""

from functools import partial
from typing import Any, Literal, TypedDict, Unpack, overload

from . import _core
from ._errors import OptionError, warn
from ._picture import Picture
from ._reading import Reader, ReadOptions, Source, shape_of
from ._results import Distance, Metric
from ._shape import Shape

Kernel = Literal["tuned", "pieces", "quadratic"]


class _Measuring(TypedDict, total=False):
    metric: Metric
    filled: bool
    hull: bool
    kernel: Kernel
    threads: int
    tolerance: float | None


class _Options(_Measuring, ReadOptions): ...


@overload
def distance(
    a: Source, b: Source, *, each_label: Literal[False] = False, **options: Unpack[_Options]
) -> Distance: ...
@overload
def distance(
    a: Source, b: Source, *, each_label: Literal[True], **options: Unpack[_Options]
) -> dict[int, Distance | None]: ...
def distance(
    a: Source,
    b: Source,
    *,
    metric: Metric = "hausdorff",
    filled: bool = False,
    hull: bool = False,
    kernel: Kernel = "tuned",
    threads: int = 0,
    tolerance: float | None = None,
    each_label: bool = False,
    **reading: Unpack[ReadOptions],
) -> Distance | dict[int, Distance | None]:
    """The distance between two shapes, where they lie.

    `filled` makes rings bound regions. `hull` measures between the convex hulls, filled, by
    `kernel`. `tolerance` gives a `verdict`. With `each_label` there is a result for each label of
    either mask, in rising order, which is None where one lacks it. `reading` is as for `extract`.
    """
    if tolerance is not None and not tolerance >= 0:
        raise OptionError("`tolerance` is negative; give the largest distance that passes")

    def measure(first: Shape, second: Shape) -> Distance:
        options = dict(metric=metric, filled=filled, hull=hull, kernel=kernel, threads=threads)
        fields: dict[str, Any] = _core.distance(first._native, second._native, options)
        if tolerance is not None:
            fields["verdict"] = "pass" if fields["value"] <= tolerance else "fail"
        return Distance._from_state(fields)

    # Any label makes a palette's indices the pixels.
    reader = Reader({**reading, "label": 0} if each_label else reading)
    first, second = reader.load(a), reader.load(b)
    if not each_label:
        reader.finish()
        own, other = _checked_shape(first), _checked_shape(second)
        return measure(own._facing(other), other._facing(own))
    if (
        not (isinstance(first, Picture) and isinstance(second, Picture))
        or reading.get("label") is not None
    ):
        raise OptionError("`each_label` is for two pictures, without `label`")
    reader.finish()
    labels = {
        label
        for mask in (first, second)
        for label in mask.named(partial(_core.labels_of, mask.pixels))
    }
    pairs = {
        label: [mask.silhouette(label=label)[0] for mask in (first, second)]
        for label in sorted(labels)
    }
    return {
        label: measure(*pair) if all(shape.vertex_count for shape in pair) else None
        for label, pair in pairs.items()
    }


def _checked_shape(loaded: Shape | Picture) -> Shape:
    shape = shape_of(loaded)
    if isinstance(loaded, Picture):
        for doubt in _core.mask_warnings(loaded.pixels, loaded.options, shape._native):
            warn(loaded.name + doubt)
    return shape

"""The distance between two shapes, or between each label of two masks."""

from typing import Literal, TypedDict, Unpack, overload

from . import _core
from ._errors import OptionError, warn
from ._reading import Reader, ReadOptions, Source
from ._results import Distance, Metric
from ._shape import Overlay, overlay_keyword

Kernel = Literal["tuned", "pieces", "quadratic"]


class _Measuring(TypedDict, total=False):
    metric: Metric
    filled: bool
    hull: bool
    kernel: Kernel
    threads: int
    tolerance: float | None
    within: float | None
    overlay: Overlay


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
    within: float | None = None,
    each_label: bool = False,
    overlay: Overlay = None,
    **reading: Unpack[ReadOptions],
) -> Distance | dict[int, Distance | None]:
    """The distance between two shapes, where they lie.

    `filled` makes rings bound regions. `hull` measures between the convex hulls, filled, by
    `kernel`. `tolerance` gives a `verdict`, and `within` a `surface_dice`.
    With `each_label` there is a result for each label of
    either mask, in rising order, which is None where one lacks it.
    `overlay` and `reading` are as for `extract`.
    """
    drawn = overlay_keyword(overlay)
    if each_label and isinstance(drawn, bytes):
        raise OptionError("with `each_label` there is an `overlay` for each label; give True")
    reader = Reader(reading)
    first, second = reader.load(a), reader.load(b)
    reader.finish()
    options = dict(
        metric=metric,
        filled=filled,
        hull=hull,
        kernel=kernel,
        threads=threads,
        tolerance=tolerance,
        within=within,
        each_label=bool(each_label),
        overlay=drawn,
    )
    reports = _core.distance(first, second, options)
    warn(dict.fromkeys(doubt for _, report in reports for doubt in report["warnings"]))
    if not each_label:
        return Distance._from_state(reports[0][1])
    return {
        label: Distance._from_state(report) if "value" in report else None
        for label, report in reports
    }

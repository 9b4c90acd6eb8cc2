"""match, find and search. Each lets other threads run while it works."""

from collections.abc import Callable, Iterable
from typing import Literal, Unpack

from . import _core
from ._distance import Kernel
from ._errors import warn as issue
from ._picture import Picture
from ._prepared import Gallery, Model, Sources, read_all
from ._reading import Reader, ReadOptions, Source, shape_of
from ._results import Hit, Instance, Match, Progress
from ._shape import UNIT_PIXEL, Pair, Shape

Motion = Literal["rigid", "similarity", "translation"]
Guess = tuple[float, float, float] | Instance
Monitor = Callable[[Progress], bool | None]


def _guess(guess: Guess | None) -> tuple[float, float, float] | None:
    return (guess.angle_deg, *guess.position) if isinstance(guess, Instance) else guess


def _monitor(monitor: Monitor | None) -> Callable[..., bool] | None:
    if monitor is None:
        return None

    def goes_on(done: float, value: float | None, lower_bound: float | None) -> bool:
        answer = monitor(Progress(done, value, lower_bound))
        return answer is None or bool(answer)

    return goes_on


def _load(reader: Reader, source: Source) -> Model | Shape | Picture:
    return source if isinstance(source, Model) else reader.load(source)


def _model(loaded: Model | Shape | Picture, *, with_edges: bool) -> Model:
    if isinstance(loaded, Model):
        return loaded
    return Model._of(loaded if with_edges else shape_of(loaded))


def _warn_of_shapes(*models: Model) -> None:
    for model in models:
        for doubt in model._doubts:
            issue(doubt)


def match(
    moving: Source,
    fixed: Source,
    *,
    metric: Literal["rms", "cmmr", "hausdorff"] = "rms",
    hull: bool = False,
    partial: bool = False,
    mirror: bool = False,
    motion: Motion | Literal["line"] = "rigid",
    direction: Pair | None = None,
    angle_range: Pair | None = None,
    search: Literal["fast", "certified", "pseudo"] = "fast",
    gap: float | None = None,
    time_limit: float | None = None,
    kernel: Kernel = "tuned",
    guess: Guess | None = None,
    pick: Pair | None = None,
    tolerance: float | None = None,
    monitor: Monitor | None = None,
    **reading: Unpack[ReadOptions],
) -> Match:
    """The pose that lays `moving` on `fixed`, found with no initial guess.

    `search="certified"` also proves that no pose is better by more than `gap`, 0.01 by default. It
    ends early, with the best so far, after `time_limit` seconds or when `monitor` returns False.
    `partial` allows for a moving outline that is partly hidden. `guess`, (angle_deg, x, y) or an
    earlier result, chooses among poses that tie. `position` follows `pick`, or else the centre.
    `tolerance` gives a `verdict` on the Hausdorff distance. `reading` is as for `extract`.
    """
    reader = Reader(reading)
    moved, scene = _load(reader, moving), _load(reader, fixed)
    reader.finish()
    picture = scene.prepared() if partial and isinstance(scene, Picture) else None
    first, second = _model(moved, with_edges=picture is not None), _model(scene, with_edges=False)
    first, second = (
        first._facing(picture=bool(second.shape.foreground)),
        second._facing(picture=bool(first.shape.foreground)),
    )
    options = dict(
        metric=metric,
        hull=hull,
        partial=partial,
        mirror=mirror,
        motion=motion,
        direction=direction,
        angle_range=angle_range,
        search=search,
        gap=gap,
        time_limit=time_limit,
        kernel=kernel,
        guess=_guess(guess),
        pick=pick,
        tolerance=tolerance,
        monitor=_monitor(monitor),
    )
    pixel_sizes = first.shape.pixel_size, second.shape.pixel_size
    fields = _core.match(first._native, second._native, picture, pixel_sizes, options)
    if not fields.pop("by_edges"):
        _warn_of_shapes(first, second)
    if misfit := fields.pop("misfit"):
        issue(misfit)
    return Match._from_state(fields)


def find(
    model: Source,
    scene: Source,
    *,
    min_coverage: float = 0.5,
    edge_tolerance: float | None = None,
    max_count: int | None = None,
    mirror: bool = False,
    angle_range: Pair | None = None,
    scale_range: Pair | None = None,
    pick: Pair | None = None,
    guesses: Iterable[Guess] = (),
    method: Literal["auto", "edges", "outline"] = "auto",
    polarity: Literal["same", "any"] | None = None,
    threads: int = 0,
    warn: Callable[[str], object] | None = None,
    monitor: Monitor | None = None,
    **reading: Unpack[ReadOptions],
) -> list[Instance]:
    """Every copy of `model` in `scene`, best first. A blank scene has none.

    `min_coverage` is the least share of the edges that must be seen, within `edge_tolerance`. With
    the last frame's instances as `guesses`, a symmetric part keeps its turn. A picture is searched
    by its `edges`, among its `outline`s, or by whichever helps; with `polarity="any"`, light and
    dark may swap. If nothing is found, `warn` is told how near the best candidate came. A search
    that `monitor` cancels finds nothing. `reading` is as for `extract`.
    """
    reader = Reader(reading)
    taught, seen = _model(_load(reader, model), with_edges=True), reader.load(scene)
    reader.finish()
    if isinstance(seen, Shape) or method == "outline":
        _warn_of_shapes(taught)
    is_picture = isinstance(seen, Picture) or bool(seen.foreground)
    taught = taught._facing(picture=is_picture)
    seen = seen._facing(taught.shape) if isinstance(seen, Shape) else seen
    in_pixels = is_picture and seen.pixel_size == UNIT_PIXEL and not reading.get("calibration")
    if taught.shape.pixel_size != UNIT_PIXEL and in_pixels:
        issue("the model has a `pixel_size`, and the scene is in pixels; give the scene one too")
    options = dict(
        min_coverage=min_coverage,
        edge_tolerance=edge_tolerance,
        max_count=max_count,
        mirror=mirror,
        angle_range=angle_range,
        scale_range=scale_range,
        pick=pick,
        guesses=[_guess(guess) for guess in guesses],
        method=method,
        polarity=polarity,
        threads=threads,
        warn=warn,
        monitor=_monitor(monitor),
    )
    pixel_sizes = taught.shape.pixel_size, seen.pixel_size
    native = seen._native if isinstance(seen, Shape) else seen.prepared()
    instances, misses = _core.find(taught._native, native, pixel_sizes, options)
    if warn is not None:
        for miss in misses:
            warn(miss)
    return [Instance._from_state(fields) for fields in instances]


def search(
    query: Source,
    gallery: Sources,
    *,
    top: int = 10,
    motion: Motion = "rigid",
    mirror: bool = False,
    partial: bool = False,
    threads: int = 0,
    monitor: Monitor | None = None,
    **reading: Unpack[ReadOptions],
) -> list[Hit]:
    """The `top` shapes of `gallery` that are most like `query` after alignment, best first.

    `gallery` is a Gallery, or what one is made from. A search that `monitor` cancels, by returning
    False, has no hit. With `partial`, the query is a piece of the shape that is sought. `reading`
    is as for `extract`.
    """
    reader = Reader(reading)
    shape = reader.read(query)
    if not isinstance(gallery, Gallery):
        gallery = Gallery._of(read_all(reader, gallery, threads), threads)
    reader.finish()
    gallery = gallery._facing(picture=bool(shape.foreground))
    shape = shape._turned_over() if gallery._has_pictures else shape
    options = dict(
        top=top,
        partial=partial,
        motion=motion,
        mirror=mirror,
        threads=threads,
        monitor=_monitor(monitor),
    )
    hits = _core.search(
        shape._native, gallery._native, shape.pixel_size, gallery._pixel_sizes, options
    )
    return [Hit._from_state(hit | {"path": gallery.paths[hit["index"]]}) for hit in hits]

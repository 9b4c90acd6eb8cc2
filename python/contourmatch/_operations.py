"""match, find and search. Each lets other threads run while it works."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, Unpack, cast

import numpy as np

from . import _core
from ._distance import Kernel
from ._errors import warn as issue
from ._prepared import Gallery, Model, Sources, read_catalogue
from ._reading import Reader, ReadOptions, Source
from ._report import issued
from ._results import Detection, Hit, Instance, Match, Progress, Results
from ._shape import Overlay, Pair, Shape, encoded_path, is_point_list, overlay_keyword

Motion = Literal["rigid", "similarity", "translation"]
Tilt = Literal["affine", "perspective"]
Guess = tuple[float, float, float] | Instance
Monitor = Callable[[Progress], bool | None]

_MISS_CODES = ("near-miss", "nothing-resembles")


def _guess(guess: Guess | None) -> tuple[float, float, float] | None:
    return (guess.angle_deg, *guess.position) if isinstance(guess, Instance) else guess


def _tracks(last: Sequence[Detection]) -> tuple[list[object], int]:
    parts: list[object] = [
        (one.index, one.matrix.tolist(), one.position, one.ties.tolist()) for one in last
    ]
    return parts, getattr(last, "tracked", 0)


def _monitor(monitor: Monitor | None) -> Callable[..., bool] | None:
    if monitor is None:
        return None

    def goes_on(done: float, value: float | None, lower_bound: float | None) -> bool:
        answer = monitor(Progress(done, value, lower_bound))
        return answer is None or bool(answer)

    return goes_on


def load_prepared(reader: Reader, source: Source) -> _core.Source:
    """A Model goes in with all that it was taught."""
    return source._native if isinstance(source, Model) else reader.load(source)


def _load_kit(
    reader: Reader, given: Source | Sequence[Source], threads: int
) -> tuple[list[_core.Source], list[tuple[str, str]]]:
    """The models, and the warnings on files that were left out. A list of contours is one shape."""
    is_kit = isinstance(given, list | tuple) and (
        any(isinstance(one, Model | Shape | str | bytes | os.PathLike) for one in given)
        or any(
            isinstance(one, np.ndarray) and one.ndim > 1 and not is_point_list(one) for one in given
        )
    )
    models, left_out = [], []
    for one in cast(Sequence[Source], given if is_kit else [given]):
        if isinstance(one, str | bytes | os.PathLike) and os.path.isdir(one):
            members, doubts = _core.read_kit(encoded_path(one), reader.options, threads)
            models += [reader.note(member) for member in members]
            left_out += doubts
        else:
            models.append(load_prepared(reader, one))
    return models, left_out


def match(
    moving: Source,
    fixed: Source,
    *,
    metric: Literal["rms", "cmmr", "hausdorff"] = "rms",
    hull: bool = False,
    partial: bool = False,
    mirror: bool = False,
    motion: Motion | Tilt | Literal["line"] = "rigid",
    direction: Pair | None = None,
    angle_range: Pair | None = None,
    search: Literal["fast", "certified", "pseudo"] = "fast",
    gap: float | None = None,
    time_limit: float | None = None,
    kernel: Kernel = "tuned",
    guess: Guess | None = None,
    pick: Pair | None = None,
    tolerance: float | None = None,
    threads: int = 0,
    monitor: Monitor | None = None,
    overlay: Overlay = None,
    **reading: Unpack[ReadOptions],
) -> Match:
    """The pose that lays `moving` on `fixed`, found with no initial guess.

    `search="certified"` also proves that no pose is better by more than `gap`, 0.01 by default. It
    ends early, with the best so far, after `time_limit` seconds or when `monitor` returns False.
    `partial` allows for a moving outline that is partly hidden. `guess`, (angle_deg, x, y) or an
    earlier result, chooses among poses that tie. `position` follows `pick`, or else the centre.
    `tolerance` gives a `verdict` on the Hausdorff distance. `overlay` and `reading` are as for
    `extract`.
    """
    reader = Reader(reading)
    first, second = load_prepared(reader, moving), load_prepared(reader, fixed)
    reader.finish()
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
        threads=threads,
        monitor=_monitor(monitor),
        overlay=overlay_keyword(overlay),
    )
    return Match._from_state(issued(_core.match(first, second, options)))


def find(
    model: Source | Sequence[Source],
    scene: Source,
    *,
    min_score: float | None = None,
    min_coverage: float = 0.5,
    same_colour: bool = False,
    time_limit: float | None = None,
    edge_tolerance: float | None = None,
    max_count: int | None = None,
    mirror: bool = False,
    angle_range: Pair | None = None,
    scale_range: Pair | None = None,
    motion: Tilt | Literal["rigid"] = "rigid",
    pick: Pair | None = None,
    guesses: Iterable[Guess] = (),
    track: Sequence[Detection] | None = None,
    method: Literal["auto", "edges", "outline"] = "auto",
    polarity: Literal["same", "any"] | None = None,
    threads: int = 0,
    explain_miss: bool = False,
    warn: Callable[[str], object] | None = None,
    monitor: Monitor | None = None,
    overlay: Overlay = None,
    **reading: Unpack[ReadOptions],
) -> Results[Detection]:
    """Every copy of `model` in `scene`, in order of score. A blank scene has none.

    A folder or a list of models is a kit, whose parts compete for the scene. `min_score` is 0.5 by
    default, `same_colour` refuses a part of another colour, and after `time_limit` seconds what was
    found so far is given. With `motion` affine or perspective, flat parts may be seen at a slant.

    `track` is what the same call gave for the last frame. Each part is then sought only near its
    place; the whole scene is searched if one is lost, and at every tenth frame.

    `min_coverage` is the least share of the edges that must be seen, within `edge_tolerance`. With
    the last frame's instances as `guesses`, a symmetric part keeps its turn. A picture is searched
    by its `edges` or among its `outline`s; with `polarity="any"`, light and
    dark may swap. If nothing is found, `explain_miss` adds a warning on how near the best candidate
    came; `warn` is told that and the other doubts about the result. A search that `monitor` cancels
    finds nothing. `overlay` and `reading` are as for `extract`.
    """
    reader = Reader(reading)
    (sought, left_out), seen = _load_kit(reader, model, threads), reader.load(scene)
    reader.finish()
    options = dict(
        min_score=min_score,
        min_coverage=min_coverage,
        same_colour=same_colour,
        time_limit=time_limit,
        left_out=left_out,
        edge_tolerance=edge_tolerance,
        max_count=max_count,
        mirror=mirror,
        angle_range=angle_range,
        scale_range=scale_range,
        motion=motion,
        pick=pick,
        guesses=[_guess(guess) for guess in guesses],
        track=None if track is None else _tracks(track),
        method=method,
        polarity=polarity,
        threads=threads,
        explain_miss=explain_miss,
        warn=warn,
        monitor=_monitor(monitor),
        overlay=overlay_keyword(overlay),
    )
    report = _core.find(sought, seen, options)
    if warn is not None:
        for text in report["told"]:
            warn(text)
    # An empty frame is normal in a loop, so a miss that only `warn` asked about is not issued.
    issue(doubt for doubt in report["warnings"] if explain_miss or doubt[0] not in _MISS_CODES)
    items = map(Detection._from_state, report["items"])
    found: Results[Detection] = Results._from_state(report | {"items": items})
    found.tracked = report["tracked"]
    return found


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
    overlay: Overlay = None,
    **reading: Unpack[ReadOptions],
) -> Results[Hit]:
    """The `top` shapes of `gallery` that are most like `query` after alignment, best first.

    `gallery` is a Gallery, or what one is made from. A search that `monitor` cancels, by returning
    False, has no hit. With `partial`, the query is a piece of the shape that is sought. `overlay`
    and `reading` are as for `extract`.
    """
    reader = Reader(reading)
    sought = reader.load(query)
    members = (
        gallery._native
        if isinstance(gallery, Gallery)
        else read_catalogue(reader, gallery, threads)
    )
    reader.finish()
    options = dict(
        top=top,
        partial=partial,
        motion=motion,
        mirror=mirror,
        threads=threads,
        monitor=_monitor(monitor),
        overlay=overlay_keyword(overlay),
    )
    report = issued(_core.search(sought, members, options))
    return Results._from_state(report | {"items": map(Hit._from_state, report["items"])})

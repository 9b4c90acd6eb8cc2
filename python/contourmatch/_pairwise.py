"""The matrix of aligned distances, in blocks, on threads or on a Dask cluster."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from typing import Any, Protocol, TypeVar, Unpack

import numpy as np

from . import _core
from ._errors import OptionError, warn
from ._operations import Motion
from ._prepared import Gallery, Member, Sources, members_of, read_catalogue
from ._reading import Reader, ReadOptions
from ._shape import Array

# A block of 32 by 32 is far more work than the millisecond that Dask spends on a task, and little
# to lose with a worker or to wait for after Ctrl-C.
BLOCK_SIZE = 32

T = TypeVar("T")


class Client(Protocol):
    """What is needed of a dask.distributed.Client."""

    def submit(self, func: Callable[..., Any], *args: Any, pure: bool) -> Any: ...
    def gather(self, futures: list[Any]) -> Any: ...
    def cancel(self, futures: list[Any]) -> Any: ...


def _split(items: Sequence[T], size: int) -> list[Sequence[T]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


def _read_all(reader: Reader, sources: Sources, threads: int) -> list[Member]:
    """The members' warnings are issued here, once, since a matrix has no hits to show them with."""
    catalogue = read_catalogue(reader, sources, threads)
    warn(doubt for doubt in catalogue.warnings() if doubt[0] != "doubtful-members")
    warn(doubt for member in catalogue.members() for doubt in member.provenance()["warnings"])
    return members_of(catalogue)


def _prepare(members: Sequence[Member]) -> Gallery:
    return Gallery._of(members, threads=1)


def _block(rows: Sequence[Member], columns: Gallery, motion: Motion, mirror: bool) -> Array:
    values = np.full((len(rows), len(columns)), np.nan)
    options = dict(
        top=len(columns), motion=motion, mirror=mirror, threads=1, monitor=None, overlay=False
    )
    for row, (query, _) in zip(values, rows, strict=True):
        for hit in _core.search(query._native, columns._native, options)["items"]:
            row[hit["index"]] = hit["value"]
    return values


Blocks = list[Sequence[Member]]
Measure = Callable[[Sequence[Member], Gallery], Array]


def _on_threads(measure: Measure, rows: Blocks, columns: Blocks, threads: int) -> list[Array]:
    with ThreadPoolExecutor(threads or os.cpu_count()) as pool:
        pairs = product(rows, pool.map(_prepare, columns))
        return list(pool.map(lambda pair: measure(*pair), pairs))


def _on_cluster(measure: Measure, rows: Blocks, columns: Blocks, client: Client) -> list[Array]:
    # The shapes go as the arguments of tasks, each once. Scattered, they would die with a worker;
    # this way the scheduler can make again whatever is lost.
    queries = [client.submit(list, block, pure=False) for block in rows]
    galleries = [client.submit(_prepare, block, pure=False) for block in columns]
    blocks = [client.submit(measure, *pair, pure=False) for pair in product(queries, galleries)]
    try:
        return list(client.gather(blocks))
    finally:
        client.cancel(queries + galleries + blocks)


def pairwise(
    a: Sources,
    b: Sources | None = None,
    client: Client | None = None,
    *,
    motion: Motion = "rigid",
    mirror: bool = False,
    threads: int = 0,
    block_size: int = BLOCK_SIZE,
    **reading: Unpack[ReadOptions],
) -> Array:
    """The `rms` after aligning each of `a`, the rows, with each of `b`, in the units of `a`.

    `b` is `a` unless given. The work is done in blocks of `block_size` shapes a side: on local
    threads, or on the Dask cluster of `client`. The numbers are the same either way. Files are read
    here, so the workers need not see them. `reading` is as for `extract`.
    """
    if block_size < 1:
        raise OptionError(f"`block_size` is {block_size}; give a positive number")
    if threads < 0:
        raise OptionError(f"`threads` is {threads}; give a positive number, or 0 for all cores")
    reader = Reader(reading)
    first = _read_all(reader, a, threads)
    second = first if b is None else _read_all(reader, b, threads)
    reader.finish()
    if not first or not second:
        return np.empty((len(first), len(second)))
    rows, columns = _split(first, block_size), _split(second, block_size)
    measure = partial(_block, motion=motion, mirror=mirror)
    if client is None:
        blocks = _on_threads(measure, rows, columns, threads)
    else:
        blocks = _on_cluster(measure, rows, columns, client)
    return np.vstack([np.hstack(row) for row in _split(blocks, len(columns))])

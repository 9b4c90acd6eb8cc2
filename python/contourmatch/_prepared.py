"""Shapes prepared once for repeated use."""

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Self, Unpack

import numpy as np

from . import _core
from ._errors import Error, InputError, OptionError
from ._pickling import State, Versioned
from ._reading import Prepared, Reader, ReadOptions, Source, warn
from ._shape import FilePath, Pair, Shape, encoded_path


class Model(Prepared, Versioned):
    """A shape prepared for many calls of `match` and `find`. Safe to share between threads."""

    def __init__(self, source: Source, **reading: Unpack[ReadOptions]) -> None:
        reader = Reader(reading)
        self._shape = reader.read(source)
        reader.finish()
        self._native = _core.Model(self._shape._native)

    @property
    def centre(self) -> Pair:
        """The centroid of the outline: what `position` follows unless `pick` is given."""
        x, y = self._native.centre()
        return x, y

    @property
    def radius(self) -> float:
        """The distance from the centre to the farthest vertex."""
        return self._native.radius()

    def __repr__(self) -> str:
        return f"Model({self._shape!r})"

    def _state(self) -> State:
        return {"shape": self._shape}

    @classmethod
    def _from_state(cls, state: State) -> Self:
        return cls(state["shape"])


class Gallery(Versioned):
    """Shapes prepared for many calls of `search`. Safe to share between threads.

    `sources` is a folder, which is read to any depth, or any number of shapes and folders.
    """

    def __init__(
        self, sources: "Sources", *, threads: int = 0, **reading: Unpack[ReadOptions]
    ) -> None:
        reader = Reader(reading)
        members = read_all(reader, sources, threads)
        reader.finish()
        self._prepare(members, threads)

    def _prepare(self, members: Sequence["Member"], threads: int) -> None:
        self._shapes = tuple(shape for shape, _ in members)
        self._paths = tuple(path for _, path in members)
        self._pixel_sizes = [shape.pixel_size for shape in self._shapes]
        self._native = _core.Gallery([shape._native for shape in self._shapes], threads)

    @classmethod
    def _of(cls, members: Sequence["Member"], threads: int = 0) -> Self:
        gallery = cls.__new__(cls)
        gallery._prepare(members, threads)
        return gallery

    @property
    def paths(self) -> tuple[str | None, ...]:
        """The file of each shape; None for one that did not come from a file."""
        return self._paths

    def __len__(self) -> int:
        return len(self._shapes)

    def __getitem__(self, index: int) -> Shape:
        return self._shapes[index]

    def __repr__(self) -> str:
        return f"<Gallery of {len(self)} shapes>"

    def _state(self) -> State:
        return {"members": list(zip(self._shapes, self._paths, strict=True))}

    @classmethod
    def _from_state(cls, state: State) -> Self:
        return cls._of(state["members"])


Sources = Gallery | FilePath | Iterable[Source]
Member = tuple[Shape, str | None]
_CHANNELS = ((1,), (3,), (4,))


def thread_pool(threads: int) -> ThreadPoolExecutor:
    if threads < 0:
        raise OptionError(f"`threads` is {threads}; give a positive number, or 0 for all cores")
    return ThreadPoolExecutor(threads or os.cpu_count())


def _entries_of(source: Source) -> Sequence[tuple[Source, bool]]:
    """The source itself, or the files of a folder. Each comes with whether it may be a stray."""
    if not (isinstance(source, str | bytes | os.PathLike) and os.path.isdir(source)):
        return [(source, False)]
    if not (files := _core.list_files(encoded_path(source))):
        raise InputError(f"{os.fsdecode(source)}: the folder is empty")
    return files


def read_all(reader: Reader, sources: Sources, threads: int) -> list[Member]:
    """Each shape with its path. A file in a folder whose name promises no shape may hold none."""

    def read(entry: tuple[Source, bool]) -> Member | None:
        source, is_stray = entry
        path = os.fsdecode(source) if isinstance(source, str | bytes | os.PathLike) else None
        try:
            return reader.read(source), path
        except Error:
            if not is_stray:
                raise
            warn(f"{path}: left out of the gallery, as it holds no shape")
            return None

    if isinstance(sources, Gallery):
        return list(zip(sources._shapes, sources.paths, strict=True))
    if isinstance(sources, np.ndarray) and (sources.ndim == 2 or sources.shape[2:] in _CHANNELS):
        raise TypeError("this is one picture or outline; give a folder, or a list of shapes")
    listed = [sources] if isinstance(sources, str | bytes | os.PathLike) else sources
    entries = [entry for source in listed for entry in _entries_of(source)]
    # On an exception, Ctrl-C too, `map` cancels what has not begun.
    with thread_pool(threads) as pool:
        return [member for member in pool.map(read, entries) if member]

"""Shapes prepared once for repeated use."""

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property
from typing import Any, Self, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import Error, InputError, OptionError, warn
from ._pickling import State, Versioned
from ._picture import Picture
from ._priors import Network
from ._reading import Prepared, Reader, ReadOptions, Source
from ._shape import FilePath, Pair, Shape, encoded_path


class Model(Prepared, Versioned):
    """A part prepared for many calls of `match` and `find`. Safe to share between threads.

    A picture, such as a crop, teaches its inner edges and print as well as its outline.
    """

    def __init__(self, source: Source, **reading: Unpack[ReadOptions]) -> None:
        reader = Reader(reading)
        loaded = (
            source._picture or source.shape if isinstance(source, Model) else reader.load(source)
        )
        reader.finish()
        self._teach(loaded)

    def _teach(self, loaded: Shape | Picture) -> None:
        self._picture: Picture | None = None
        self._doubts: list[str] = []
        if isinstance(loaded, Shape):
            self._shape = loaded
            self._native = _core.Model(loaded._native)
            return
        self._picture = replace(loaded, pixels=loaded.pixels.copy())
        prepared = loaded.prepared()
        self._native = loaded.named(lambda: _core.Model(prepared))
        silhouette, self._doubts = loaded.silhouette()
        self._shape = Shape._wrap(self._native.shape(), loaded.pixel_size, silhouette.foreground)

    @classmethod
    def _of(cls, loaded: Shape | Picture) -> Self:
        model = cls.__new__(cls)
        model._teach(loaded)
        return model

    def _facing(self, *, picture: bool) -> "Model":
        return self._turned_over if picture and self._shape._has_y_up else self

    @cached_property
    def _turned_over(self) -> "Model":
        return Model(self._shape._turned_over())

    @property
    def edges(self) -> Shape:
        """What `find` seeks in a picture: the taught edges, as chains, or else the shape."""
        return Shape._wrap(self._native.edges(), self._shape.pixel_size)

    @property
    def centre(self) -> Pair:
        """What `position` follows unless `pick` is given.

        That is the centroid of the outline, or the centre of a picture with no clear silhouette.
        """
        x, y = self._native.centre()
        return x, y

    @property
    def radius(self) -> float:
        """The distance from the centre to the farthest vertex."""
        return self._native.radius()

    def __repr__(self) -> str:
        return f"Model({self._shape!r})"

    def _form(self) -> int:
        if self._picture is None:
            return 1
        options = self._picture.options
        return 2 if all(options.get(key) is None for key in ("box", "hint", "network")) else 3

    def _state(self) -> State:
        if self._picture is None:
            return {"shape": self._shape}
        options = dict(self._picture.options)
        state = _packed(self._picture.pixels)
        if (hint := options.pop("hint", None)) is not None:
            state["hint"] = _packed(hint)
        if (network := options.pop("network", None)) is not None:
            state["network"] = network.content
        state["options"] = {key: np.asarray(value).tolist() for key, value in options.items()}
        return state

    @classmethod
    def _from_state(cls, state: State) -> Self:
        if "shape" in state:
            return cls(state["shape"])
        options = dict(state["options"])
        if "hint" in state:
            options["hint"] = _unpacked(state["hint"])
        if "network" in state:
            options["network"] = Network(state["network"])
        return cls._of(Picture(_unpacked(state), options))


def _packed(pixels: NDArray[Any]) -> State:
    return {"pixels": pixels.tobytes(), "type": pixels.dtype.str, "size": pixels.shape}


def _unpacked(state: State) -> NDArray[Any]:
    """The pixels are in this machine's byte order, whichever machine packed them."""
    pixels = np.frombuffer(state["pixels"], state["type"]).reshape(state["size"])
    return pixels.astype(pixels.dtype.name)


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
        self._has_pictures = any(shape.foreground for shape in self._shapes)
        self._has_y_up = any(shape._has_y_up for shape in self._shapes)
        self._pixel_sizes = [shape.pixel_size for shape in self._shapes]
        self._native = _core.Gallery([shape._native for shape in self._shapes], threads)

    @classmethod
    def _of(cls, members: Sequence["Member"], threads: int = 0) -> Self:
        gallery = cls.__new__(cls)
        gallery._prepare(members, threads)
        return gallery

    def _facing(self, *, picture: bool) -> "Gallery":
        return self._turned_over if (picture or self._has_pictures) and self._has_y_up else self

    @cached_property
    def _turned_over(self) -> "Gallery":
        return self._of(list(zip(map(Shape._turned_over, self._shapes), self._paths, strict=True)))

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
            shape = reader.read(source)
            if path is not None:
                _core.validate_for_search(shape._native, f"{path!r}: the shape")
            return shape, path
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

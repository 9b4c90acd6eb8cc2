"""Shapes prepared once for repeated use."""

import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Self, Unpack

import numpy as np

from . import _core
from ._errors import InputError, warn
from ._pickling import (
    INSPECTION_FORM,
    SCORES_FORM,
    State,
    Versioned,
    packed_pixels,
    unpacked_pixels,
)
from ._priors import Network
from ._reading import PictureOptions, Prepared, Reader, ReadOptions, Source
from ._report import issued
from ._shape import FilePath, Pair, Shape, encoded_path, overlay_keyword


class Model(Prepared, Versioned):
    """A part prepared for many calls of `match` and `find`. Safe to share between threads.

    A picture, such as a crop, teaches its inner edges and print as well as its outline.
    """

    def __init__(self, source: Source, **reading: Unpack[ReadOptions]) -> None:
        reader = Reader(reading)
        loaded = source._native if isinstance(source, Model) else reader.load(source, copy=True)
        reader.finish()
        self._teach(loaded, source._options if isinstance(source, Model) else reader.options)
        # The doubts about a silhouette come with a result that uses it, which not every one does.
        if not isinstance(source, Shape | Model):
            warn(loaded.warnings())

    def _teach(self, loaded: _core.Source, options: dict[str, Any]) -> None:
        self._native = loaded.taught()
        self._shape = Shape._wrap(self._native.outline())
        self._options: dict[str, Any] = {
            key: value for key, value in options.items() if key in PictureOptions.__annotations__
        }

    @property
    def edges(self) -> Shape:
        """What `find` seeks in a picture: the taught edges, as chains, or else the shape."""
        return Shape._wrap(self._native.edges())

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
        if self._native.kind() != "picture":
            return 1
        if self._native.saved_model():
            return SCORES_FORM
        options = self._options
        if options.get("sheet") is not None or options.get("height"):
            return INSPECTION_FORM
        return 2 if all(options.get(key) is None for key in ("box", "hint", "network")) else 3

    def _state(self) -> State:
        if self._native.kind() != "picture":
            return {"shape": self._shape}
        options = dict(self._options)
        saved = self._native.saved_model()
        state: State = {"saved": saved} if saved else packed_pixels(self._native.pixels())
        if (hint := options.pop("hint", None)) is not None:
            state["hint"] = packed_pixels(hint)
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
            options["hint"] = unpacked_pixels(state["hint"])
        if "network" in state:
            options["network"] = Network(state["network"])
        model = cls.__new__(cls)
        if "saved" in state:
            model._teach(_core.parse(state["saved"], options), options)
        else:
            model._teach(_core.copy_pixels(unpacked_pixels(state), options), options)
        return model


def teach(
    picture: Source,
    output: FilePath | None = None,
    *,
    pick: Pair | None = None,
    overlay: FilePath | None = None,
    **reading: Unpack[ReadOptions],
) -> Model:
    """The part in a picture, separated from its background, and saved as the PNG file `output`.

    The model keeps its unit, and `pick`, the point that `find` is to follow. `overlay` is a PNG or
    SVG file to draw it in. `reading` is as for `extract`.
    """
    reader = Reader(reading)
    loaded = reader.load(picture)
    reader.finish()
    path = None if output is None else encoded_path(output)
    report = _core.teach(loaded, dict(pick=pick, output=path, overlay=overlay_keyword(overlay)))
    model = Model.__new__(Model)
    model._teach(issued(report)["model"], {})
    return model


class Gallery(Versioned):
    """Shapes prepared for many calls of `search`. Safe to share between threads.

    `sources` is a folder, which is read to any depth, or any number of shapes and folders.
    """

    def __init__(
        self, sources: "Sources", *, threads: int = 0, **reading: Unpack[ReadOptions]
    ) -> None:
        reader = Reader(reading)
        self._native = read_catalogue(reader, sources, threads)
        reader.finish()
        warn(self._native.warnings())

    @classmethod
    def _of(cls, members: Sequence["Member"], threads: int = 0) -> Self:
        named = [
            shape._native.with_provenance(shape._native.provenance(), encoded_path(path or ""))
            for shape, path in members
        ]
        gallery = cls.__new__(cls)
        gallery._native = _core.catalogue(named, {}, threads)
        return gallery

    @cached_property
    def _members(self) -> list["Member"]:
        return members_of(self._native)

    @cached_property
    def _shapes(self) -> tuple[Shape, ...]:
        return tuple(shape for shape, _ in self._members)

    @cached_property
    def paths(self) -> tuple[str | None, ...]:
        """The file of each shape; None for one that did not come from a file."""
        return tuple(path for _, path in self._members)

    def __len__(self) -> int:
        return len(self._members)

    def __getitem__(self, index: int) -> Shape:
        return self._shapes[index]

    def __repr__(self) -> str:
        return f"<Gallery of {len(self)} shapes>"

    def _state(self) -> State:
        return {"members": self._members}

    @classmethod
    def _from_state(cls, state: State) -> Self:
        return cls._of(state["members"])


Sources = Gallery | FilePath | Iterable[Source]
Member = tuple[Shape, str | None]
_PATHS = (str, bytes, os.PathLike)
_CHANNELS = ((1,), (3,), (4,))


def members_of(catalogue: _core.Catalogue) -> list[Member]:
    return [
        (Shape._wrap(member.outline()), member.provenance()["name"] or None)
        for member in catalogue.members()
    ]


def read_catalogue(reader: Reader, sources: Sources, threads: int) -> _core.Catalogue:
    if isinstance(sources, Gallery):
        return sources._native
    if isinstance(sources, np.ndarray) and (sources.ndim == 2 or sources.shape[2:] in _CHANNELS):
        raise TypeError("this is one picture or outline; give a folder, or a list of shapes")
    listed = [sources] if isinstance(sources, _PATHS) else sources
    entries = [_entry_of(reader, source) for source in listed]
    catalogue = _core.catalogue(entries, reader.options, threads)
    for member in catalogue.members():
        if member.provenance()["name"]:
            reader.note(member)
    return catalogue


def _entry_of(reader: Reader, source: Any) -> _core.Source | bytes:
    """The library reads files and folders itself, on its threads."""
    if not (isinstance(source, _PATHS) and os.path.exists(source)):
        return reader.load(source)
    if os.path.isdir(source) and not any(files for _, _, files in os.walk(os.fsdecode(source))):
        raise InputError(f"{os.fsdecode(source)}: the folder is empty")
    return encoded_path(source)

"""What every result has beside its numbers: its warnings, and perhaps an overlay."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ._errors import warn
from ._pickling import State, packed_pixels, unpacked_pixels

REPORT_FORM = 4
"""The first form of pickle in which a result may have warnings or an overlay."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Reported:
    """None of these fields bears on equality: a warning may name a file, or no file."""

    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """The text of each InputWarning on the inputs, and then on the result."""
    warning_codes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    overlay: NDArray[np.uint8] | None = field(default=None, compare=False, repr=False)
    """With `overlay=True`, the result drawn on its inputs, in BGR."""


def issued(fields: State) -> State:
    """Issues each warning of a report from the library once, and gives the report back."""
    fields["warnings"] = list(dict.fromkeys(fields["warnings"]))
    warn(fields["warnings"])
    return fields


def with_report(state: State) -> State:
    """The keywords of a result, from a report of the library's or from a pickle."""
    doubts, overlay = state.get("warnings", ()), state.get("overlay")
    return state | {
        "warnings": tuple(text for _, text in doubts),
        "warning_codes": tuple(code for code, _ in doubts),
        "overlay": unpacked_pixels(overlay) if isinstance(overlay, dict) else overlay,
    }


def report_state(
    warnings: tuple[str, ...], codes: tuple[str, ...], overlay: NDArray[np.uint8] | None
) -> State:
    """What a pickle stores of them. It is empty if an older form would lose nothing."""
    state: State = {"warnings": list(zip(codes, warnings, strict=True))} if warnings else {}
    return state if overlay is None else state | {"overlay": packed_pixels(overlay)}

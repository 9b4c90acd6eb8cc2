"""Checks that every #include keeps to the layers: layers.py [SOURCE_FOLDER].

A library uses only those below it, and never their private headers. The command and the binding use
public headers alone. The folders of a library use one another in one direction. This reads the
sources as text, so it compiles nothing.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIBRARIES = "libjobs", "libmatching", "libcontour", "libdistance", "libbase"
MAY_USE = {
    "libbase": (),
    "libdistance": ("libbase",),
    "libmatching": ("libdistance", "libbase"),
    "libcontour": ("libdistance", "libbase"),
    "libjobs": LIBRARIES[1:],
    "tools": LIBRARIES,
    "python": LIBRARIES,
}
# A library's headers are public, internal or private. Each kind may include only those before it.
KINDS = "include", "internal", "src"
WITHOUT_OPENCV = "libbase", "libdistance", "libmatching"
MAY_USE_INTERNALS = "tools/bench", "tools/peers", "tools/fit"
INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')


def resolve(root: Path, file: Path, name: str, is_quoted: bool) -> Path | None:
    """Finds the project's header of that name, in the file's own and its allowed layers first."""
    own = file.parts[0]
    folders = [file.parent] if is_quoted else []
    for layer in own, *MAY_USE[own]:
        folders += [Path(layer), *(Path(layer, kind) for kind in KINDS if kind != "src")]
        folders += [Path(layer, "src")] if layer == own else []
    folders += [Path(layer, kind) for layer in MAY_USE for kind in (*KINDS, "")]
    for folder in folders:
        if (header := root / folder / name).is_file():
            return header.resolve().relative_to(root)
    return None


def broken_rule(file: Path, header: Path) -> str | None:
    """Says why the file may not include the header, if it may not."""
    (user, user_kind), (owner, kind) = file.parts[:2], header.parts[:2]
    if user == owner:
        if owner in LIBRARIES and KINDS.index(kind) > KINDS.index(user_kind):
            return f"a header of {user_kind}/ may not include one of {kind}/"
        return None
    if owner not in MAY_USE[user]:
        return f"{user} may not use {owner}"
    if kind == "src":
        return f"it is private to {owner}"
    is_client = user not in LIBRARIES and not any(map(file.is_relative_to, MAY_USE_INTERNALS))
    if kind == "internal" and (is_client or user_kind == "include"):
        return "only public headers may be used here"
    return None


def folder_of(file: Path) -> str | None:
    """Names a file's folder, which src/ and internal/ share. Public headers are in none.

    The top of src/ is one folder, and each header at the top of internal/ counts as another.
    """
    library, kind, *rest = file.parts
    if library not in LIBRARIES or kind == "include":
        return None
    return f"{library}/{rest[0]}" if len(rest) > 1 or kind == "internal" else library


def cycles(uses: dict[str, dict[str, str]]) -> Iterator[str]:
    """Describes the cycles. `uses[a][b]` is one place where folder a includes a header of b."""
    remaining = {folder: set(used) for folder, used in uses.items()}
    while True:
        try:
            TopologicalSorter(remaining).prepare()
            return
        except CycleError as error:
            steps = list(pairwise(reversed(error.args[1])))
        yield "folders include one another: " + "; ".join(uses[a][b] for a, b in steps)
        for folder, used in steps:
            remaining[folder].remove(used)


def main() -> int:
    root = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT
    files = sorted(
        file.relative_to(root) for layer in MAY_USE for file in root.glob(f"{layer}/**/*.[ch]pp")
    )
    faults = [
        f"{path.name} has no layer; add it to MAY_USE"
        for path in root.glob("lib*/")
        if path.name not in MAY_USE
    ]
    uses: dict[str, dict[str, str]] = defaultdict(dict)
    for file in files:
        for number, line in enumerate((root / file).read_text(encoding="utf-8").splitlines(), 1):
            if not (found := INCLUDE.match(line)):
                continue
            place = f"{file}:{number} includes {found[2]}"
            if found[2].startswith("opencv") and file.parts[0] in WITHOUT_OPENCV:
                faults.append(f"{place}: {file.parts[0]} may not use OpenCV")
            elif header := resolve(root, file, found[2], found[1] == '"'):
                folder, used = folder_of(file), folder_of(header)
                if rule := broken_rule(file, header):
                    faults.append(f"{place}: {rule}")
                elif folder and used and folder != used:
                    uses[folder].setdefault(used, place)
    faults += cycles(uses)
    for fault in faults:
        print(fault)
    print(f"layers: {len(faults)} faults in {len(files)} files")
    return 1 if faults or not files else 0


if __name__ == "__main__":
    sys.exit(main())

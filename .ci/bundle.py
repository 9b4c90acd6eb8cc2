"""Usage: bundle.py WHEEL FOLDER. Writes a manylinux wheel with its libraries and their notices."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# Their code is compiled in, so no library of theirs shows.
HEADER_ONLY = [
    "libcli11-dev",
    "libeigen3-dev",
    "libfast-float-dev",
    "libspdlog-dev",
    "nlohmann-json3-dev",
]


def run(*words: str | Path) -> str:
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def package_of(library: Path) -> str:
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)  # auditwheel adds a hash.
    return run("dpkg-query", "--search", f"*/{name}").split(":")[0]


def add_missing_libraries(folder: Path) -> None:
    """auditwheel counts on the X11 that Debian's OpenCV links to, and a minimal system has none."""
    pattern = r"(lib(?:X|xcb|bsd|md)\w*)(\.so\S*) => (/usr/lib/\S+|/lib/\S+)"
    missing = set(re.findall(pattern, run("ldd", *folder.iterdir())))
    for stem, suffix, path in missing:
        copy = shutil.copy(path, folder / f"{stem}-00000000{suffix}")
        run("patchelf", "--set-soname", Path(copy).name, "--set-rpath", "$ORIGIN", copy)
    for library in folder.iterdir():
        for stem, suffix, _ in missing:
            if stem + suffix in run("patchelf", "--print-needed", library).split():
                run(
                    "patchelf",
                    "--replace-needed",
                    stem + suffix,
                    f"{stem}-00000000{suffix}",
                    library,
                )


def main(wheel: str, folder: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        run("auditwheel", "repair", "--wheel-dir", scratch, wheel)
        run("wheel", "unpack", "--dest", scratch / "unpacked", *scratch.glob("*.whl"))
        (root,) = (scratch / "unpacked").iterdir()
        add_missing_libraries(root / "contourmatch.libs")
        notices = next(root.glob("*.dist-info")) / "licenses"
        shutil.copytree("/usr/share/common-licenses", notices / "common-licenses")
        for package in {*map(package_of, root.glob("*.libs/*")), *HEADER_ONLY}:
            shutil.copy(f"/usr/share/doc/{package}/copyright", notices / f"{package}.txt")
        run("wheel", "pack", "--dest-dir", folder, root)


if __name__ == "__main__":
    main(*sys.argv[1:])

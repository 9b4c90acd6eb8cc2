"""Usage: bundle.py WHEEL FOLDER. Writes a manylinux wheel with its libraries and their notices."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

ARCHITECTURE: str = sysconfig.get_config_var("MULTIARCH")
SYSTEM_LIBRARIES = Path("/usr/lib") / ARCHITECTURE

# Their code is compiled in, so no library of theirs shows.
HEADER_ONLY = [
    "libcli11-dev",
    "libeigen3-dev",
    "libfast-float-dev",
    "libspdlog-dev",
    "nlohmann-json3-dev",
]

# The main licence of the code that each Debian package puts in a wheel. A package's copyright file
# cannot decide this, since it also lists the GPL of build scripts that are never shipped.
LICENCES = {
    "libblas3": "BSD-3-Clause",
    "libbsd0": "BSD-3-Clause",
    "libcli11-dev": "BSD-3-Clause",
    "libdeflate0": "MIT",
    "libeigen3-dev": "MPL-2.0",
    "libfast-float-dev": "MIT",
    "libfmt9": "MIT",
    "libgeos-c1v5": "LGPL-2.1-or-later",
    "libgeos3.11.1": "LGPL-2.1-or-later",
    "libgfortran5": "GPL-3.0-or-later WITH GCC-exception-3.1",
    "libgif7": "MIT",
    "libglvnd0": "MIT",
    "libglx0": "MIT",
    "libhwy1": "Apache-2.0",
    "libjbig0": "GPL-2.0-or-later",
    "libjpeg62-turbo": "IJG AND BSD-3-Clause AND Zlib",
    "liblapack3": "BSD-3-Clause",
    "liblerc4": "Apache-2.0",
    "liblzma5": "LicenseRef-public-domain",
    "libmd0": "BSD-3-Clause",
    "libnlopt0": "MIT AND LGPL-2.1-or-later",
    "libopenblas0-pthread": "BSD-3-Clause",
    "libopencv-calib3d406": "Apache-2.0",
    "libopencv-core406": "Apache-2.0",
    "libopencv-dnn406": "Apache-2.0",
    "libopencv-features2d406": "Apache-2.0",
    "libopencv-flann406": "Apache-2.0",
    "libopencv-imgproc406": "Apache-2.0",
    "libpng16-16": "libpng-2.0",
    "libprotobuf32": "BSD-3-Clause",
    "libpugixml1v5": "MIT",
    "libquadmath0": "LGPL-2.1-or-later",
    "libspdlog-dev": "MIT",
    "libtbb12": "Apache-2.0",
    "libtiff6": "libtiff",
    "libwebp7": "BSD-3-Clause",
    "libwebpdemux2": "BSD-3-Clause",
    "libx11-6": "MIT",
    "libxau6": "MIT",
    "libxcb1": "MIT",
    "libxdmcp6": "MIT",
    "libyaml-cpp0.7": "MIT",
    "libzstd1": "BSD-3-Clause",
    "nlohmann-json3-dev": "MIT",
}

PREFACE = """\
contourmatch's own licence is in LICENSE. The wheel also carries the code of the libraries below.
Each has its notice in NAME.txt, and the texts that those refer to are in common-licenses/.

The shared libraries in contourmatch.libs/ are Debian 12's, renamed, and each may be replaced by
another build of it. libtiff is linked anew from Debian's objects, without its JBIG codec.
On Debian 12, `apt-get source NAME=VERSION` fetches the exact source that a "source" line names.
"""


def run(*words: str | Path) -> str:
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def package_of(library: Path) -> str:
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)  # auditwheel adds a hash.
    # A cross compiler's packages have libraries of the same names.
    return run("dpkg-query", "--search", f"*/lib/{ARCHITECTURE}*/{name}").split(":")[0]


def check_licences(packages: Iterable[str]) -> None:
    """Stops at the GPL, which would cover the whole wheel, and at a licence that nobody read."""
    faults = []
    for package in sorted(packages):
        if package not in LICENCES:
            faults.append(f"{package} has no known licence; read its notice and add it to LICENCES")
        elif re.search(r"\bA?GPL-(?!\S+ WITH GCC-exception)", LICENCES[package]):
            faults.append(f"{package} is under {LICENCES[package]}, and may not be bundled")
    if faults:
        sys.exit("\n".join(f"bundle: {fault}" for fault in faults))


def link_tiff_without_jbig(folder: Path) -> Path:
    """Makes a stand-in for Debian's libtiff from its static twin, which has the same fixes."""
    original = SYSTEM_LIBRARIES / "libtiff.so.6"
    exported = re.findall(r" T (\w+)@@(\S+)", run("nm", "--dynamic", "--defined-only", original))
    script = folder / "libtiff.map"
    with script.open("w") as file:
        for version in sorted({version for _, version in exported}):
            names = "".join(f"{name}; " for name, its in exported if its == version)
            file.write(f"{version} {{ global: {names}local: *; }};\n")
    library = folder / original.name
    run(
        "cc",
        *("-shared", "-fPIC", "-O2", "-s", "-o", library),
        Path(__file__).with_name("tiff_without_jbig.c"),
        f"-Wl,-soname,{library.name},--version-script={script},--wrap=stderr,-Bsymbolic,-z,defs",
        *(f"-Wl,--undefined={name}" for name, _ in exported),
        SYSTEM_LIBRARIES / "libtiff.a",
        *(f"-l{name}" for name in ("webp", "zstd", "lzma", "Lerc", "jpeg", "deflate", "z", "m")),
    )
    return library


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


def add_notices(packages: Iterable[str], notices: Path) -> None:
    shutil.copytree("/usr/share/common-licenses", notices / "common-licenses")
    entries = []
    for package in sorted(packages):
        shutil.copy(f"/usr/share/doc/{package}/copyright", notices / f"{package}.txt")
        fields = "${source:Package}=${source:Version} ${Homepage}\n"
        source = run("dpkg-query", "--show", "--showformat", fields, package).splitlines()[0]
        entries.append(f"{package}\n  licence: {LICENCES[package]}\n  source: {source.strip()}\n")

    # nanobind is linked statically, and brings a hash table whose only notice heads its code.
    nanobind = metadata.distribution("nanobind")
    files = {file.name: file for file in nanobind.files or []}
    (notices / "nanobind.txt").write_text(files["LICENSE"].read_text())
    header, end, _ = files["robin_map.h"].read_text().partition("*/\n")
    (notices / "robin-map.txt").write_text(header + end)
    entries += ["nanobind\n  licence: BSD-3-Clause\n", "robin-map\n  licence: MIT\n"]
    (notices / "THIRD-PARTY.txt").write_text("\n".join([PREFACE, *entries]))


def main(wheel: str, folder: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        os.environ["AUDITWHEEL_LD_LIBRARY_PATH"] = str(link_tiff_without_jbig(scratch).parent)
        run("auditwheel", "repair", "--wheel-dir", scratch, wheel)
        run("wheel", "unpack", "--dest", scratch / "unpacked", *scratch.glob("*.whl"))
        (root,) = (scratch / "unpacked").iterdir()
        add_missing_libraries(root / "contourmatch.libs")
        packages = {*map(package_of, root.glob("*.libs/*")), *HEADER_ONLY}
        check_licences(packages)
        add_notices(packages, next(root.glob("*.dist-info")) / "licenses")
        run("wheel", "pack", "--dest-dir", folder, root)


if __name__ == "__main__":
    main(*sys.argv[1:])

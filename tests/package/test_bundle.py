"""The wheel's build keeps the GPL out."""

import ctypes
import importlib.util
import shutil
from pathlib import Path
from types import ModuleType

import pytest

from support import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("dpkg-query"), reason="wheels are made on Debian")


@pytest.fixture(scope="module")
def bundle() -> ModuleType:
    spec = importlib.util.spec_from_file_location("bundle", ROOT / ".ci" / "bundle.py")
    assert spec
    assert spec.loader
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def needed_by(bundle: ModuleType, library: Path) -> set[str]:
    """The packages of what a library loads, less the C and C++ libraries of every system."""
    names = [line.split()[0] for line in bundle.run("ldd", library).splitlines() if "=>" in line]
    packages = {bundle.package_of(Path(name)) for name in names}
    return packages - {"libc6", "libgcc-s1", "libstdc++6", "zlib1g"}


def test_debians_libtiff_is_refused_for_libjbig(bundle: ModuleType) -> None:
    packages = needed_by(bundle, bundle.SYSTEM_LIBRARIES / "libtiff.so.6")
    with pytest.raises(SystemExit, match=r"^bundle: libjbig0 is under GPL-2[^\n]*$"):
        bundle.check_licences(packages)


def test_our_libtiff_is_accepted_and_keeps_its_codecs(bundle: ModuleType, tmp_path: Path) -> None:
    library = bundle.link_tiff_without_jbig(tmp_path)
    bundle.check_licences(needed_by(bundle, library))
    tiff = ctypes.CDLL(str(library))
    for name, code in {"fax": 4, "LZW": 5, "JPEG": 7, "deflate": 8, "zstd": 50000}.items():
        assert tiff.TIFFIsCODECConfigured(code), name


def test_a_library_of_unread_licence_is_refused(bundle: ModuleType) -> None:
    with pytest.raises(SystemExit, match="libreadline8 has no known licence"):
        bundle.check_licences(["libpng16-16", "libreadline8"])


def test_the_lgpl_and_the_runtime_exception_are_accepted(bundle: ModuleType) -> None:
    bundle.check_licences(["libgeos-c1v5", "libnlopt0", "libgfortran5"])

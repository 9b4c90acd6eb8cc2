"""Every warning that the libraries can give is drawn by a small input, and is in the manual."""

import re

import pytest

from parity.interfaces import Job, by_command, by_python
from priors import needs_dnn
from support import ROOT

BOARD = {"board": (5, 4), "square": 10}
ALIKE = "calibrate chessboard.png shifted-chessboard.png lower-chessboard.png"
FISHEYE = "calibrate fisheye-left.png fisheye-right.png fisheye-top.png fisheye-bottom.png"

CASES = {
    "more-pages": Job("extract pages.tif"),
    "more-bands": Job("extract bands.tif"),
    "unordered-points": Job("extract few-scattered.csv"),
    "open-curve": Job("extract half-ring.csv"),
    "chain-jumps": Job("extract jumps.csv", points_as="chain"),
    "degrees": Job("extract plot.wkt"),
    "several-views": Job("extract views.svg"),
    "open-chains": Job("extract open.svg"),
    "unread-geometry": Job("extract bitmap.svg"),
    "hidden-lines": Job("extract dashed.dxf"),
    "off-plane": Job("extract sloping.dxf"),
    "unit-in-doubt": Job("extract metres.dxf"),
    "off-page": Job("extract off-page.svg"),
    "soft-mask": Job("extract ell.png", mask=True),
    "no-background": Job("extract coloured-mask.png", mask=True),
    "masks-differ": Job("distance one-label.png coloured-mask.png", mask=True),
    "bridged-hole": Job("distance keyhole.csv ell.csv"),
    "lens-in-doubt": Job("extract ell.png", calibration="four-terms.yaml"),
    "no-picture-size": Job("extract ell.png", calibration="four-terms.yaml"),
    "binned-camera": Job("extract ell.png", calibration="binned.yaml"),
    "matlab-camera": Job("extract ell.png", calibration="matlab.yaml"),
    "turned-picture": Job("extract half-turn.jpg", calibration="pinhole.yaml"),
    "origin-in-doubt": Job("calibrate upright-chessboard.png", **BOARD),
    "rival-part": Job("extract two-ells.png"),
    "cut-off": Job("extract cut-off.png"),
    "filtered": Job("extract specks.png"),
    "scanner-edge": Job("extract framed.png"),
    "may-be-sheet": Job("extract sheet.png"),
    "outline-in-doubt": Job("extract carpet.png"),
    "network-sees-nothing": Job("extract ell.png", network="red.onnx"),
    "no-distortion": Job("extract ell.png", calibration="pinhole.yaml"),
    "several-cameras": Job("extract ell.png", calibration="stereo.yaml"),
    "labels-merged": Job("distance labels.png shifted-labels.png", mask=True),
    "parts-dropped": Job("distance lesions.png one-label.png"),
    "missing-label": Job("distance labels.png one-label.png", each_label=True),
    "outline-from-pair": Job("match alone.png carpet.png"),
    "other-motion": Job("match ell.csv larger-ell.csv"),
    "motion-free": Job("match disc.csv large-disc.csv", motion="affine"),
    "sizes-differ": Job("match ell.csv large-disc.csv"),
    "poor-fit": Job("match ell.csv disc.csv"),
    "little-seen": Job("match ell.csv disc.csv", partial=True),
    "undecided": Job(
        "match ell.csv disc.csv",
        metric="hausdorff",
        search="certified",
        tolerance=1,
        time_limit=1e-9,
    ),
    "matched-as-points": Job("match scatter.csv moved-scatter.csv"),
    "matched-by-edges": Job("match print.png board.png", partial=True),
    "silhouette-only": Job("find printed-tag.png blank-tag.png"),
    "free-direction": Job("find bar.csv endless-bar.png"),
    "could-be-chance": Job("match few.csv scatter.csv", partial=True, points_as="points"),
    "models-alike": Job("find twins ell.png"),
    "out-of-time": Job("find ell.csv ell.png", time_limit=1e-9),
    "not-separated": Job("teach print.png", output="model.png"),
    "near-miss": Job("find ell.csv cut-off.png", min_coverage=0.95),
    "nothing-resembles": Job("find ell.csv blank.png"),
    "units-differ": Job("find claw.dxf large-claw.png"),
    "unjudged-outline": Job("match ell.csv cut-off.png", partial=True, tolerance=2),
    "part-not-found": Job("inspect ell.csv blank.png", tolerance=1),
    "out-of-view": Job("inspect ell.csv cut-off.png", tolerance=1),
    "pose-in-doubt": Job("inspect keyed-bar.csv bar.csv", tolerance=1),
    "datum-unseen": Job("inspect keyed-bar.csv bar.csv", tolerance=1, datum="key.csv"),
    "left-out": Job("search ell.csv parts"),
    "doubtful-members": Job("search ell.csv doubtful-parts"),
    "no-board": Job("calibrate chessboard.png blank.png", **BOARD),
    "few-views": Job("calibrate chessboard.png", **BOARD),
    "views-alike": Job(ALIKE, **BOARD),
    "little-cover": Job(ALIKE, **BOARD),
    "other-lens-model": Job(FISHEYE, **BOARD),
    "outlier-point": Job("calibrate", points="slipped.csv"),
    "few-points": Job("calibrate", points="four-touched.csv"),
    "outside-calibration": Job("extract ell.png", calibration="corner-fitted.yaml"),
    "sheet-size": Job("extract tool.jpg", sheet="letter"),
    "sheet-bowed": Job("extract tool.jpg", sheet="a4", lens="lens.yaml"),
    "poor-calibration": Job("calibrate bent-chessboard.png", **BOARD),
}


def codes_in_sources():
    """A code is the first argument of a Warning, which may be made without naming the type.

    So any first argument with a hyphen counts, but for the attributes of SVG. A single word counts
    where a warning is plainly being made.
    """
    hyphenated = r'[({]\s*"(?!(?:fill|stroke|font|text)-)([a-z]+(?:-[a-z]+)+)",'
    making = r"(?:Warning(?: \w+)?|(?:warnings|doubts|advice)\.\w+_back|warn|own)[({\s]+"
    text = "".join(path.read_text() for path in ROOT.glob("lib*/src/**/*.[ch]pp"))
    return {*re.findall(hyphenated, text), *re.findall(making + '"([a-z]+)",', text)}


def test_every_code_has_a_case():
    assert codes_in_sources() == CASES.keys()


def test_every_code_is_in_the_manual():
    manual = (ROOT / "docs" / "usage.md").read_text()
    section = re.split(r"^#+ ", re.split(r"^#+ Warnings$", manual, flags=re.M)[1], flags=re.M)[0]
    first_cells = "".join(re.findall(r"^\| (`[^|]*)\|", section, re.M))
    assert set(re.findall(r"`([a-z-]+)`", first_cells)) == codes_in_sources()


@pytest.mark.parametrize(
    "code",
    [
        pytest.param(code, marks=[needs_dnn] if "network" in job.options else [])
        for code, job in CASES.items()
    ],
)
def test_a_case_draws_its_code_from_the_command_and_from_python(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    CASES[code].write(tmp_path)
    printed, issued = (
        [report["warning_codes"] for report in by(CASES[code])] for by in (by_command, by_python)
    )
    assert code in printed[-1]
    assert issued == printed

"""The command, Python and C++ give the same values and the same warnings for awkward inputs."""

import pytest

from parity.interfaces import Job, by_command, by_cpp, by_python

# Each row has a job, the codes that it must draw, and what must hold of its reports.
AWKWARD = {
    "a printed tag, and a scene with a blank one": (
        Job("find printed-tag.png blank-tag.png"),
        ["silhouette-only"],
        lambda report: len(report["matches"]) == 1,
    ),
    "each label within a roi": (
        Job("distance labels.png one-label.png", each_label=True, roi=(0, 0, 40, 40)),
        [],
        lambda report: (report["label"], report["value"]) == (1, pytest.approx(3)),
    ),
    "520 points in no order": (
        Job("match scatter.csv moved-scatter.csv"),
        ["unordered-points"] * 2 + ["matched-as-points"] * 2,
        lambda report: report["angle_deg"] == pytest.approx(30, abs=0.01),
    ),
    "a model in millimetres, and a scene in pixels": (
        Job("find claw.dxf large-claw.png"),
        ["units-differ"],
        lambda report: report["matches"] == [],
    ),
    "the same, where a corner of the model fits by chance": (
        Job("find ell.dxf large-ell.png", min_coverage=0.4, min_score=0),
        ["units-differ"],
        lambda report: report["matches"] != [],
    ),
    "a drawing on a picture": (
        Job("match claw.dxf large-claw.png", pixel_size=1 / 3),
        [],
        lambda report: report["angle_deg"] == pytest.approx(20, abs=0.2) and report["rms"] < 0.2,
    ),
    "a partial match by edges": (
        Job("match print.png board.png", partial=True),
        ["matched-by-edges"],
        lambda report: report["coverage"] > 0.9,
    ),
    "a dented part against its drawing": (
        Job("inspect bracket.wkt camera-b.png", tolerance=1),
        [],
        lambda report: [defect["kind"] for defect in report["defects"]] == ["bite"],
    ),
    "a gallery with a stray file": (
        Job("search ell.png parts"),
        ["left-out"],
        lambda report: (
            [hit["path"] for hit in report["results"]] == ["parts/ell.csv", "parts/disc.csv"]
        ),
    ),
    "one label of a palette": (
        Job("distance palette.png shifted-palette.png", label=2),
        [],
        lambda report: report["value"] == pytest.approx(4),
    ),
    "each label of a palette": (
        Job("distance palette.png shifted-palette.png", each_label=True),
        [],
        lambda *reports: [report["value"] for report in reports] == pytest.approx([3, 4]),
    ),
}

# A warning's text spells options as its interface does, and Python does not repeat its arguments.
OWN_KEYS = {"timing_ms", "warnings", "scene", "query", "counts"}


def shared(printed, like=None):
    """The keys of `like` that all interfaces have, with the values that `printed` gives them."""
    like = printed if like is None else like
    if isinstance(like, dict):
        return {key: shared(printed[key], like[key]) for key in like.keys() - OWN_KEYS}
    if isinstance(like, list):
        return [shared(*pair) for pair in zip(printed, like, strict=True)]
    return printed


@pytest.mark.parametrize(("job", "codes", "holds"), AWKWARD.values(), ids=list(AWKWARD))
def test_the_three_interfaces_agree(job, codes, holds, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    job.write(tmp_path)
    reports = shared(by_cpp(job))
    assert [code for report in reports for code in report["warning_codes"]] == codes
    assert holds(*reports)
    assert shared(by_command(job)) == reports
    assert shared(by_python(job), reports) == reports

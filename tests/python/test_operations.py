import dataclasses
import inspect
import json
import os
import re
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import cv2
import numpy as np
import pytest

import contourmatch as cm
from contourmatch._reading import ReadOptions
from support import DATASETS, PROGRAM, pose_error, star, true_matrices

A, B, SCENE = (DATASETS / name for name in ("bracket-a.png", "bracket-b.png", "scene.png"))
SQUARE = np.array([[0, 0], [10, 0], [10, 10], [0, 10]])
ENDLESS = {"search": "certified", "gap": 1e-9, "time_limit": 60}


def test_the_matrix_goes_straight_into_warp_affine():
    moving, fixed = cv2.imread(str(A)), cv2.imread(str(B))
    for matrix in (
        cm.match(moving, fixed).matrix,
        cm.match(moving, fixed, pixel_size=0.1).pixel_matrix,
    ):
        warped = cv2.warpAffine(moving, matrix, fixed.shape[1::-1], borderMode=cv2.BORDER_REPLICATE)
        assert cv2.absdiff(warped, fixed).mean() < 0.3


def test_a_result_has_the_commands_fields_and_values():
    printed = json.loads(subprocess.check_output([PROGRAM, "match", A, B, "--json"]))
    fields = dataclasses.asdict(cm.match(A, B))
    assert printed["warnings"] == []
    del printed["timing_ms"], fields["pixel_matrix"], fields["overlay"]
    assert not any(map(fields.pop, ("homography", "pixel_homography", "motion_free")))
    assert json.loads(json.dumps(fields, default=np.ndarray.tolist)) == printed


@pytest.mark.parametrize("name", ["match", "distance", "find", "search", "extract"])
def test_each_flag_of_the_command_is_a_keyword(name):
    text = subprocess.check_output([PROGRAM, name, "--help"], text=True)
    flags = {
        flag.replace("-", "_") for flag in re.findall(r"^  --(?!second-)([a-z-]+)", text, re.M)
    }
    flags -= {"in", "json", "output", "version", *(["threads"] if name == "extract" else [])}
    flags = {"guesses" if (name, flag) == ("find", "guess") else flag for flag in flags}
    assert flags <= {*inspect.signature(getattr(cm, name)).parameters, *ReadOptions.__annotations__}


def test_distance_gives_a_verdict():
    assert [cm.distance(SQUARE, SQUARE + 1, tolerance=d).verdict for d in (None, 1, 2)] == [
        None,
        "fail",
        "pass",
    ]


def test_distance_prints_well():
    result = cm.distance(SQUARE, SQUARE * 2, metric="min-vertex")
    assert repr(result) == (
        "Distance(metric='min-vertex', value=0, a_to_b=0, b_to_a=0, witness=((0, 0), (0, 0)))"
    )
    assert cm.distance(SQUARE, SQUARE * 2, hull=True).iou == 0.25


def test_a_guess_chooses_among_ties():
    turned = cm.match(SQUARE, SQUARE, guess=(80, 5, 5))
    assert turned.angle_deg == pytest.approx(90)
    assert turned.ties.shape == (3, 2, 3)
    assert repr(turned).startswith("Match(angle_deg=90, position=(5, 5), rms=")
    assert cm.match(SQUARE, SQUARE, guess=turned).angle_deg == pytest.approx(90)


def test_threads_share_a_model():
    model, scene = cm.Model(A), cv2.imread(str(SCENE))
    found = cm.find(model, scene)
    for truth in true_matrices(A.name, SCENE.name):
        assert min(pose_error(instance.matrix, truth) for instance in found) < 0.5
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(cm.find, [model] * 4, [scene] * 4)) == [found] * 4
    assert len(cm.find(model, scene, guesses=found, max_count=2)) == 2
    assert cm.find(model, np.zeros((50, 50), np.uint8)) == []


def test_search():
    gallery = cm.Gallery(DATASETS / "gallery")
    hits = cm.search(A, gallery, top=2)
    assert [os.path.basename(hit.path) for hit in hits] == ["bracket.wkt", "bracket-dented.wkt"]
    assert cm.distance(cm.extract(A).moved(hits[0].matrix), gallery[hits[0].index]).value < 1
    assert cm.search(A, DATASETS / "gallery", top=2) == hits
    assert [(hit.index, hit.path) for hit in cm.search(SQUARE, [A, SQUARE], top=1)] == [(1, None)]


def test_a_monitor_follows_and_cancels():
    seen = []
    result = cm.match(
        star(1), star(2), **ENDLESS, monitor=lambda p: seen.append(p) or len(seen) < 2
    )
    assert (result.stop, result.certified, len(seen)) == ("cancelled", False, 2)
    assert result.value <= seen[-1].value * (1 + 1e-3)
    with pytest.raises(ZeroDivisionError):
        cm.match(star(1), star(2), **ENDLESS, monitor=lambda _: 1 / 0)


def test_other_threads_run_and_ctrl_c_interrupts():
    # The timer needs the GIL to fire, and Ctrl-C must not wait for the time limit.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    moving, fixed = cm.Model(star(1)), cm.Model(star(2))
    before = os.times().elapsed
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        cm.match(moving, fixed, **ENDLESS)
    signal.signal(signal.SIGINT, previous)
    assert os.times().elapsed - before < ENDLESS["time_limit"] / 2


def test_a_fit_that_scale_would_mend_draws_a_warning():
    ell = np.array([(0, 0), (60, 0), (60, 15), (20, 15), (20, 40), (0, 40)], float)
    with pytest.warns(cm.InputWarning, match="scaled by 1.2, .* `motion` similarity"):
        cm.match(ell, 1.2 * ell)


def test_find_by_edges_says_how_near_it_came_only_when_asked():
    said = []
    crop, board = DATASETS / "print.png", DATASETS / "board.png"
    assert cm.find(crop, board, angle_range=(5, 20), warn=said.append) == []
    assert "`min_coverage`" in said[0]
    assert cm.match(crop, board, partial=True, angle_range=(80, 100)).angle_deg == pytest.approx(
        90, abs=0.1
    )


def test_a_drawing_faces_a_calibrated_picture_in_python_as_in_the_command(tmp_path):
    camera = cm.calibrate(sorted((DATASETS / "boards").iterdir()), board=(9, 6), square=20)
    camera.write(tmp_path / "camera.yaml")
    files = DATASETS / "bracket.dxf", DATASETS / "frame.png"
    words = [PROGRAM, "find", *files, "--calibration", tmp_path / "camera.yaml", "--json"]
    printed = json.loads(subprocess.check_output(words))["matches"]
    found = cm.find(cm.Model(files[0]), files[1], calibration=camera)
    assert [list(part.position) for part in found] == [part["position"] for part in printed]
    assert sorted(round(part.angle_deg) for part in found) == [-75, 20, 140]


def test_a_monitor_cancels_find_and_a_partial_match():
    def interrupt(progress):
        raise KeyboardInterrupt

    scene = DATASETS / "scene.png"
    assert cm.find(A, scene, monitor=lambda progress: False) == []
    fit = cm.match(A, B, partial=True, monitor=lambda progress: False)
    assert (fit.stop, fit.coverage) == ("cancelled", 0)
    with pytest.raises(KeyboardInterrupt):
        cm.find(A, scene, method="outline", monitor=interrupt)

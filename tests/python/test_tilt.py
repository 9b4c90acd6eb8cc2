import pickle
from pathlib import Path

import cv2
import numpy as np
import pytest

import contourmatch as cm
from support import DATASETS

VIEW = np.array([[0.8, 0.25, 20], [-0.1, 0.7, 90], [0.0004, 0.0002, 1]])


def seen_at_a_slant(name):
    picture = cv2.imread(str(DATASETS / name), cv2.IMREAD_GRAYSCALE)
    size = picture.shape[::-1]
    return picture, cv2.warpPerspective(picture, VIEW, size, borderMode=cv2.BORDER_REPLICATE)


def test_the_homography_is_ready_for_warp_perspective():
    square, slanted = seen_at_a_slant("bracket-a.png")
    fit = cm.match(square, slanted, motion="perspective", pixel_size=0.1)
    warped = cv2.warpPerspective(square, fit.pixel_homography, slanted.shape[::-1])
    assert np.abs(warped.astype(int) - slanted).max() < 20
    moved = cm.extract(square, pixel_size=0.1).moved(fit.homography)
    assert cm.distance(moved, slanted, pixel_size=0.1).value == pytest.approx(fit.hausdorff)


def test_a_poor_similarity_names_the_motion_that_fits():
    with pytest.warns(cm.InputWarning, match=r"rms of 0\.0.*, not .*`motion` perspective"):
        assert cm.match(*seen_at_a_slant("bracket-a.png"), motion="similarity").homography is None


def test_print_is_found_at_a_slant_and_pickles():
    board, slanted = seen_at_a_slant("board.png")
    upright = [one.position for one in cm.find(DATASETS / "print.png", board)]
    found = cm.find(DATASETS / "print.png", slanted, motion="perspective", scale_range=(0.5, 1))
    expected = cv2.perspectiveTransform(np.array([upright]), VIEW)[0]
    positions = np.array(sorted(one.position for one in found))
    assert positions == pytest.approx(np.array(sorted(map(tuple, expected))), abs=0.4)
    assert pickle.loads(pickle.dumps(found)) == found


def test_only_a_tilted_result_needs_form_6():
    stored = pickle.loads((Path(__file__).parent / "form-6.pickle").read_bytes())["tilted"]
    assert stored.homography == pytest.approx(VIEW, abs=1e-4)
    assert stored.__reduce__()[1][1] == 6
    _, form, state = cm.match(*[DATASETS / "bracket.wkt"] * 2).__reduce__()[1]
    assert form == 1
    assert "homography" not in state

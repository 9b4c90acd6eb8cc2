"""Masks and camera files, read as their makers meant them."""

import json
import struct
import subprocess

import cv2
import numpy as np
import pytest

import contourmatch as cm
from support import DATASETS, PROGRAM

K = [[400, 0, 160], [0, 400, 120], [0, 0, 1]]
SIZE = {"width": 320, "height": 240}
FOUR = [-0.05, 0.01, -0.004, 0.001]


def block(x, width, size=(40, 60)):
    mask = np.zeros(size, np.uint8)
    mask[10:30, x : x + width] = 1
    return mask


def test_overlap_is_by_pixels_and_the_pooled_mean_weighs_by_length():
    result = cm.distance(block(10, 20), block(15, 30), mask=True)
    assert (result.dice, result.iou) == pytest.approx((0.6, 3 / 7))
    short, long = (cm.Shape(chains=[[(0, y), (length, y)]]) for y, length in [(0, 10), (3, 30)])
    pooled = cm.distance(short, long, metric="assd", within=5)
    assert pooled.value == pytest.approx((10 * pooled.a_to_b + 30 * pooled.b_to_a) / 40)
    assert pooled.surface_dice == pytest.approx((10 + 14) / 40)


def test_a_threshold_parts_a_probability_map():
    soft = np.float32(0.1 + 0.8 * block(10, 20))
    with pytest.warns(cm.InputWarning, match="threshold"):
        cm.distance(soft, block(10, 20), mask=True)
    result = cm.distance(soft, block(10, 20), mask=True, threshold=0.5)
    assert (result.value, result.dice, result.warnings) == (0, 1, ())


def test_each_label_gives_what_that_label_alone_does():
    rng = np.random.default_rng(4)
    cells = np.kron(rng.integers(0, 9, (2, 5, 6)), np.ones((7, 5))).astype(np.uint8)
    for label, result in cm.distance(*cells, each_label=True, metric="assd").items():
        alone = cm.distance(*cells, label=label, metric="assd")
        assert (result.value, result.dice) == pytest.approx((alone.value, alone.dice))


def test_the_labels_of_a_mask_are_its_stored_values(tmp_path):
    mask = block(8, 16, (40, 64))
    tags = {256: 64, 257: 40, 258: 1, 259: 1, 262: 0, 273: 110, 278: 40, 279: 320}  # White is zero.
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    head = b"II*\0" + struct.pack("<IH", 8, len(tags)) + entries + bytes(4)
    (tmp_path / "bool.tif").write_bytes(head + np.packbits(mask).tobytes())
    cv2.imwrite(str(tmp_path / "bit.png"), mask, [cv2.IMWRITE_PNG_BILEVEL, 1])
    for file in tmp_path / "bool.tif", tmp_path / "bit.png":
        assert cm.distance(file, mask, mask=True).dice == 1
        assert cm.distance(file, mask, label=1).dice == 1
        assert list(cm.distance(file, mask, each_label=True)) == [1]


def outline_through(tmp_path, **fields):
    (tmp_path / "camera.json").write_text(json.dumps(fields))
    return cm.extract(block(5, 40, (240, 320)), mask=True, calibration=tmp_path / "camera.json")


@pytest.mark.parametrize(
    "says", [{"model": "Fisheye"}, {"fisheye": True}, {"camera_type": "OPENCV_FISHEYE"}]
)
def test_a_fisheye_is_heeded_however_the_file_says_so(says, tmp_path):
    plain = outline_through(tmp_path, K=K, D=FOUR, distortion_model="plumb_bob", **SIZE)
    fisheye = outline_through(tmp_path, K=K, D=FOUR, distortion_model="equidistant", **SIZE)
    assert outline_through(tmp_path, K=K, D=FOUR, **says, **SIZE) == fisheye != plain


def test_keys_that_change_the_camera_are_not_ignored(tmp_path):
    five = {"K": K, "D": [*FOUR, 0.02]}
    with pytest.raises(cm.InputError, match="xi"):
        outline_through(tmp_path, **five, xi=0.9, **SIZE)
    with pytest.raises(cm.InputError, match="640 by 240"):
        outline_through(tmp_path, **five, roi={"width": 0}, width=640, height=240)
    with pytest.raises(cm.InputError, match="orientation"):
        outline_through(tmp_path, **five, width=240, height=320)
    with pytest.warns(cm.InputWarning, match="several cameras"):
        outline_through(tmp_path, left=five, right=five, **SIZE)
    with pytest.warns(cm.InputWarning, match="MATLAB"):
        converted = outline_through(
            tmp_path,
            IntrinsicMatrix=[[400, 0, 0], [0, 400, 0], [161, 121, 1]],
            RadialDistortion=[*FOUR[:2], 0.02],
            TangentialDistortion=FOUR[2:],
            ImageSize=[240, 320],
        )
    assert converted == outline_through(tmp_path, **five, **SIZE)


def test_a_calibration_does_not_replace_a_picture(tmp_path):
    first, *others = sorted((DATASETS / "boards").iterdir())
    (tmp_path / "1.png").write_bytes(first.read_bytes())
    words = ["--board", "9x6", "--square", "20", "--output", tmp_path / "1.png", others[0]]
    done = subprocess.run([PROGRAM, "calibrate", *words], capture_output=True, text=True)
    assert done.returncode == 2
    assert "is a picture" in done.stderr
    assert (tmp_path / "1.png").read_bytes() == first.read_bytes()

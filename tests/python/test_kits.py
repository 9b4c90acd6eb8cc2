"""Kits of models, and the files that `teach` saves."""

import json
import pickle
import struct
import subprocess
import zlib
from pathlib import Path

import cv2
import numpy as np
import pytest

import contourmatch as cm
from support import DATASETS, PROGRAM

KIT, TRAY = DATASETS / "kit", DATASETS / "tray.png"
KEPT = Path(__file__).parent / "model-1.png"


def test_a_folder_or_a_list_is_a_kit_whose_parts_are_named():
    found = cm.find(KIT, TRAY)
    files = sorted(KIT.iterdir())
    assert found.counts == {str(file): 2 for file in files}
    assert cm.find([cm.Model(file) for file in files], TRAY) == found
    assert cm.find([cv2.imread(str(file)) for file in files], TRAY).counts == dict.fromkeys(
        range(4), 2
    )
    for row in json.loads((DATASETS / "poses.json").read_text()):
        if row["fixed"] == "tray.png":
            centre = np.array([89.5, 59.5, 1])
            places = [one.matrix @ centre for one in found if one.model.endswith(row["moving"])]
            assert min(np.linalg.norm(places - row["matrix"] @ centre, axis=1)) < 0.3
    assert [one.model for one in pickle.loads(pickle.dumps(found))] == [one.model for one in found]


def test_a_saved_model_is_a_cut_out_that_keeps_its_pick_point_and_unit(tmp_path):
    saved = tmp_path / "bracket.png"
    model = cm.teach(KIT / "bracket.png", saved, pick=(9, 6), pixel_size=0.1)
    alpha = cv2.imread(str(saved), cv2.IMREAD_UNCHANGED)[..., 3]
    inside = cv2.imread(str(KIT / "bracket.png"), cv2.IMREAD_GRAYSCALE) < 100
    assert alpha[inside].all()
    assert not alpha[cv2.dilate(np.uint8(inside), np.ones((11, 11))) == 0].any()
    plain = cm.find(KIT / "bracket.png", TRAY, pick=(9, 6), pixel_size=0.1)
    for source in saved, model, pickle.loads(pickle.dumps(model)):
        found = cm.find(source, TRAY, pixel_size=0.1)
        assert np.allclose(
            sorted(one.position for one in found), sorted(one.position for one in plain), atol=0.01
        )
    assert cm.distance(saved, cm.extract(KIT / "bracket.png", pixel_size=0.1)).value < 1e-9


def test_a_model_taught_through_a_calibration_keeps_its_plane(tmp_path):
    boards = sorted((DATASETS / "boards").iterdir())
    camera, frame = cm.calibrate(boards, board=(9, 6), square=20), DATASETS / "frame.png"
    cm.teach(
        frame, tmp_path / "part.png", calibration=camera, roi=(100, 100, 220, 220), pick=(0, 0)
    )
    assert cm.Model(tmp_path / "part.png").centre == pytest.approx((0, 0), abs=1e-5)
    assert len(cm.find(tmp_path / "part.png", frame, calibration=camera)) == 3


def test_print_is_taught_whole(tmp_path):
    with pytest.warns(cm.InputWarning) as caught:
        cm.teach(DATASETS / "print.png", tmp_path / "print.png")
    assert caught[-1].message.code == "not-separated"
    assert cm.find(tmp_path / "print.png", DATASETS / "board.png") == cm.find(
        DATASETS / "print.png", DATASETS / "board.png"
    )


def test_a_kept_model_of_version_1_and_a_pickle_of_form_5_still_open():
    stored = pickle.loads(KEPT.with_name("form-5.pickle").read_bytes())
    for model in cm.Model(KEPT), stored["model"]:
        assert model.centre == pytest.approx((9, 6))
        assert len(cm.find(model, TRAY, pixel_size=0.1)) == 2
    assert [(one.index, one.model, one.score > 0.9) for one in stored["found"]] == [
        (0, "model-1.png", True)
    ] * 2


def _with_text(old, new, mends_checksum=True):
    png = KEPT.read_bytes()
    start = png.index(b"tEXt")
    end = start + 4 + struct.unpack(">I", png[start - 4 : start])[0]
    chunk = png[start:end].replace(old, new, 1)
    assert chunk != png[start:end]
    checksum = struct.pack(">I", zlib.crc32(chunk)) if mends_checksum else png[end : end + 4]
    return png[: start - 4] + struct.pack(">I", len(chunk) - 4) + chunk + checksum + png[end + 4 :]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ((b"pick", b"pack", False), "checksum"),
        ((b"contourmatch", b"contourmatcx", False), "checksum"),
        ((b"pick", b"pack"), "description"),
        ((b"POLYGON", b"POLYGONE"), "damaged"),
        ((b"[180,", b"[90,"), "resized"),
        ((b'"version":1', b'"version":2'), "upgrade"),
    ],
)
def test_a_damaged_model_is_an_error_that_names_the_file(damage, cause, tmp_path):
    (tmp_path / "damaged.png").write_bytes(_with_text(*damage))
    with pytest.raises(cm.InputError, match=f"damaged.png: .*{cause}"):
        cm.find(tmp_path / "damaged.png", TRAY)


def test_nothing_is_written_over_a_model_or_its_picture(tmp_path):
    crop = tmp_path / "crop.png"
    crop.write_bytes(before := (KIT / "gear.png").read_bytes())
    for words in ["teach", crop, "--output", crop], ["find", tmp_path, TRAY, "--overlay", crop]:
        assert subprocess.run([PROGRAM, *words], capture_output=True).returncode == 2
    assert crop.read_bytes() == before

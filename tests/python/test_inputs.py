"""Everything that stands for a shape gives the same shape."""

import os
import pathlib

import cv2
import numpy as np
import pytest

import contourmatch as cm
from support import DATASETS

SQUARE = np.array([[0, 0], [10, 0], [10, 10], [0, 10]])
PATH = DATASETS / "bracket-a.png"
PICTURE = cv2.imread(str(PATH), cv2.IMREAD_GRAYSCALE)
GEOJSON = {"type": "Polygon", "coordinates": [[*SQUARE.tolist(), [0, 0]]]}


class Feature:
    @property
    def __geo_interface__(self):
        geometry = {"type": "Polygon", "coordinates": (SQUARE[[0, 1, 2, 3, 0]],)}
        properties = {"height": float("nan"), "file": pathlib.Path("a")}
        return {"type": "Feature", "geometry": geometry, "properties": properties}


@pytest.mark.parametrize(
    "source",
    [
        SQUARE.tolist(),
        list(SQUARE),
        [SQUARE.tolist()],
        SQUARE[:, np.newaxis].tolist(),
        SQUARE.astype(">f4"),
        np.asfortranarray(SQUARE),
        SQUARE.astype(np.int32)[:, np.newaxis],
        (SQUARE[:, np.newaxis],),
        GEOJSON,
        Feature(),
        cm.Model(SQUARE),
    ],
)
def test_outlines(source):
    assert cm.extract(source) == cm.Shape([[SQUARE]])


@pytest.mark.parametrize(
    "source",
    [
        str(PATH),
        os.fsencode(PATH),
        np.asfortranarray(PICTURE),
        PICTURE[::-1].copy()[::-1],
        np.dstack([PICTURE, 0 * PICTURE, 0 * PICTURE])[..., 0],
        np.broadcast_to(PICTURE[..., np.newaxis], (*PICTURE.shape, 3)),
        PICTURE.astype(">u2") * 200,
        PICTURE.astype(np.int64),
        PICTURE.astype(np.float16),
        PICTURE / 255,
    ],
    ids=range(10),
)
def test_pictures_of_any_type_and_stride(source):
    assert cm.distance(source, PATH).value < 0.05


def test_a_mask_and_its_contours():
    mask = np.zeros((50, 60), bool)
    mask[10:40, 10:50] = True
    mask[20:30, 20:30] = False
    contours, hierarchy = cv2.findContours(
        mask.view(np.uint8), cv2.RETR_TREE, cv2.CHAIN_APPROX_NONE
    )
    assert cm.extract(mask).area == pytest.approx(mask.sum(), abs=2)
    assert cm.Shape.from_contours(contours, hierarchy).area == pytest.approx(mask.sum(), abs=2)
    in_millimetres = cm.Shape.from_contours(contours, hierarchy, pixel_size=0.5)
    assert cm.distance(in_millimetres, mask, pixel_size=0.5).value < 1e-9
    assert in_millimetres.pixel_size == (0.5, 0.5)
    assert cm.distance(contours, mask).value < 0.75


def test_colour_order_does_not_move_the_outline():
    weight = (PICTURE[..., np.newaxis] - PICTURE.min()) / np.ptp(PICTURE)
    bgr = (weight * [200, 90, 30] + (1 - weight) * [20, 110, 220]).round().astype(np.uint8)
    assert cm.distance(bgr, bgr[..., ::-1]).value < 0.05


def test_reading_options():
    assert cm.extract(PATH, pixel_size=0.5).area == pytest.approx(cm.extract(PATH).area / 4)
    assert cm.extract(PICTURE, pixel_size=(1, 2)).pixel_size == (1, 2)
    assert len(cm.extract(PICTURE, no_holes=True).polygons[0]) == 1
    assert cm.extract(SQUARE, points_as="chain").perimeter == 30
    assert (cm.extract(SQUARE, points_as="points", flip_y=True).points == SQUARE * [1, -1]).all()
    assert cm.extract([*SQUARE, (5, 5)], hull=True).vertex_count == 4
    with pytest.warns(cm.InputWarning, match="bracket-a.png") as caught:
        cm.extract(PATH, roi=(0, 0, 300, 512))
    assert caught[0].filename == __file__


def test_a_gallery_takes_folders_among_its_shapes_but_no_lone_picture():
    folder = DATASETS / "gallery"
    assert cm.Gallery([SQUARE, folder]).paths == (None, *cm.Gallery(folder).paths)
    with pytest.raises(TypeError, match="one picture"):
        cm.Gallery(PICTURE)


def test_a_scene_in_another_unit_than_the_model_draws_a_warning():
    with pytest.warns(cm.InputWarning, match="pixel_size"):
        assert cm.find(cm.Model(PATH, pixel_size=0.5), PICTURE) == []


def test_a_shape_moves_writes_and_reads_back(tmp_path):
    shape = cm.extract(PATH)
    shape.write(tmp_path / "part.wkt")
    assert cm.extract(tmp_path / "part.wkt") == cm.extract(shape.__geo_interface__) == shape
    shifted = cm.Shape([[SQUARE]]).moved([[1, 0, 3], [0, 1, 4]])
    assert (shifted.polygons[0][0] == np.add(SQUARE, [3, 4])).all()
    assert repr(shifted) == "<Shape: polygons=1, vertex_count=4>"


@pytest.mark.parametrize(
    ("source", "options", "kind", "named"),
    [
        ("missing.png", {}, FileNotFoundError, "missing.png"),
        (os.fsdecode(b"caf\xe9.png"), {}, cm.FileError, "caf"),
        (PATH.read_bytes(), {}, ValueError, "null byte"),
        (DATASETS / "README.md", {}, cm.InputError, "README.md"),
        (np.zeros((9, 9)), {}, ValueError, "blank"),
        (np.zeros((3, 9, 9)), {}, ValueError, r"\(3, 9, 9\)"),
        (np.zeros((0, 2)), {}, ValueError, "empty|no vert"),
        ([[0, 0], [1, np.nan], [1, 1]], {}, ValueError, "NaN|number"),
        (None, {}, TypeError, "None.*imread"),
        (np.ones((50, 3)), {}, cm.InputError, "looks like points"),
        (SQUARE.T, {}, cm.InputError, "looks like points"),
        (np.stack([SQUARE] * 5), {}, cm.InputError, "list of such arrays"),
        (SQUARE, {"pixel_size": 2}, cm.OptionError, "pixel_size"),
        (SQUARE, {"metric": "best"}, ValueError, "hausdorff, cmmr"),
        (SQUARE, {"time_limit": 1}, cm.OptionError, "time_limit"),
        (SQUARE, {"pick": 3}, TypeError, "pick"),
        (SQUARE, {"mirror": "no"}, TypeError, "mirror"),
        (SQUARE, {"miror": True}, TypeError, "miror"),
        (PATH, {"min_area": -1}, cm.OptionError, "bracket-a.png.*min_area"),
    ],
    ids=range(19),
)
def test_refusals_are_ordinary_exceptions(source, options, kind, named):
    with pytest.raises(kind, match=named):
        cm.match(source, SQUARE, **options)

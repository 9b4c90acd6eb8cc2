import copy
import pickle
import pickletools
from pathlib import Path

import cv2
import numpy as np
import pytest

import contourmatch as cm
from contourmatch import _pickling
from support import DATASETS

A, B = DATASETS / "bracket-a.png", DATASETS / "bracket-b.png"


def test_shapes_and_results_come_back_equal():
    shape = cm.extract(A, pixel_size=0.1)
    results = [cm.distance(A, B), cm.match(A, B), *cm.find(A, B), *cm.search(A, [B])]
    values = [shape, cm.Shape(), *results]
    assert pickle.loads(pickle.dumps(values)) == copy.deepcopy(values) == values
    assert pickle.loads(pickle.dumps(shape)).pixel_size == (0.1, 0.1)


def test_prepared_forms_give_the_same_answers():
    model, gallery = cm.Model(A), cm.Gallery(DATASETS / "gallery")
    assert cm.search(*pickle.loads(pickle.dumps((model, gallery)))) == cm.search(model, gallery)


def test_a_pickle_names_nothing_but_the_restoring_function():
    operations = pickletools.genops(pickle.dumps([cm.match(A, B), cm.Gallery([A])], protocol=3))
    named = {argument for opcode, argument, _ in operations if opcode.name == "GLOBAL"}
    assert named == {"contourmatch._pickling restore"}


def test_a_stored_pickle_of_form_1_still_loads():
    stored = pickle.loads((Path(__file__).parent / "form-1.pickle").read_bytes())
    triangle = [[0, 0], [4, 0], [0, 3]]
    assert stored["shape"] == cm.Shape([[triangle]], [[[5, 5], [6, 7]]], [[9, 9]])
    assert stored["model"].shape == stored["gallery"][0] == cm.Shape([[triangle]])
    assert stored["distance"].value == 5
    for name in ("match", "instance", "hit"):
        assert stored[name].matrix == pytest.approx(np.array([[1, 0, 3], [0, 1, 4]]), abs=1e-3)
    assert stored["match"].ties.shape == (0, 2, 3)


def test_a_later_form_is_refused_in_plain_words():
    with pytest.raises(cm.InputError, match="upgrade"):
        _pickling.restore("Shape", _pickling.VERSION + 1, {})


def test_a_taught_model_keeps_its_print_and_its_own_pixels():
    crop = cv2.imread(str(DATASETS / "print.png"))
    model = cm.Model(crop, pixel_size=np.float32(0.5))
    crop[:] = 0
    found = cm.find(model, DATASETS / "board.png", pixel_size=0.5)
    assert len(found) == 3
    assert (
        cm.find(pickle.loads(pickle.dumps(model)), DATASETS / "board.png", pixel_size=0.5) == found
    )


def test_a_stored_pickle_of_form_2_still_loads():
    model = pickle.loads((Path(__file__).parent / "form-2.pickle").read_bytes())
    assert len(cm.find(model, DATASETS / "board.png")) == 3

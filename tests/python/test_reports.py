"""What every result has beside its numbers: warnings with codes, and an overlay."""

import gc
import pickle
import warnings
from pathlib import Path

import cv2
import numpy as np
import pytest

import contourmatch as cm
from support import DATASETS

A, B = DATASETS / "bracket-a.png", DATASETS / "bracket-b.png"
ELL = np.array([(0, 0), (60, 0), (60, 15), (20, 15), (20, 40), (0, 40)], float)
CALLS = {
    "match": lambda **more: cm.match(cv2.imread(str(A)), B, threads=1, **more),
    "find": lambda **more: cm.find(A, cv2.imread(str(B)), **more),
    "distance": lambda **more: cm.distance(A, ELL, **more),
    "search": lambda **more: cm.search(A, [cv2.imread(str(B)), ELL], **more),
    "extract": lambda **more: cm.extract(A, **more),
    "calibrate": lambda **more: cm.calibrate(
        [cv2.imread(str(path)) for path in sorted(DATASETS.glob("boards/*"))],
        board=(9, 6),
        square=20,
        **more,
    ),
}


def reopened(value):
    return pickle.loads(pickle.dumps(value))


def form_of(value):
    _, (_, form, _) = value.__reduce__()
    return form


@pytest.mark.parametrize("call", CALLS.values(), ids=list(CALLS))
def test_an_overlay_is_an_array_or_a_file(call, tmp_path):
    drawn, written = call(overlay=True), call(overlay=tmp_path / "drawn.png")
    assert written.overlay is None
    assert drawn == written
    assert np.array_equal(drawn.overlay, cv2.imread(str(tmp_path / "drawn.png")))
    assert np.array_equal(reopened(drawn).overlay, drawn.overlay)
    assert written.warnings == written.warning_codes == ()


def test_an_overlay_never_replaces_an_input(tmp_path):
    (tmp_path / "part.png").write_bytes(A.read_bytes())
    with pytest.raises(cm.Error, match="`overlay`"):
        cm.extract(tmp_path / "part.png", overlay=tmp_path / "part.png")
    assert (tmp_path / "part.png").read_bytes() == A.read_bytes()
    cm.extract(A, overlay=tmp_path / "part.svg")
    assert "<svg" in (tmp_path / "part.svg").read_text()


def test_only_warnings_or_an_overlay_need_form_4():
    assert form_of(cm.match(ELL, ELL)) == form_of(cm.distance(ELL, ELL)) == 1
    assert type(reopened(cm.find(ELL, ELL))) is list
    with pytest.warns(cm.InputWarning) as caught:
        fit = cm.match(ELL, 1.2 * ELL)
    assert form_of(fit) == 4
    assert reopened(fit).warning_codes == (reopened(caught[0].message).code,) == ("other-motion",)
    assert reopened(fit).warnings == (str(caught[0].message),)


def test_a_stored_pickle_of_form_4_still_loads():
    fit, found = pickle.loads((Path(__file__).parent / "form-4.pickle").read_bytes())
    assert fit.warning_codes == ("other-motion",)
    assert "`motion` similarity" in fit.warnings[0]
    assert (found, found.warning_codes) == ([], ("nothing-resembles",))


def test_a_shape_brings_its_warnings_to_a_result():
    with pytest.warns(cm.InputWarning):
        shape = cm.extract(A, roi=(0, 0, 300, 512))
    assert form_of(shape) == 1
    with pytest.warns(cm.InputWarning):
        assert cm.match(reopened(shape), shape).warnings == shape.warnings


def test_a_miss_is_issued_only_with_explain_miss():
    blank, told = np.zeros((90, 90), np.uint8), []
    with warnings.catch_warnings(action="error"):
        assert cm.find(ELL, blank).warning_codes == ()
        assert cm.find(ELL, blank, warn=told.append) == []
    with pytest.warns(cm.InputWarning):
        assert list(reopened(cm.find(ELL, blank, explain_miss=True)).warnings) == told


def test_a_gallery_keeps_a_file_that_is_named_twice():
    folder = DATASETS / "gallery"
    assert cm.Gallery([A, A]).paths == (str(A), str(A))
    assert len(cm.Gallery([folder / "bracket.wkt", folder])) == len(cm.Gallery(folder)) + 1
    assert cm.Gallery([folder, folder]).paths == 2 * cm.Gallery(folder).paths
    with pytest.raises(FileNotFoundError):
        cm.Gallery([A, "absent.png"])


def test_what_is_prepared_outlives_its_array():
    picture = cv2.imread(str(A))
    prepared = cm.Model(picture), cm.extract(picture), cm.Gallery([picture])
    before = cm.search(prepared[0], prepared[2], overlay=True).overlay
    picture[:] = 0
    del picture
    gc.collect()
    assert np.array_equal(cm.search(prepared[1], prepared[2], overlay=True).overlay, before)


def test_no_contours_are_an_empty_scene():
    assert cm.find(ELL, ()) == []
    assert cm.extract(()).__geo_interface__ == {"type": "GeometryCollection", "geometries": []}


def test_the_geo_interface_keeps_the_direction_of_rings():
    for ring in (ELL, ELL[::-1]):
        shape = cm.Shape([[ring], [ring + 100]])
        assert cm.extract(shape.__geo_interface__) == shape

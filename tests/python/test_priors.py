"""`box`, `hint` and `network` say where the part is."""

import pickle
from pathlib import Path

import cv2
import pytest

import contourmatch as cm
from priors import (
    BAD_NETWORKS,
    BOX,
    GREY_AREA,
    RED_AREA,
    needs_dnn,
    rough_mask,
    tiny_network,
    two_parts,
)
from support import DATASETS


@pytest.fixture(params=["box", "array", "file", pytest.param("network", marks=needs_dnn)])
def prior(request, tmp_path):
    cv2.imwrite(str(tmp_path / "hint.png"), rough_mask())
    (tmp_path / "tiny.onnx").write_bytes(tiny_network())
    return {
        "box": {"box": BOX},
        "array": {"hint": rough_mask() > 0},
        "file": {"hint": tmp_path / "hint.png"},
        "network": {"network": tmp_path / "tiny.onnx"},
    }[request.param]


def form_of(model):
    _, (_, form, _) = model.__reduce__()
    return form


def test_a_prior_chooses_the_smaller_part(prior):
    assert cm.extract(two_parts()).area == pytest.approx(GREY_AREA, rel=0.05)
    assert cm.extract(two_parts(), **prior).area == pytest.approx(RED_AREA, rel=0.05)


def test_a_prior_is_refused_for_an_outline(prior):
    with pytest.raises(cm.OptionError, match="applies to none"):
        cm.extract(DATASETS / "bracket.wkt", **prior)


def test_a_taught_model_opens_without_the_files(prior, tmp_path):
    model = cm.Model(two_parts(), **prior)
    for file in tmp_path.iterdir():
        file.unlink()
    opened = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(model))))
    assert form_of(model) == form_of(opened) == 3
    assert opened.shape == model.shape
    assert opened.shape.area == pytest.approx(RED_AREA, rel=0.05)


def test_a_model_keeps_its_own_hint():
    hint = rough_mask()
    model = cm.Model(two_parts(), hint=hint)
    hint[:] = 0
    assert pickle.loads(pickle.dumps(model)).shape == model.shape


def test_a_model_without_priors_keeps_form_2():
    assert form_of(cm.Model(two_parts(), box=None, hint=None, network=None)) == 2


@needs_dnn
def test_a_stored_pickle_of_form_3_still_loads():
    model = pickle.loads((Path(__file__).parent / "form-3.pickle").read_bytes())
    assert model.shape.area == pytest.approx(RED_AREA, rel=0.05)


def test_a_hint_must_be_a_mask_of_the_same_size():
    with pytest.raises(cm.Error) as caught:
        cm.extract(two_parts(), hint=rough_mask()[:70, :90])
    assert all(word in str(caught.value) for word in ("`hint`", "90", "70", "120", "80"))
    for wrong in (DATASETS / "bracket.wkt", BOX):
        with pytest.raises(cm.InputError, match="`hint`"):
            cm.extract(two_parts(), hint=wrong)


@needs_dnn
@pytest.mark.parametrize("cause", BAD_NETWORKS)
def test_a_bad_network_is_refused_in_silence(cause, tmp_path, capfd):
    (tmp_path / "bad.onnx").write_bytes(BAD_NETWORKS[cause])
    with pytest.raises(cm.InputError, match=rf"bad\.onnx: .*{cause}"):
        cm.extract(two_parts(), network=tmp_path / "bad.onnx")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("keyword", ["hint", "network"])
def test_a_missing_file_is_named(keyword, tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        cm.extract(two_parts(), **{keyword: tmp_path / "absent"})

import pickle
from pathlib import Path

import numpy as np
import pytest

import contourmatch as cm
from support import DATASETS

DRAWING = DATASETS / "bracket.dxf"
CAMERA = {"calibration": DATASETS / "lot.yaml", "tolerance": (-0.05, 0.1)}
PLATE = np.array([(0, 0), (60, 0), (60, 15), (20, 40), (0, 40)], float)
DENTED = np.insert(PLATE, 1, [(20, 0), (25, 2), (30, 0)], axis=0)


def test_the_profile_has_the_dent_where_the_defect_is():
    found = cm.inspect(DRAWING, DATASETS / "lot/5.png", **CAMERA)
    (burr,) = found.defects
    x, y, deviation = found.profile[found.profile[:, 2].argmax()]
    assert (burr.kind, burr.depth, found.deviation.max) == ("burr", deviation, deviation)
    assert (x, y) == pytest.approx(burr.position, abs=0.5)


@pytest.mark.filterwarnings("ignore::contourmatch.InputWarning")
def test_inspections_come_back_equal_from_a_pickle():
    results = [
        cm.inspect(DRAWING, DATASETS / "lot/3.png", **CAMERA),
        cm.inspect(PLATE, np.zeros((50, 50), np.uint8), tolerance=1),
    ]
    results += [results[0].circles[0], results[0].defects[0], results[0].deviation]
    assert pickle.loads(pickle.dumps(results)) == results
    assert (results[1].verdict, results[1].matrix) == ("not-found", None)


def test_a_stored_pickle_of_form_6_still_loads():
    stored = pickle.loads((Path(__file__).parent / "form-6.pickle").read_bytes())
    assert [(one.kind, round(one.depth, 3)) for one in stored["inspection"].defects] == [
        ("bite", -2)
    ]


def test_regions_are_any_source_of_a_shape():
    gate = [(18, -1), (32, -1), (32, 3), (18, 3)]
    assert cm.inspect(PLATE, DENTED, tolerance=0.5).verdict == "fail"
    assert cm.inspect(PLATE, DENTED, tolerance=0.5, ignore=gate).verdict == "pass"


def test_a_lot_keeps_its_errors_and_its_inputs(tmp_path):
    lot, drawing = cm.Lot(), tmp_path / "plate.csv"
    np.savetxt(drawing, PLATE, delimiter=",")
    cm.inspect(drawing, DENTED, tolerance=0.5, lot=lot)
    with pytest.raises(FileNotFoundError):
        cm.inspect(drawing, tmp_path / "gone.png", tolerance=0.5, lot=lot)
    with pytest.raises(cm.OptionError):
        lot.write_csv(drawing)
    lot.write_csv(tmp_path / "lot.csv")
    verdicts = [row.split(",")[6] for row in (tmp_path / "lot.csv").read_text().splitlines()]
    assert verdicts == ["verdict", "fail", "fail", "fail", "error"]

import pickle

import cv2
import numpy as np
import pytest

import contourmatch as cm
from support import DATASETS

TOUCHED = np.loadtxt(DATASETS / "touched.csv", delimiter=",", skiprows=1)


def test_a_calibration_maps_points_both_ways_and_pickles():
    robot = cm.calibrate(points=TOUCHED, lens=DATASETS / "lens.yaml")
    assert robot == cm.calibrate(points=DATASETS / "touched.csv", lens=DATASETS / "lens.yaml")
    misses = np.linalg.norm(robot.to_plane(TOUCHED[:, :2]) - TOUCHED[:, 2:], axis=1)
    assert misses == pytest.approx(robot.residuals)
    assert robot.to_picture(robot.to_plane((400, 300))) == pytest.approx([400, 300])
    assert pickle.loads(pickle.dumps(robot)) == robot
    with pytest.raises(cm.OptionError, match="only `lens`"):
        cm.calibrate(points=TOUCHED, board=(9, 6))


def test_tracking_searches_the_whole_frame_at_every_tenth():
    model, board = cm.Model(DATASETS / "print.png"), cv2.imread(str(DATASETS / "board.png"))
    found, counts = None, []
    for number in range(12):
        frame = np.roll(board, 2 * number, 0)
        found = cm.find(model, frame, track=found)
        counts.append(found.tracked)
        places = [sorted(one.position for one in some) for some in (found, cm.find(model, frame))]
        assert np.array(places[0]) == pytest.approx(np.array(places[1]), abs=0.02)
    assert counts == [*range(10), 0, 1]


def test_a_shape_from_paper_keeps_its_unit_and_its_side(tmp_path):
    tool = cm.extract(DATASETS / "tool.jpg", sheet=(210, 297))
    assert tool.area == pytest.approx(4 * cm.extract(DATASETS / "bracket.dxf").area, rel=0.005)
    pickle.loads(pickle.dumps(tool)).write(tmp_path / "tool.dxf")
    assert cm.distance(tmp_path / "tool.dxf", tool).value < 1e-9
    model = pickle.loads(pickle.dumps(cm.Model(DATASETS / "tool.jpg", sheet="a4")))
    assert len(cm.find(model, DATASETS / "tool.jpg", sheet="a4")) == 1

"""Calibration files, boards and touched points, named as those of inputs.py are."""

import cv2
import numpy as np


def _camera(name="camera_matrix", distortion=True):
    def matrix(key, rows, columns, data):
        return f"{key}:\n  rows: {rows}\n  cols: {columns}\n  data: {data}\n"

    text = matrix(name, 3, 3, [300, 0, 80, 0, 300, 60, 0, 0, 1])
    return text + (matrix("distortion_coefficients", 1, 4, [0.01, 0, 0, 0]) if distortion else "")


def _chessboard(x=60, y=50, bend=0):
    """It has 5 by 4 inner corners. `bend` is how many pixels its rows wave by."""
    rows, columns = np.indices((240, 320))
    across, down = (columns - x) // 20, (rows - y + bend * np.sin(columns / 12)) // 20
    is_dark = (across >= 0) & (across < 6) & (down >= 0) & (down < 5) & ((across + down) % 2 == 0)
    return cv2.GaussianBlur(np.where(is_dark, 30, 220).astype(np.uint8), (0, 0), 1)


def chessboard_png():
    return _chessboard()


def shifted_chessboard_png():
    return _chessboard(70, 55)


def lower_chessboard_png():
    return _chessboard(65, 70)


def bent_chessboard_png():
    return _chessboard(bend=2.5)


def pinhole_yaml():
    return _camera(distortion=False)


def stereo_yaml():
    return _camera() + _camera("M2", distortion=False)


def four_terms_yaml():
    return "K: [500, 0, 60, 0, 500, 40, 0, 0, 1]\nD: [0.01, 0, 0, 0]\n"


def binned_yaml():
    return four_terms_yaml() + "binning_x: 2\n"


def matlab_yaml():
    return "K: [500, 0, 60, 0, 500, 40, 0, 0, 1]\nRadialDistortion: [0.01, 0]\n"


def upright_chessboard_png():
    return np.rot90(chessboard_png())


def _fisheye(turn_x, turn_y):
    """An equidistant lens looks at the chessboard from near by, turned by these radians."""
    across, down = (np.indices((480, 640))[::-1] - np.array([320, 240])[:, None, None]) / 220
    angle = np.hypot(across, down)
    rays = np.stack([across * np.sinc(angle / np.pi), down * np.sinc(angle / np.pi), np.cos(angle)])
    x, y, z = np.tensordot(cv2.Rodrigues(np.array([turn_x, turn_y, 0.0]))[0], rays, 1)
    places = (120 * np.stack([x, y], -1) / np.maximum(z, 0.01)[..., None] + (120, 100)).astype("f4")
    return cv2.remap(_chessboard(), places, None, cv2.INTER_LINEAR, borderValue=220)


def fisheye_left_png():
    return _fisheye(0, 0.7)


def fisheye_right_png():
    return _fisheye(0.1, -0.7)


def fisheye_top_png():
    return _fisheye(-0.5, 0.1)


def fisheye_bottom_png():
    return _fisheye(0.5, 0)


def _touched():
    pixels = np.array([(u, v) for v in (10, 200, 390) for u in (20, 300, 580)], float)
    return np.column_stack([pixels, pixels * (0.5, -0.5)])


def slipped_csv():
    return _touched() + np.outer(np.arange(9) == 4, (0, 0, 5, 0))


def four_touched_csv():
    return _touched()[[0, 2, 6, 8]]


def corner_fitted_yaml():
    return _camera() + "fitted_region: [0, 0, 20, 0, 0, 20]\n"

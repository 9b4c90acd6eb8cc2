"""Where things are, and the true poses of the samples."""

import json
import os
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("CONTOURMATCH_BUILD", "build")
PROGRAM = BUILD / "bin" / "contourmatch"
DATASETS = ROOT / "datasets"


def true_matrices(moving, fixed):
    rows = json.loads((DATASETS / "poses.json").read_text())
    return [np.array(r["matrix"]) for r in rows if (r["moving"], r["fixed"]) == (moving, fixed)]


def moved(matrix, points):
    return np.asarray(points) @ np.asarray(matrix)[:, :2].T + np.asarray(matrix)[:, 2]


def pose_error(matrix, truth):
    """How far apart two poses put the corners of the square that a sample's part lies in."""
    corners = [(100, 100), (400, 100), (400, 400), (100, 400)]
    return np.abs(moved(matrix, corners) - moved(truth, corners)).max()


def star(seed, count=400):
    """A ring with many bays. Two of different seeds have many poses that fit nearly alike."""
    rng = np.random.default_rng(seed)
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    radii = 100 + 60 * rng.random(count)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])

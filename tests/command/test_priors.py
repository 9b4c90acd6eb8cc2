"""--box, --hint and --network say where the part is."""

import os

import cv2
import pytest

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

HINT = ("hint", "hint.png")
NETWORK = pytest.param("network", "tiny.onnx", marks=needs_dnn)
PRIORS = [("box", ",".join(map(str, BOX))), HINT, NETWORK]


@pytest.fixture(autouse=True)
def _files(command):
    cv2.imwrite(str(command.folder / "two.png"), two_parts())
    cv2.imwrite(str(command.folder / "hint.png"), rough_mask())
    (command.folder / "tiny.onnx").write_bytes(tiny_network())


@pytest.mark.parametrize(("name", "value"), PRIORS)
def test_a_prior_chooses_the_smaller_part(command, name, value):
    assert command.json("extract", "two.png")["area"] == pytest.approx(GREY_AREA, rel=0.05)
    chosen = command.json("extract", "two.png", f"--{name}", value)
    assert chosen["area"] == pytest.approx(RED_AREA, rel=0.05)


@pytest.mark.parametrize(("name", "value"), PRIORS)
def test_a_prior_applies_to_both_sides_or_to_one(command, name, value):
    words = ["distance", "two.png", "two.png"]
    assert command.json(*words, f"--{name}", value)["value"] < 1e-6
    assert command.json(*words, f"--first-{name}", value)["value"] > 30
    assert command.json(*words, f"--second-{name}", value)["value"] > 30


@pytest.mark.parametrize(("name", "file"), [HINT, NETWORK])
def test_a_file_is_read_once_for_both_sides(command, name, file):
    with (command.folder / file).open("rb") as only_once:
        command("distance", "two.png", "two.png", f"--{name}", "-", stdin=only_once)


@pytest.mark.parametrize(("name", "file"), [HINT, NETWORK])
@pytest.mark.parametrize(
    "line",
    [
        "extract two.png",
        "match two.png two.png",
        "distance two.png two.png",
        "find two.png two.png",
        "search two.png --in two.png",
    ],
)
def test_no_output_replaces_a_hint_or_a_network(command, line, name, file):
    os.link(command.folder / file, command.folder / "out.png")
    message = command.refusal(*line.split(), f"--{name}", file, "--overlay", "out.png")
    assert "over an input" in message


def test_a_hint_must_be_a_picture_of_the_same_size(command):
    cv2.imwrite(str(command.folder / "small.png"), rough_mask()[:70, :90])
    message = command.refusal("extract", "two.png", "--hint", "small.png")
    assert all(word in message for word in ("--hint", "90", "70", "120", "80"))
    assert "square.wkt: --hint" in command.refusal("extract", "two.png", "--hint", "square.wkt")


@needs_dnn
@pytest.mark.parametrize("cause", BAD_NETWORKS)
def test_a_bad_network_is_refused_in_one_line(command, cause):
    (command.folder / "bad.onnx").write_bytes(BAD_NETWORKS[cause])
    (line,) = command.refusal("extract", "two.png", "--network", "bad.onnx").splitlines()
    assert "bad.onnx" in line
    assert cause in line


def test_a_missing_network_is_named(command):
    assert "absent.onnx" in command.refusal("extract", "two.png", "--network", "absent.onnx")

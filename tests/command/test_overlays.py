import base64
import os
import re
from xml.etree import ElementTree

import cv2
import numpy as np
import pytest

SVG = "{http://www.w3.org/2000/svg}"
MAIN_PANEL = np.s_[76:-20, 20:700]


def texts(command, *words, status=0):
    command(*words, "--overlay", "out.svg", status=status)
    return [text.text for text in ElementTree.parse(command.folder / "out.svg").iter(SVG + "text")]


def picture(command, *words, status=0):
    command(*words, "--overlay", "out.PNG", status=status)
    return cv2.imread(str(command.folder / "out.PNG"))


def red_pixels(pixels):
    blue, green, red = cv2.split(pixels[MAIN_PANEL])
    return np.argwhere((red > 200) & (green < 110) & (blue < 110))


def test_only_a_fault_is_painted_red(command):
    dent = red_pixels(picture(command, "match", "camera-a.png", "camera-b.png"))
    assert len(dent) > 10
    assert np.ptp(dent, axis=0).max() < 60
    assert len(red_pixels(picture(command, "match", "bracket-a.png", "bracket-b.png"))) == 0


def test_the_svg_holds_the_picture_the_legend_and_the_worst_point(command):
    words = ["match", "camera-a.png", "camera-b.png", "--tolerance", "1"]
    worst = command.json(*words, status=1)["hausdorff"]
    assert {f"worst {worst:.4g} px", "tolerance 1 px", "FAIL"} <= {
        *texts(command, *words, status=1)
    }
    root = ElementTree.parse(command.folder / "out.svg").getroot()
    image = root.find(SVG + "image")
    encoded = image.get("{http://www.w3.org/1999/xlink}href").partition(",")[2]
    pixels = cv2.imdecode(np.frombuffer(base64.b64decode(encoded, validate=True), np.uint8), 1)
    assert pixels.shape[:2] == (int(image.get("height")), int(image.get("width")))
    size = int(root.get("height")), int(root.get("width"))
    assert picture(command, *words, status=1).shape[:2] == size


def test_each_subcommand_labels_what_it_found(command):
    assert "5" in texts(command, "distance", "square.wkt", "shifted.csv")
    assert {"1", "2", "3", "4"} <= {*texts(command, "find", "bracket-a.png", "scene.png")}
    assert "nothing found" in texts(command, "find", "square.wkt", "blank.pgm", status=1)
    sheet = texts(command, "search", "bracket-a.png", "--in", "gallery", "--top", "2")
    assert [text for text in sheet if ".wkt" in text] == ["bracket.wkt", "bracket-dented.wkt"]
    assert texts(command, "extract", "square.wkt")[1] == "1 part, 0 holes, 4 vertices"


def strokes(command, colour):
    """The points of each stroke of one colour in out.svg."""
    paths = ElementTree.parse(command.folder / "out.svg").iter(SVG + "path")
    found = [
        re.findall(r"[-\d.]+", path.get("d")) for path in paths if path.get("stroke") == colour
    ]
    return [np.array(numbers, float).reshape(-1, 2) for numbers in found]


def test_outlines_are_drawn_where_they_lie_in_svg_and_png_alike(command):
    texts(command, "distance", "square.wkt", "shifted.csv")
    first, second = strokes(command, "#ffaa3c")[0], strokes(command, "#46beff")[0]
    scale = np.ptp(first, axis=0) / 10
    assert scale[0] == pytest.approx(scale[1])
    assert scale[0] > 30
    assert (second.min(0) - first.min(0)) / scale == pytest.approx([3, 4], abs=1e-3)
    assert (second.max(0) - first.max(0)) / scale == pytest.approx([3, 4], abs=1e-3)
    pixels = picture(command, "distance", "square.wkt", "shifted.csv")
    x, y = int(first[:, 0].mean()), round(first[:, 1].min())
    assert np.abs(pixels[y - 1 : y + 1, x].astype(int) - (60, 170, 255)).sum(1).min() < 30


def test_an_instance_is_drawn_on_its_part_with_its_axes(command):
    command.write("wedge.wkt", "POLYGON ((0 0, 40 0, 0 20, 0 0))")
    command.write("turned.wkt", "POLYGON ((100 100, 100 140, 80 100, 100 100))")
    texts(command, "find", "wedge.wkt", "turned.wkt")
    scene, instance = strokes(command, "#96a0ae")[0], strokes(command, "#46beff")[0]
    assert np.linalg.norm(scene[:, None] - instance, axis=2).min(1).max() < 0.05
    x_axis = np.diff(strokes(command, "#ff5050")[0], axis=0)[0]
    assert x_axis / np.linalg.norm(x_axis) == pytest.approx([0, 1], abs=1e-3)


def test_a_name_stays_text(command):
    name = b"<b>&\xff\x01\xef\xbf\xbf\xc3\xa9.wkt"
    (command.folder / os.fsdecode(name)).symlink_to("square.wkt")
    assert texts(command, "extract", name)[0] == "<b>&\ufffd\ufffd\ufffd\xe9.wkt"
    assert picture(command, "extract", name).std() > 0


@pytest.mark.parametrize(
    "shape",
    [
        "POINT (1 2)",
        "POINT (1e15 1e15)",
        "LINESTRING (0 0, 1e-12 0)",
        "MULTIPOINT (0 0, 1e100 5, 3 3)",
        "POLYGON ((5e6 5e6, 5000001 5e6, 5e6 5000001))",
    ],
)
@pytest.mark.parametrize("other", ["odd.wkt", "bracket-a.png"])
def test_any_extent_can_be_drawn(command, shape, other):
    command.write("odd.wkt", shape)
    assert len(np.unique(picture(command, "distance", "odd.wkt", other)[MAIN_PANEL])) > 10


@pytest.mark.parametrize(
    ("name", "dtype", "level", "channels"),
    [
        ("labels.png", np.uint8, 1, 1),
        ("deep.png", np.uint16, 4000, 3),
        ("cut-out.png", np.uint8, 255, 4),
        ("float.tif", np.float32, 0.01, 1),
    ],
)
def test_a_picture_shows_on_its_own_range(command, name, dtype, level, channels):
    pixels = np.zeros((60, 60, channels), dtype)
    pixels[15:45, 15:45] = level
    cv2.imwrite(str(command.folder / name), pixels)
    shown = picture(command, "extract", name)[MAIN_PANEL]
    assert shown[340, 340].min() > shown[60, 60].max() + 50


def test_a_dense_outline_makes_a_small_file(command):
    angles = np.linspace(0, 2 * np.pi, 50_000)
    np.savetxt(command.folder / "dense.txt", np.column_stack([np.cos(angles), np.sin(angles)]))
    texts(command, "extract", "dense.txt")
    assert (command.folder / "out.svg").stat().st_size < 150_000

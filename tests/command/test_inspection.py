"""A lot's table and report, and what a picture's border does to a verdict."""

import base64
import csv
import json
import re
import shutil
import subprocess

import cv2
import numpy as np
import pytest

CAMERA = "--calibration", "lot.yaml", "--tolerance", "-0.05,0.1"
LOT = [f"lot/{number}.png" for number in range(1, 7)]
HOSTILE = '=1+1,"<img src=x onerror=alert(1)>.png'


@pytest.fixture
def lot(command):
    """The samples, a failed part with a hostile name, a blank picture, and a broken file."""
    shutil.copy(command.folder / LOT[2], command.folder / HOSTILE)
    cv2.imwrite(str(command.folder / "empty.png"), np.zeros((600, 800), np.uint8))
    parts = "broken.wkt", *LOT, HOSTILE, "empty.png"
    outputs = "--csv", "lot.csv", "--report", "lot.html", "--json"
    done = command("inspect", "bracket.dxf", *parts, *CAMERA, *outputs, status=2)
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_a_bad_file_does_not_stop_the_lot(lot):
    verdicts = ["pass", "pass", "fail", "pass", "fail", "fail", "fail", "not-found"]
    assert [part["verdict"] for part in lot] == verdicts
    assert [defect["kind"] for defect in lot[2]["defects"]] == ["hole", "bite"]
    assert lot[2]["defects"][1]["depth"] == pytest.approx(-5 * 40 / 150, abs=0.03)
    assert lot[-1]["matrix"] is None


def test_the_table_has_a_row_for_each_characteristic(lot, command):
    with (command.folder / "lot.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert {len(row) for row in rows} == {10}
    parts = [(row["part"], row["verdict"]) for row in rows if row["characteristic"] == "part"]
    assert parts[0] == ("broken.wkt", "error")
    assert parts[-2:] == [("'" + HOSTILE, "fail"), ("empty.png", "not-found")]
    bores = [row for row in rows if row["characteristic"] == "circle 1 diameter"][:6]
    shrunk = [float(row["nominal"]) - float(row["measured"]) for row in bores]
    assert shrunk == pytest.approx([0.004 * number**2 for number in range(1, 7)], abs=0.015)
    assert [row["verdict"] for row in bores if row is not bores[4]] == ["pass"] * 4 + ["fail"]
    assert float(bores[0]["high"]) - float(bores[0]["nominal"]) == pytest.approx(0.05)


@pytest.mark.usefixtures("lot")
def test_the_report_stands_alone_in_a_browser(command):
    page = command.folder / "lot.html"
    assert set(re.findall(r'(?:src|href)="(#|data:|.)', page.read_text())) == {"#", "data:"}
    browser = ["chromium", "--headless", "--no-sandbox", "--disable-gpu"]
    browser += [
        "--host-resolver-rules=MAP * ~NOTFOUND",
        f"--user-data-dir={command.folder}/profile",
    ]
    browser += ["--window-size=1000,6000", f"--screenshot={command.folder}/page.png", "--dump-dom"]
    dom = subprocess.run(
        [*browser, page.as_uri()], capture_output=True, text=True, timeout=120, check=True
    ).stdout
    assert dom.count("<svg") == 2
    assert "&lt;img src=x onerror=alert(1)&gt;.png" in dom
    pictures = re.findall(r'<img [^>]*src="data:image/jpeg;base64,([^"]*)"', dom)
    assert len(pictures) == dom.count("<img") == 5
    assert cv2.imdecode(np.frombuffer(base64.b64decode(pictures[0]), np.uint8), 1).shape[1] == 960
    # The pictures and the charts are dark, and the page white.
    assert (cv2.imread(str(command.folder / "page.png"), 0) < 60).sum() > 5 * 500 * 700


@pytest.mark.parametrize("flag", ["--csv", "--report"])
def test_a_forgotten_name_replaces_no_picture(command, flag):
    shutil.copy(command.folder / LOT[0], command.folder / "first.png")
    assert "end it in" in command.refusal(
        "inspect", "bracket.dxf", flag, "first.png", LOT[1], *CAMERA
    )


def test_regions_are_turned_over_with_their_drawing(command):
    words = "inspect", "bracket.dxf", LOT[4], *CAMERA[:3], "0.2"
    x, y = command.json(*words, status=1)["defects"][0]["reference_position"]
    corners = [f"{x + dx},{y + dy}" for dx, dy in ((-6, -3), (6, -3), (6, 3), (-6, 3))]
    command.write("gate.csv", "\n".join(corners))
    assert command.json(*words, "--ignore", "gate.csv")["verdict"] == "pass"


def test_a_part_that_leaves_the_picture_cannot_pass(command):
    words = "inspect", "bracket.wkt", "bracket-b.png", "--tolerance", "1"
    assert command.json(*words)["verdict"] == "pass"
    cut = command.json(*words, "--roi", "0,0,512,330", status=1)
    assert (cut["defects"], cut["warning_codes"]) == ([], ["out-of-view"])


def test_a_crop_of_a_fine_pattern_is_a_reference(command):
    random = np.random.default_rng(4)
    board = np.full((560, 560), 230, np.uint8)
    for x, y in np.ndindex(28, 28):
        cv2.circle(board, (20 * x, 20 * y), 5, 20, -1, cv2.LINE_AA)
        if random.random() < 0.2:
            cv2.line(board, (20 * x, 20 * y), (20 * x + 20, 20 * y + 20), 20, 2, cv2.LINE_AA)
    cv2.imwrite(str(command.folder / "good.png"), board[80:480, 60:460])
    cv2.line(board, (300, 200), (320, 200), 20, 2, cv2.LINE_AA)
    cv2.imwrite(str(command.folder / "shorted.png"), np.rot90(board))
    flags = "--all-parts", "--foreground", "dark", "--threshold", "125", "--tolerance", "1.5"
    (defect,) = command.json("inspect", "good.png", "shorted.png", *flags, status=1)["defects"]
    assert defect["kind"] == "bridge"
    assert defect["reference_position"] == pytest.approx([250, 120], abs=1)

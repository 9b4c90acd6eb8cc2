"""Frames from a pipe, the robot's coordinates, and files for a cutter."""

import json
import os
import shutil
import struct
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import cv2
import ezdxf
import numpy as np
import pytest

from support import DATASETS

ROBOT = "calibrate", "--points", "touched.csv", "--lens", "lens.yaml", "--output", "robot.yaml"


def frame(number, suffix=".pgm"):
    board = cv2.imread(str(DATASETS / "board.png"), cv2.IMREAD_GRAYSCALE)
    return cv2.imencode(suffix, np.roll(board, 3 * number, 1))[1].tobytes()


def leftmost(line):
    return min(match["position"][0] for match in line["matches"])


def test_each_frame_is_answered_before_the_next_is_sent(command):
    words = "find", "print.png", "-", "--track", "--json"
    with command.start(*words, stdin=subprocess.PIPE) as process:
        for number, suffix in enumerate([".pgm", ".png", ".jpg", ".pgm"]):
            process.stdin.write(frame(number, suffix))
            process.stdin.flush()
            line = json.loads(process.stdout.readline())
            assert (line["frame"], line["tracked"], len(line["matches"])) == (number, number, 3)
            assert leftmost(line) == pytest.approx(110.4 + 3 * number, abs=0.3)
        process.stdin.close()
        assert process.wait() == 0


@pytest.mark.parametrize("rest", [frame(2)[:999], frame(2, ".jpg")[:999], b"\x89PNG", b"rubbish"])
def test_a_broken_stream_names_the_frame_and_keeps_the_lines_before_it(command, rest):
    process = command.start("find", "print.png", "-", "--json", stdin=subprocess.PIPE)
    printed, logged = process.communicate(frame(0) + frame(1, ".jpg") + b"\0\0" + rest)
    assert process.returncode == 2
    assert [json.loads(line)["frame"] for line in printed.splitlines()] == [0, 1]
    assert b"standard input, frame 2: is" in logged


def test_a_job_of_one_picture_says_that_it_left_frames_out(command):
    process = command.start("extract", "-", "--json", stdin=subprocess.PIPE)
    printed, _ = process.communicate(2 * (DATASETS / "gear-a.png").read_bytes())
    assert json.loads(printed)["warning_codes"] == ["more-pages"]


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="needs ffmpeg")
@pytest.mark.parametrize("codec", ["pgm", "ppm", "png", "mjpeg"])
def test_a_clip_is_refused_as_a_file_and_followed_through_ffmpeg(command, codec):
    clip = command.folder / "clip.mkv"
    ffmpeg = ["ffmpeg", "-v", "error"]
    frames = b"".join(map(frame, range(12)))
    subprocess.run([*ffmpeg, "-i", "-", "-c:v", "ffv1", clip], input=frames, check=True)
    assert "ffmpeg -i VIDEO -f image2pipe" in command.refusal("find", "print.png", "clip.mkv")
    piped = [*ffmpeg, "-i", clip, "-f", "image2pipe", "-c:v", codec, "-q:v", "3", "-"]
    with subprocess.Popen(piped, stdout=subprocess.PIPE) as decoder:
        done = command("find", "print.png", "-", "--track", "--json", stdin=decoder.stdout)
    lines = list(map(json.loads, done.stdout.splitlines()))
    assert list(map(leftmost, lines)) == pytest.approx(110.4 + 3 * np.arange(12), abs=0.4)
    assert [line["tracked"] for line in lines] == [*range(10), 0, 1]


@pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="the sanitizer holds on to freed memory")
def test_memory_is_flat_over_a_long_stream(command):
    picture = np.full((48, 48), 200, np.uint8)
    picture[19:29, 19:29] = 30
    one = cv2.imencode(".pgm", picture)[1].tobytes()
    sizes = []
    with command.start(
        "find", "square.wkt", "-", "--track", "--json", stdin=subprocess.PIPE
    ) as run:
        for number in range(1, 10_001):
            run.stdin.write(one)
            run.stdin.flush()
            assert run.stdout.readline()
            if number in (1000, 10_000):
                sizes.append(int(Path(f"/proc/{run.pid}/statm").read_text().split()[1]))
        run.stdin.close()
    assert sizes[1] < 1.03 * sizes[0]


def test_a_face_up_part_is_unmirrored_in_the_robots_coordinates(command):
    fit = command.json(*ROBOT, "--overlay", "points.png")
    assert (len(fit["residuals"]), fit["outliers"], fit["warnings"]) == (9, [], [])
    assert 0.02 < fit["leave_one_out"] < 0.2
    command("extract", "bracket.dxf", "--output", "drawn.svg")
    # The first part lies at (-30, -20) on the table, whose y the robot negates before it turns.
    cos, sin = np.cos(np.radians(25)), np.sin(np.radians(25))
    origin = np.array([[cos, -sin], [sin, cos]]) @ (-30, 20) + (350, -120)
    size = 40 / 150
    for model, flags in {
        "bracket.dxf": ["--pick", "0,0"],
        "drawn.svg": ["--pick", "0,0"],
        "bracket-a.png": [
            "--first-pixel-size",
            str(size),
            "--pick",
            f"{250.3 * size},{258.6 * size}",
        ],
    }.items():
        words = "find", model, "frame.png", "--second-calibration", "robot.yaml", "--mirror"
        matches = command.json(*words, *flags, "--overlay", "found.png")["matches"]
        assert [one["mirrored"] for one in matches] == [False] * 3, model
        first = min(matches, key=lambda one: np.linalg.norm(one["position"] - origin))
        assert first["position"] == pytest.approx(origin, abs=0.15), model
        assert first["angle_deg"] == pytest.approx(25 - 20, abs=0.1), model


def test_a_table_of_points_is_read_by_its_header(command):
    rows = np.loadtxt(DATASETS / "touched.csv", delimiter=",", skiprows=1)
    lines = [f"P{i};{x};{y};{u};{v}".replace(".", ",") for i, (u, v, x, y) in enumerate(rows)]
    command.write("german.csv", "Name;X (mm);Y (mm);U;V\n" + "\n".join(lines))
    assert command.json(*ROBOT[:2], "german.csv", *ROBOT[3:]) == command.json(*ROBOT)
    command.write("three.csv", "1,2,3\n4,5,6\n")
    assert "three.csv: line 1" in command.refusal(*ROBOT[:2], "three.csv", *ROBOT[3:])


def test_a_pocket_is_written_for_a_cutter_as_the_photograph_shows_it(command):
    words = "extract", "tool.jpg", "--sheet", "a4", "--offset", "1"
    pocket = command.json(*words, "--output", "pocket.dxf", "--overlay", "pocket.png")
    drawing = ezdxf.readfile(command.folder / "pocket.dxf")
    assert not drawing.audit().has_errors
    assert drawing.units == ezdxf.units.MM
    lines = drawing.modelspace().query("POLYLINE")
    assert [line.is_closed for line in lines] == [True] * 4
    seen = np.array(pocket["geometry"]["coordinates"][0][:-1])
    drawn = np.array([point.xyz[:2] for point in lines[0].points()])
    assert np.sort(drawn * (1, -1), 0) == pytest.approx(np.sort(seen, 0))

    command("extract", "pocket.dxf", "--output", "pocket.svg")
    page = ET.parse(command.folder / "pocket.svg").getroot()
    assert page.get("width") == page.get("viewBox").split()[2] + "mm"
    assert command.json("match", "pocket.svg", "tool.jpg", "--sheet", "a4")["rms"] < 1.2


def test_a_height_on_paper_takes_the_focal_length_from_exif(command):
    def entry(tag, kind, value):
        return struct.pack("<HHHII", 1, tag, kind, 1, value) + bytes(4)

    # 640 pixels are 28 mm on film, for a diagonal of 1,000.
    exif = b"Exif\0\0II*\0\x08\0\0\0" + entry(0x8769, 4, 26) + entry(0xA405, 3, 28)
    photo = (DATASETS / "tool.jpg").read_bytes()
    tagged = photo[:2] + b"\xff\xe1" + struct.pack(">H", len(exif) + 2) + exif + photo[2:]
    (command.folder / "tagged.jpg").write_bytes(tagged)
    flat = command.json("extract", "tagged.jpg", "--sheet", "a4")["area"]
    high = command.json("extract", "tagged.jpg", "--sheet", "a4", "--height", "20")["area"]
    assert high / flat == pytest.approx((1 - 20 / 400) ** 2, abs=0.003)
    assert "--lens" in command.refusal("extract", "tool.jpg", "--sheet", "a4", "--height", "20")


@pytest.mark.parametrize("suffix", [".pgm", ".png"])
def test_a_saved_stream_says_that_frames_were_left_out(command, suffix):
    for count, codes in (1, []), (2, ["more-pages"]):
        picture = cv2.imread(str(DATASETS / "gear-a.png"), cv2.IMREAD_GRAYSCALE)
        saved = command.folder / f"saved{suffix}"
        saved.write_bytes(count * cv2.imencode(suffix, picture)[1].tobytes())
        assert command.json("extract", saved.name)["warning_codes"] == codes


@pytest.mark.parametrize("motion", ["affine", "perspective"])
def test_a_slant_does_not_stretch_one_part_of_a_kit_into_another(command, motion):
    def names(*flags):
        found = command.json("find", DATASETS / "kit", "tray.png", *flags)["matches"]
        return [match["model"] for match in sorted(found, key=lambda match: match["position"])]

    assert names("--motion", motion) == names()

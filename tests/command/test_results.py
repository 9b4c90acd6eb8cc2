"""What each subcommand prints and writes."""

import json

import numpy as np
import pytest

from support import moved, pose_error, true_matrices

BRACKETS = ("bracket-a.png", "bracket-b.png")


def test_match_gives_the_true_pose_in_every_form(command):
    result = command.json("match", *BRACKETS, "--pick", "300,200")
    (truth,) = true_matrices(*BRACKETS)
    assert pose_error(result["matrix"], truth) < 0.05
    assert result["angle_deg"] == pytest.approx(37.5, abs=0.01)
    assert result["translation"] == [row[2] for row in result["matrix"]]
    assert result["position"] == pytest.approx(moved(truth, (300, 200)), abs=0.05)
    assert result["value"] == result["rms"] < result["hausdorff"] < 0.5
    assert np.linalg.norm(np.subtract(*result["witness"])) == pytest.approx(result["hausdorff"])
    assert np.linalg.eigvalsh(result["covariance"]).min() > 0
    plain = {"metric": "rms", "mirrored": False, "lower_bound": None, "certified": False}
    plain |= {"ties": [], "angle_free": False, "coverage": 1, "stop": "finished", "verdict": None}
    assert plain.items() <= result.items()
    assert result["timing_ms"].keys() == {"read", "extract", "match"}
    assert "pixel_matrix" not in result


def rows(text):
    return {line[:10].strip(): line[11:] for line in text.splitlines()}


def test_match_reads_at_a_glance(command):
    done = command("match", "square.wkt", "shifted.csv")
    assert rows(done.stdout)["turn"] == "0.000°"
    assert rows(done.stdout)["centre"] == "(5.0000, 5.0000) -> (8.0000, 9.0000)"
    assert rows(done.stdout)["ties"].startswith("3 other poses fit as well")
    assert rows(done.stdout)["matrix"] == "[ 1.000000  0.000000  3.0000 ]"
    assert done.stderr == ""
    assert "anticlockwise" in command("match", "gear-a.png", "gear-b.png").stdout


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (("bracket-mm.wkt", "bracket-b.png"), "--pixel-size"),
        (("bracket-a.png", "gear-b.png"), "the fit is poor"),
        (("bracket-a.png", "gear-b.png", "--partial"), "was seen"),
    ],
)
def test_a_hopeless_match_draws_a_warning(command, words, advice):
    assert advice in command("match", *words).stderr
    assert command("match", *words, "--quiet").stderr == ""


ELL = [(0, 0), (60, 0), (60, 15), (20, 15), (20, 40), (0, 40)]


@pytest.mark.parametrize(
    ("scale_x", "scale_y", "named"),
    [
        (1, 1, []),
        (1.08, 1.08, ["--motion similarity"]),
        (1, -1, ["--mirror"]),
        (1.3, -1.3, ["--mirror", "--motion similarity"]),
    ],
)
def test_a_poor_fit_names_the_motion_that_mends_it(command, scale_x, scale_y, named):
    command.write("a.json", json.dumps(ELL))
    command.write("b.json", json.dumps([(scale_x * x, scale_y * y) for x, y in ELL]))
    result = command.json("match", "a.json", "b.json")
    told = " ".join(result["warnings"])
    assert [flag for flag in ("--mirror", "--motion similarity") if flag in told] == named
    assert (f"not {result['rms']:.3g};" in told) == bool(named)
    mended = command.json("match", "a.json", "b.json", *" ".join(named).split())
    assert mended["warnings"] == []


@pytest.mark.parametrize(
    "words",
    [
        ("extract",),
        ("match", "square.wkt"),
        ("distance", "square.wkt"),
        ("find", "--method", "outline", "square.wkt"),
        ("search", "square.wkt", "--in"),
    ],
)
def test_every_json_line_has_its_warnings(command, words):
    command.write("cut.pgm", "P2 30 30 255\n" + ("0 " * 30) * 20 + ("255 " * 10 + "0 " * 20) * 10)
    warnings = command.json(*words, "cut.pgm", "--quiet")["warnings"]
    assert any("cut.pgm: the part touches the border" in warning for warning in warnings)


def test_match_passes_fails_and_proves(command):
    command.write("large.wkt", "POLYGON ((0 0, 14 0, 14 10, 0 10, 0 0))")
    pair = ("match", "square.wkt", "large.wkt", "--metric", "hausdorff")
    assert "PASS" in command(*pair, "--tolerance", "2.1").stdout
    assert "FAIL" in command(*pair, "--tolerance", "1", status=1).stdout
    proven = command(*pair, "--tolerance", "1", "--search", "certified", status=1)
    assert "proven that no pose fits within 1" in proven.stdout
    assert rows(command(*pair, "--search", "certified").stdout)["proof"].startswith("certified")


def test_a_drawing_in_millimetres_meets_a_picture(command):
    result = command.json("match", "bracket-mm.wkt", "bracket-a.png", "--pixel-size", "0.1")
    assert result["translation"] == pytest.approx([25.03, 25.86], abs=0.01)
    assert result["pixel_matrix"] == pytest.approx(10 * np.array(result["matrix"]))


def test_a_flag_for_one_side_overrides_that_for_both(command):
    flags = ["--second-pixel-size", "2", "--pixel-size", "0.5", "--motion", "similarity"]
    assert command.json("match", *BRACKETS, *flags)["scale"] == pytest.approx(4, rel=1e-3)
    assert command.json("distance", "square.wkt", "square.wkt", "--first-flip-y")["value"] == 10
    assert command.json("distance", "square.wkt", "square.wkt", "--flip-y")["value"] == 0


def test_values_may_start_with_a_minus(command):
    result = command.json("match", "gear-a.png", "gear-b.png", "--angle-range", "-120,-100")
    assert result["angle_deg"] == pytest.approx(-112.25, abs=0.02)


@pytest.mark.parametrize("flags", [[], ["--hull"]])
def test_output_is_the_whole_moved_outline(command, flags):
    command("match", *BRACKETS, "--output", "moved.wkt", *flags)
    assert command.json("distance", "moved.wkt", "bracket-b.png")["value"] < 0.5


def test_distance(command):
    result = command.json("distance", "-", "shifted.csv", "--hull", input="0,0\n10,0\n10,10\n0,10")
    assert (result["metric"], result["value"], result["a_to_b"]) == ("hausdorff", 5, 5)
    assert result["witness"] in ([[0, 0], [3, 4]], [[10, 10], [13, 14]])
    assert result["iou"] == pytest.approx(42 / 158)
    pair = ("distance", "square.wkt", "shifted.csv")
    assert command.json(*pair, "--metric", "min-vertex")["value"] == 5
    assert "witness" not in command.json(*pair, "--metric", "rms")
    assert "PASS" in command(*pair, "--tolerance", "5").stdout
    assert "FAIL" in command(*pair, "--tolerance", "4.99", status=1).stdout


def test_find_gives_each_instance(command):
    result = command.json("find", "bracket-a.png", "scene.png")
    truths = true_matrices("bracket-a.png", "scene.png")
    assert result["scene"] == "scene.png"
    assert len(result["matches"]) == len(truths)
    for truth in truths:
        assert min(pose_error(found["matrix"], truth) for found in result["matches"]) < 0.5
    text = command("find", "bracket-a.png", "scene.png", "--max-count", "2").stdout
    assert text.startswith("scene.png: 2 instances\n")


def test_a_blank_scene_finds_nothing(command):
    assert command.json("find", "bracket-a.png", "blank.pgm", status=1)["matches"] == []


def test_a_batch_goes_on_past_a_bad_file(command):
    scenes = ["bracket-b.png", "broken.wkt", "missing.png", "gear-a.png"]
    done = command("find", "bracket-a.png", *scenes, "--json", status=2)
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(line["scene"], len(line["matches"])) for line in lines] == [
        ("bracket-b.png", 1),
        ("gear-a.png", 0),
    ]
    assert "broken.wkt" in done.stderr
    assert "missing.png" in done.stderr


def test_search_ranks_a_folder(command):
    words = ("search", "bracket-a.png", "--in", "gallery", "gallery/rod.wkt", "--top", "99")
    results = command.json(*words)["results"]
    paths = [result["path"] for result in results]
    assert paths[:2] == ["gallery/bracket.wkt", "gallery/bracket-dented.wkt"]
    assert len(paths) == len(set(paths)) == 8
    assert command.json(*words, "--threads", "1")["results"] == results


def test_a_gallery_leaves_out_strays_and_reports_broken_files(command):
    command.write("parts/README.txt", "These are our parts.")
    command.write("parts/.hidden.wkt", "POLYGON ((")
    command.write("parts/deeper/points.txt", "0 0\n10 0\n10 10\n0 10\n")
    done = command("search", "square.wkt", "--in", "parts")
    assert "parts/deeper/points.txt" in done.stdout
    assert "warning: parts/README.txt" in done.stderr
    command.write("parts/cut.wkt", "POLYGON ((")
    done = command("search", "square.wkt", "--in", "parts", status=2)
    assert "parts/deeper/points.txt" in done.stdout
    assert "error: parts/cut.wkt" in done.stderr


def test_extract_reports_and_writes_one_shape(command):
    result = command.json("extract", "bracket-a.png", "--output", "seen.geojson")
    drawn = command.json("extract", "bracket.wkt")
    assert (result["parts"], result["holes"]) == (1, drawn["holes"])
    assert result["area"] == pytest.approx(drawn["area"], rel=0.002)
    assert result["foreground"] in ("dark", "light")
    assert command.json("extract", "seen.geojson")["geometry"] == result["geometry"]
    assert command.json("extract", "bracket.wkt", "--hull")["holes"] == 0
    simple = command.json("extract", "bracket-a.png", "--simplify", "0.5")
    assert simple["vertices"] < result["vertices"] / 3


def test_repeated_guesses_choose_the_turns_of_symmetric_parts(command):
    command.write(
        "two.wkt", "MULTIPOLYGON (((0 0, 10 0, 10 10, 0 10)), ((50 0, 60 0, 60 10, 50 10)))"
    )
    found = command.json(
        "find", "square.wkt", "two.wkt", "--guess", "80,5,5", "--guess", "-100,55,5"
    )
    assert sorted(round(match["angle_deg"]) for match in found["matches"]) == [-90, 90]

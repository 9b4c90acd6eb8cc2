"""Bad input gets status 2, a message that names the cause, and no result."""

import os
import resource

import pytest

OUTLINES = "square.wkt shifted.csv"
PICTURES = "bracket-a.png bracket-b.png"


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("", "subcommand"),
        ("align a b", "align"),
        ("match square.wkt", "FIXED"),
        (f"match {OUTLINES} third.wkt", "third.wkt"),
        (f"match {OUTLINES} --colour", "--colour"),
        (f"match {OUTLINES} --metric best", "rms|cmmr|hausdorff"),
        (f"match {OUTLINES} --pick 1", "X,Y"),
        (f"match {OUTLINES} --pick 1,2,", "X,Y"),
        (f"match {OUTLINES} --tolerance nan", "--tolerance"),
        (f"match {OUTLINES} --tolerance 0,5", "--tolerance"),
        (f"match {OUTLINES} --tolerance 1 --tolerance 2", "--tolerance is given more than once"),
        ("extract camera-a.png --threshold 0.5", "from 30 to 213"),
        (f"match {OUTLINES} --threads -1", "--threads"),
        (f"match {OUTLINES} --output --json", "--output"),
        (f"match {OUTLINES} -v -q", "--quiet"),
        (f"match {PICTURES} --roi 0,0,10.5,10", "whole numbers"),
        (f"distance {OUTLINES} --tolerance -1", "--tolerance"),
        # The libraries' own refusals speak of flags.
        (f"match {OUTLINES} --time-limit 1", "--time-limit"),
        (f"match {OUTLINES} --motion line", "--direction"),
        (f"match {PICTURES} --min-area -1", "--min-area"),
        # Flags with nothing to apply to.
        (f"match {OUTLINES} --pixel-size 2", "--pixel-size"),
        (f"match {PICTURES} --flip-y", "--flip-y"),
        ("match square.wkt bracket-a.png --first-no-holes", "--first-no-holes"),
        ("match bracket-a.png square.wkt --pixel-size 2 --first-pixel-size 3", "--pixel-size"),
        ("distance square.wkt square.wkt --points-as chain", "--points-as"),
        ("find square.wkt shifted.csv --second-threshold 9", "--second-threshold"),
        ("search square.wkt --in gallery --no-holes", "--no-holes"),
        ("extract square.wkt --simplify 1", "--simplify"),
        ("extract bracket-a.png --first-no-holes", "--first-no-holes"),
        # Files.
        ("match missing.png square.wkt", "missing.png"),
        ("match square.wkt blank.pgm", "blank.pgm"),
        ("match square.wkt broken.wkt", "broken.wkt"),
        ("match square.wkt gallery", "gallery"),
        ("match - -", "standard input"),
        ("search square.wkt", "--in"),
        (f"find square.wkt {OUTLINES} --overlay out.png", "--overlay"),
        (f"search {OUTLINES} --in gallery --overlay out.png", "--overlay"),
        (f"match {OUTLINES} --overlay out.jpg", ".png or .svg"),
        (f"match {OUTLINES} --overlay missing/out.png", "missing/out.png"),
        (f"match {OUTLINES} --output out.dwg", "out.dwg"),
        (f"match {OUTLINES} --output out.svg --overlay ./out.svg", "one file"),
        (f"match {PICTURES} --output out.csv", "out.csv"),
        ("bench --plot out.png", ".svg"),
    ],
)
def test_refusal_names_the_cause_and_writes_nothing(command, line, named):
    before = set(command.folder.iterdir())
    assert named in command.refusal(*line.split())
    assert set(command.folder.iterdir()) == before


@pytest.mark.parametrize("name", ["square.wkt", "./square.wkt", "soft.wkt", "hard.wkt"])
def test_an_input_is_never_written_over(command, name):
    square = command.folder / "square.wkt"
    content = square.read_text()
    os.symlink(square, command.folder / "soft.wkt")
    os.link(square, command.folder / "hard.wkt")
    assert "over an input" in command.refusal("match", *OUTLINES.split(), "--output", name)
    with square.open() as redirected:
        assert "over an input" in command.refusal(
            "extract", "-", "--output", name, stdin=redirected
        )
    assert square.read_text() == content


def test_a_write_that_fails_keeps_the_old_file(command):
    command.write("out/fit.png", "old")
    message = command.refusal(
        *f"match {OUTLINES} --overlay out/fit.png".split(),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
    )
    assert "out/fit.png" in message
    assert [file.read_text() for file in (command.folder / "out").iterdir()] == ["old"]


def test_a_result_that_cannot_be_printed_is_an_error(command):
    words = f"distance {OUTLINES}".split()
    with open("/dev/full", "w") as full:
        assert "standard output" in command.refusal(*words, stdout=full)
    assert "standard output" in command.refusal(*words, preexec_fn=lambda: os.close(1))

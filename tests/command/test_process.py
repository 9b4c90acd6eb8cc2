"""The command as a process: pipes, signals, terminals, and odd names."""

import json
import os
import pty
import select
import signal
import subprocess

import numpy as np
import pytest

from support import star


@pytest.fixture
def endless(command):
    """A certified search that would run far longer than any test."""
    for seed in (1, 2):
        np.savetxt(command.folder / f"star-{seed}.txt", star(seed))
    return ["match", "star-1.txt", "star-2.txt", "--search", "certified", "--gap", "1e-9"]


def read_until(descriptor, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([descriptor], [], [], 60)[0], seen
        chunk = os.read(descriptor, 4096)
        assert chunk, seen
        seen += chunk
    return seen


def test_a_terminal_shows_progress_and_ctrl_c_gives_the_best_so_far(command, endless):
    screen, terminal = pty.openpty()
    with command.start(
        *endless,
        "--json",
        "--time-limit",
        "60",
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        read_until(screen, b"% best ")
        process.send_signal(signal.SIGINT)
        result = json.loads(process.stdout.read())
    os.close(screen)
    assert (process.returncode, result["stop"], result["certified"]) == (0, "cancelled", False)
    assert 0 <= result["lower_bound"] < result["value"]


def test_a_search_out_of_time_says_so_and_shows_a_pipe_no_progress(command, endless):
    done = command(*endless, "--time-limit", "0.4")
    assert "not certified" in done.stdout
    assert "at its time limit" in done.stdout
    assert done.stderr == ""


def test_each_line_of_a_batch_comes_when_it_is_ready(command):
    words = ["find", "square.wkt", "shifted.csv", "-", "--json"]
    with command.start(*words, stdin=subprocess.PIPE) as process:
        assert json.loads(read_until(process.stdout.fileno(), b"\n"))["scene"] == "shifted.csv"
        rest, _ = process.communicate(b"0,0\n10,0\n10,10\n0,10\n")
    assert json.loads(rest)["scene"] == "-"


def test_a_reader_that_leaves_ends_the_run_quietly(command):
    reading, writing = os.pipe()
    os.close(reading)
    done = command("extract", "square.wkt", stdout=writing, status=-signal.SIGPIPE)
    os.close(writing)
    assert done.stderr == ""


def test_any_file_name_gives_valid_json_and_harmless_text(command):
    name = b'caf\xe9 \xed\xa0\x80"\\\n\x1b[2J \xe2\x82\xac.wkt'
    (command.folder / os.fsdecode(name)).symlink_to("square.wkt")
    assert command.json("find", "square.wkt", name)["scene"] == name.decode(errors="replace")
    assert "\x1b" not in command("find", "square.wkt", name).stdout
    assert "\x1b" not in command.refusal("extract", name + b".missing")


def test_logs_go_to_standard_error_by_verbosity(command):
    cut = ["extract", "bracket-a.png", "--roi", "0,0,300,512", "--json"]
    assert "warning: bracket-a.png" in command(*cut).stderr
    assert command("-q", *cut).stderr == ""
    assert "extracted in" in command(*cut, "-v").stderr

"""The help, the man page, the completions and docs/usage.md tell of the flags that there are."""

import re
import shlex
import subprocess

import pytest

from support import ROOT

SUBCOMMANDS = [
    "match",
    "distance",
    "find",
    "teach",
    "inspect",
    "search",
    "extract",
    "calibrate",
    "bench",
]


def listed_flags(command, subcommand):
    text = command(subcommand, "--help").stdout
    return set(re.findall(r"^  (?:-\w, )?(--[a-z-]+)(?= [A-Z ]| \w+\||$)", text, re.MULTILINE))


def completions(command, *words):
    script = command("--generate", "bash").stdout
    call = (
        f"COMP_WORDS=(contourmatch {shlex.join(words)}); COMP_CWORD={len(words)}\n"
        '_contourmatch contourmatch "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"'
    )
    return subprocess.check_output(["bash", "-c", script + call], text=True).split()


@pytest.mark.parametrize("subcommand", SUBCOMMANDS)
def test_every_flag_is_in_every_manual(command, subcommand):
    flags = listed_flags(command, subcommand)
    assert {"--json", "--quiet"} < flags
    texts = {
        "man": command("--generate", "man").stdout.replace("\\-", "-"),
        "zsh": command("--generate", "zsh").stdout,
        "fish": command("--generate", "fish").stdout.replace(" -l ", " --"),
        "bash": " ".join(completions(command, subcommand, "--")),
        "usage": "".join(
            (ROOT / "docs" / page).read_text() for page in ("usage.md", "inspection.md")
        ),
    }
    for name, text in texts.items():
        assert flags <= set(re.findall(r"--[a-z-]+", text)), name


def test_bash_completes_subcommands_flags_and_choices(command):
    assert completions(command, "") == SUBCOMMANDS
    assert completions(command, "match", "a.png", "--first-p") == [
        "--first-pixel-size",
        "--first-points-as",
    ]
    assert completions(command, "-v", "distance", "--metric", "mi") == ["min", "min-vertex"]
    assert completions(command, "match", "--overlay", "") == []


def test_the_man_page_typesets_without_a_warning(command):
    page = command("--generate", "man").stdout
    done = subprocess.run(
        ["groff", "-man", "-ww", "-Tascii"], input=page, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_the_version_is_the_projects(command):
    (version,) = re.findall(r"^  VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(), re.M)
    assert command("--version").stdout == f"contourmatch {version}\n"
    assert command("match", "--version").stdout == f"contourmatch {version}\n"


@pytest.mark.parametrize("subcommand", SUBCOMMANDS[:-1])
def test_the_examples_in_the_help_run(command, subcommand):
    stand_ins = {
        "a.png": "bracket-a.png",
        "b.png": "bracket-b.png",
        "part.png": "bracket-a.png",
        "heap.png": "scene.png",
        "frames/*.png": "scene.png",
        "drawing.wkt": "bracket-mm.wkt",
        "a.wkt": "bracket.wkt",
        "b.wkt": "bracket-moved.csv",
        "catalogue": "gallery",
        "kit/": "kit",
        "tray.png": "tray.png",
        "boards/*.png": "boards/1.png",
        "touched.csv": "touched.csv",
        "tool.jpg": "tool.jpg",
        "table.png": "boards/1.png",
        "part.dxf": "bracket.dxf",
        "lot/*.png": "lot/1.png",
        "cell.yaml": "lot.yaml",
        "good.png": "bracket-a.png",
        "made.png": "bracket-b.png",
        "lens.yaml": ROOT / "tests/matching/camera-1.yaml",
    }
    examples = re.findall(r"^  contourmatch (.*)", command(subcommand, "--help").stdout, re.M)
    assert examples
    for example in examples:
        command(*(stand_ins.get(word, word) for word in example.split()))

"""Runs the examples of README.md and docs/, a page at a time, in a folder that has datasets/.

- In an `sh` block, each command that starts with `contourmatch`, or pipes into it, must exit with
  status 0, or with the N of a closing comment `# exits N`.
  One written after `$ ` must print the lines that follow it.
- A page's `python` blocks run in order, as one program.
- A `cpp` block with `#include` and `main` is built and run. Any other must be an excerpt of a file
  in examples/ or of a public header; a line `// ...` stands for lines left out.
- A comment after a `print` or a `std::cout` is the line that it prints; `...` stands for any text.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import BUILD, DATASETS, ROOT

PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
RUNS_THE_COMMAND = re.compile(r"(^|\| *)(build/bin/)?contourmatch ")
PROGRAM = re.compile(r"#include.*int main\(", re.DOTALL)
ENVIRONMENT = os.environ | {
    "PATH": f"{BUILD / 'bin'}{os.pathsep}{os.environ['PATH']}",
    "PYTHONPATH": str(BUILD / "python"),
}


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    return [line for text in lines if RUNS_THE_COMMAND.search(line := text.removeprefix("$ "))]


@pytest.fixture
def run(tmp_path):
    shutil.copytree(DATASETS, tmp_path / "datasets")
    (tmp_path / "docs").mkdir()
    (tmp_path / "build").mkdir()
    (tmp_path / "build" / "bin").symlink_to(BUILD / "bin")

    def run_there(*words, status=0):
        done = subprocess.run(
            words, cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True, timeout=120
        )
        assert done.returncode == status, f"{words[-1]}\n{done.stdout}{done.stderr}"
        return done.stdout

    return run_there


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p)], ids=lambda page: page.name)
def test_commands(page, run):
    for command in commands(page):
        stated = re.search(r"#.*\bexits (\d)", command)
        printed = run(
            "bash", "-o", "pipefail", "-c", command, status=int(stated[1]) if stated else 0
        )
        shown = re.search(
            rf"^\$ {re.escape(command)}\n(.*?)^(\$ |```)", page.read_text(), re.S | re.M
        )
        assert not shown or printed == shown[1]


def assert_prints_its_comments(code, printed):
    for stated in re.findall(r"^ *(?:print\(|std::cout).*  (?:#|//) (.*)$", code, re.MULTILINE):
        pattern = ".*".join(map(re.escape, stated.split("...")))
        line = re.search(f"^{pattern}$", printed, re.MULTILINE)
        assert line, f"{stated} is not in:\n{printed}"
        printed = printed[line.end() :]


@pytest.mark.parametrize("page", pages_with("python"))
def test_python(page, run, tmp_path):
    program = tmp_path / "example.py"
    program.write_text("\n".join(blocks(page, "python")))
    assert_prints_its_comments(program.read_text(), run(sys.executable, str(program)))


def squeezed(code):
    return "\n".join(line.strip() for line in code.splitlines() if line.strip())


def is_excerpt(code, file: Path):
    pieces = re.split(r"^ *// \.\.\.$", code, flags=re.MULTILINE)
    pattern = ".*".join(re.escape(squeezed(piece)) for piece in pieces)
    return re.search(pattern, squeezed(file.read_text()), re.DOTALL)


@pytest.mark.parametrize("page", pages_with("cpp"))
def test_cpp(page, run):
    compiled = [*ROOT.glob("examples/*.?pp"), *ROOT.glob("lib*/include/*/*.hpp")]
    programs = 0
    for code in blocks(page, "cpp"):
        programs += bool(PROGRAM.search(code))
        if not any(is_excerpt(code, file) for file in compiled):
            assert PROGRAM.search(code), f"neither a program nor an excerpt of one:\n{code}"
            assert_prints_its_comments(
                code, run(str(BUILD / "bin" / f"doc_{page.stem}_{programs}"))
            )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!\w+:|#)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []

"""Runs clang-tidy on every source of the project: tidy.py BUILD_FOLDER [PATH_PREFIX...].

Most of clang-tidy's time goes into the system's headers, again for each file. So files that are
compiled alike are checked in batches, as one file that includes them. A batch that does not compile
that way is halved, down to single files, so a finding never comes from the batching.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LARGEST_BATCH = 16  # Past this the headers are a small share, and the cores end less evenly.
PRIVATE_BLOCK = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
DECLARED_NAME = re.compile(
    r"^(?!template|namespace|TEST_CASE)[\w\[].*?(\w+)(?:\(| =| ?\{| :)", re.MULTILINE
)
# Warnings are the build's job, and Highway's code is the same for each of its targets.
EXTRA_FLAGS = ["-w", "-DHWY_COMPILE_ONLY_STATIC"]

Flags = tuple[str, ...]


def sources_by_flags(build: Path, prefixes: list[str]) -> dict[Flags, list[Path]]:
    groups = defaultdict(list)
    not_ours = ROOT / ".venv", build.resolve()
    entries = json.loads((build / "compile_commands.json").read_text())
    for name, command in {entry["file"]: entry["command"] for entry in entries[::-1]}.items():
        file = Path(name).resolve()
        is_ours = file.is_relative_to(ROOT) and not any(map(file.is_relative_to, not_ours))
        if is_ours and str(file.relative_to(ROOT)).startswith(tuple(prefixes or [""])):
            words = [word for word in shlex.split(command) if not word.startswith("-O")]
            groups[tuple(words[1 : words.index("-o")])].append(file)
    return groups


def batches(files: list[Path]) -> list[list[Path]]:
    """Keeps apart the files that have a private name in common, or a `main` each."""
    made: list[tuple[list[Path], set[str]]] = []
    alone = []
    for file in files:
        text = file.read_text()
        if "foreach_target.h" in text:  # Highway includes such a file again for each target.
            alone.append([file])
            continue
        names = set(DECLARED_NAME.findall("".join(PRIVATE_BLOCK.findall(text))))
        names |= set(re.findall(r"^int (main)\(", text, re.MULTILINE))
        fitting = (b for b in made if len(b[0]) < LARGEST_BATCH and names.isdisjoint(b[1]))
        if (batch := next(fitting, None)) is None:
            made.append(batch := ([], set()))
        batch[0].append(file)
        batch[1].update(names)
    return [members for members, _ in made] + alone


def findings(files: list[Path], flags: Flags) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.writelines(f'#include "{file}"  // NOLINT\n' for file in files)
        joined.flush()
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}"]
        command += [joined.name if len(files) > 1 else str(files[0]), "--", *flags, *EXTRA_FLAGS]
        done = subprocess.run(command, capture_output=True, text=True)
    if len(files) > 1 and "clang-diagnostic-error" in done.stdout:
        half = len(files) // 2
        return findings(files[:half], flags) + findings(files[half:], flags)
    return "" if done.returncode == 0 else done.stdout + done.stderr or f"{files}: crashed\n"


def main() -> int:
    groups = sources_by_flags(Path(sys.argv[1]), sys.argv[2:])
    jobs = [(batch, flags) for flags, files in groups.items() for batch in batches(files)]
    jobs.sort(key=lambda job: -len(job[0]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        report = "".join(pool.map(lambda job: findings(*job), jobs))
    print(f"{report}clang-tidy: {sum(map(len, groups.values()))} files in {len(jobs)} batches")
    return 1 if report or not jobs else 0


if __name__ == "__main__":
    sys.exit(main())

"""One job, run through the command, Python or C++. Each gives its reports as the command's JSON."""

import dataclasses
import json
import subprocess
import warnings

import numpy as np

import contourmatch as cm
from parity import inputs
from support import BUILD, PROGRAM

_FILE_OPTIONS = ("calibration", "network", "lens", "datum", "points")


class Job:
    """`words` are a subcommand and its files, which `write` generates in the current folder."""

    def __init__(self, words, **options):
        self.name, *self.files = words.split()
        self.options = options

    def write(self, folder):
        named = [self.options[key] for key in _FILE_OPTIONS if key in self.options]
        for name in {*self.files, *named}:
            inputs.write(folder, name)


def _word(key, value):
    if isinstance(value, tuple):
        return ("x" if key == "board" else ",").join(map(str, value))
    return str(value)


def _printed(*words):
    done = subprocess.run(words, capture_output=True, text=True, timeout=120)
    assert done.returncode in (0, 1), done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def by_command(job):
    flags = ["--output=camera.yaml"] if job.name == "calibrate" else []
    for key, value in job.options.items():
        flags.append(
            "--" + key.replace("_", "-") + ("" if value is True else f"={_word(key, value)}")
        )
    files = [job.files[0], "--in", job.files[1]] if job.name == "search" else job.files
    return _printed(PROGRAM, job.name, *files, *flags, "--json")


def by_cpp(job):
    pairs = [word for key, value in job.options.items() for word in (key, _word(key, value))]
    return _printed(BUILD / "bin" / "parity_driver", job.name, *job.files, *pairs)


def _fields(result):
    return json.loads(json.dumps(dataclasses.asdict(result), default=np.ndarray.tolist))


def by_python(job):
    """The codes that were issued must be those of the results."""
    files = [job.files] if job.name == "calibrate" else job.files
    always = {"explain_miss": True} if job.name == "find" else {}  # The command always does.
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = getattr(cm, job.name)(*files, **job.options, **always)
    issued = [warning.message.code for warning in caught]
    if isinstance(result, dict):
        return [
            {
                "label": label,
                **(_fields(one) if one is not None else {"value": None, "warning_codes": issued}),
            }
            for label, one in result.items()
        ]
    if isinstance(result, cm.Model):
        return [{"warning_codes": issued}]
    assert list(result.warning_codes) == issued
    assert list(result.warnings) == [str(warning.message) for warning in caught]
    if isinstance(result, list):
        key = "matches" if job.name == "find" else "results"
        return [
            {key: [_fields(item) for item in result], "stop": result.stop, "warning_codes": issued}
        ]
    return [{"warning_codes": issued} if isinstance(result, cm.Shape) else _fields(result)]

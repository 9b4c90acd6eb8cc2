import json
import subprocess

import pytest

from support import DATASETS, PROGRAM


class Command:
    """Runs the built program in a scratch folder that has links to the samples."""

    def __init__(self, folder):
        self.folder = folder

    def start(self, *words, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        return subprocess.Popen([PROGRAM, *words], cwd=self.folder, **options)

    def __call__(self, *words, status=0, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        done = subprocess.run(
            [PROGRAM, *words], cwd=self.folder, encoding="utf-8", timeout=120, **options
        )
        assert done.returncode == status, done.stderr
        return done

    def json(self, *words, **options):
        (line,) = self(*words, "--json", **options).stdout.splitlines()
        return json.loads(line)

    def refusal(self, *words, **options):
        """The message of a run that must fail, and print no result."""
        done = self(*words, status=2, **options)
        assert not done.stdout
        assert done.stderr.startswith("contourmatch: error: ")
        return done.stderr

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)


@pytest.fixture
def command(tmp_path):
    for sample in DATASETS.iterdir():
        (tmp_path / sample.name).symlink_to(sample)
    command = Command(tmp_path)
    command.write("square.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))")
    command.write("shifted.csv", "x,y\n3,4\n13,4\n13,14\n3,14\n")
    command.write("blank.pgm", "P2 8 8 255\n" + "200 " * 64)
    command.write("broken.wkt", "POLYGON ((0 0, 1")
    return command

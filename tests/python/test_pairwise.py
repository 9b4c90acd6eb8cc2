import os
import signal

import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import contourmatch as cm
from support import BUILD, DATASETS, star

SHAPES = [star(seed, count=12) for seed in range(14)]


def test_each_cell_is_the_aligned_distance():
    gallery = cm.Gallery(DATASETS / "gallery")
    values = cm.pairwise(SHAPES[:3], gallery, mirror=True, block_size=3)
    assert values.shape == (3, len(gallery))
    for row, query in zip(values, SHAPES, strict=False):
        hits = cm.search(query, gallery, top=len(gallery), mirror=True)
        assert {hit.index: hit.value for hit in hits} == dict(enumerate(row))


def test_blocks_and_threads_change_nothing():
    values = cm.pairwise(SHAPES)
    assert np.diag(values).max() < 1e-6 < values[0, 1]
    assert (cm.pairwise(SHAPES, SHAPES, block_size=4, threads=1) == values).all()
    assert cm.pairwise([], SHAPES).shape == (0, len(SHAPES))


def death_midway(mark):
    """Kills the first worker that finishes a third block, with the results that it holds."""

    class Plugin(WorkerPlugin):  # Local, so that it travels by value.
        blocks = 0

        def transition(self, key, start, finish, **_):
            if start == "executing" and "block" in str(key):
                self.blocks += 1
                if self.blocks == 3 and not mark.exists():
                    mark.touch()
                    os.kill(os.getpid(), signal.SIGKILL)

    return Plugin()


@pytest.fixture
def client(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(BUILD / "python"))
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            local_directory=tmp_path,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_a_cluster_gives_the_same_numbers_even_when_a_worker_dies(client, tmp_path):
    local = cm.pairwise(SHAPES, motion="similarity")
    assert (cm.pairwise(SHAPES, client=client, motion="similarity", block_size=5) == local).all()
    with pytest.raises(cm.OptionError, match="motion"):
        cm.pairwise(SHAPES, client=client, motion="spin")

    client.register_plugin(death_midway(tmp_path / "died"))
    assert (cm.pairwise(SHAPES, SHAPES, client, motion="similarity", block_size=3) == local).all()
    assert (tmp_path / "died").exists()

import io
import struct

import cv2
import numpy as np
import pytest

import contourmatch as cm


def mask(*boxes):
    pixels = np.zeros((80, 80), np.uint8)
    for label, x, y, side in boxes:
        pixels[y : y + side, x : x + side] = label
    return pixels


def test_a_missed_lesion_is_warned_of_and_counts_with_mask():
    truth, found = mask((1, 10, 10, 20), (1, 60, 10, 2)), mask((1, 10, 10, 20))
    with pytest.warns(cm.InputWarning, match="`mask`"):
        assert cm.distance(truth, found).value == 0
    assert cm.distance(truth, found, mask=True).value == pytest.approx(32, abs=0.3)


def test_labels_are_compared_one_by_one():
    truth = mask((1, 10, 10, 20), (2, 30, 10, 20), (7, 10, 50, 9))
    swapped = mask((2, 10, 10, 20), (1, 30, 10, 20))
    with pytest.warns(cm.InputWarning, match="`label`"):
        cm.distance(truth, swapped, mask=True)
    with pytest.warns(cm.InputWarning, match="label 7 is missing"):
        by_label = cm.distance(truth, swapped, each_label=True)
    assert {label: result and result.value for label, result in by_label.items()} == {
        1: 20,
        2: 20,
        7: None,
    }


def test_all_parts_keeps_the_faintest_label():
    cells = mask(*[(1 + 7 * i, 4 + 12 * (i % 6), 4 + 12 * (i // 6), 8) for i in range(36)])
    assert len(cm.extract(cells, all_parts=True).polygons) == 36


def tiff(path, pixels, photometric, pages=1, **more):
    """Uncompressed and little-endian. `more` maps a tag, as t338, to its shorts."""
    height, width, bands = pixels.shape
    file = io.BytesIO(b"II*\0" + struct.pack("<I", 8 + pixels.nbytes) + pixels.tobytes())
    file.seek(0, io.SEEK_END)
    tags = {
        256: [width],
        257: [height],
        258: [8 * pixels.itemsize],
        262: [photometric],
        273: [8],
        277: [bands],
        279: [pixels.nbytes],
    }
    tags |= {int(name[1:]): values for name, values in more.items()}
    for page in range(pages):
        end = file.tell() + 6 + 12 * len(tags)
        file.write(struct.pack("<H", len(tags)))
        for tag, values in sorted(tags.items()):
            file.write(
                struct.pack("<HHII", tag, 3, len(values), values[0] if len(values) == 1 else end)
            )
        file.write(struct.pack("<I", end if page + 1 < pages else 0))
    for values in tags.values():
        file.write(np.array(values, "<u2").tobytes() if len(values) > 1 else b"")
    path.write_bytes(file.getvalue())
    return path


def test_tiff_bands_inks_palettes_and_pages(tmp_path):
    square, other = mask((255, 10, 10, 20)), mask((255, 40, 40, 30))
    bands = np.dstack([square, square, square, other])
    assert cm.extract(tiff(tmp_path / "alpha.tif", bands, 2, t338=[2])).area == pytest.approx(900)
    with pytest.warns(cm.InputWarning, match="3 of its 4 bands"):
        assert cm.extract(
            tiff(tmp_path / "infrared.tif", bands, 2, t338=[0])
        ).area == pytest.approx(400)
    inks = np.dstack([0 * square] * 3 + [square]).astype("<u2") * 257
    assert cm.extract(tiff(tmp_path / "inks.tif", inks, 5)).area == pytest.approx(400)
    indices = (square[..., None] > 0).astype("<u2") * 300
    palette = tiff(
        tmp_path / "palette.tif", indices, 3, t320=[*range(0, 60200, 200), *[0] * 65235] * 3
    )
    assert cm.extract(palette, label=300).area == cm.extract(palette).area == pytest.approx(400)
    with pytest.warns(cm.InputWarning, match="first page"):
        cm.extract(tiff(tmp_path / "stack.tif", square[..., None], 1, pages=2))
    cv2.imwrite(str(tmp_path / "undeclared.tif"), bands)
    assert cm.extract(tmp_path / "undeclared.tif").foreground == "alpha"


@pytest.mark.parametrize("scale", [1, 1.4])
def test_partial_lays_stars_on_stars(scale):
    random = np.random.default_rng(1)
    stars = random.uniform(0, 1000, (160, 2))
    turn = scale * np.array([[0.6, -0.8], [0.8, 0.6]])
    seen = stars[50:] @ turn.T + (30, -70) + random.normal(0, 0.3, (110, 2))
    motion = "rigid" if scale == 1 else "similarity"
    fit = cm.match(stars[:120], seen, points_as="points", partial=True, motion=motion)
    assert fit.translation == pytest.approx((30, -70), abs=0.4)
    assert fit.coverage == pytest.approx(70 / 120, abs=0.03)
    assert fit.rms < 0.6


def test_a_partial_search_finds_the_shape_that_holds_a_piece():
    angles = np.linspace(0, 2 * np.pi, 300, endpoint=False)
    waves = np.random.default_rng(2).normal(0, 4, (8, 6)) @ np.sin(
        np.outer(range(2, 8), angles) + 1
    )
    shapes = [(100 + wave)[:, None] * np.c_[np.cos(angles), np.sin(angles)] for wave in waves]
    piece = cm.Shape(chains=[shapes[5][40:140] @ [[0, 1], [-1, 0]]])
    best, second = cm.search(piece, shapes, partial=True, top=2)
    assert best.index == 5
    assert best.value < 0.01 < second.value

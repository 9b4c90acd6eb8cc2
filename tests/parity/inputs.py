"""Small and awkward inputs, each written to the file that its function is named for."""

import struct
import zlib

import cv2
import numpy as np

from parity import camera_inputs
from priors import tiny_network
from support import DATASETS

ELL = np.array([(0, 0), (60, 0), (60, 15), (20, 15), (20, 40), (0, 40)], float)
CLAW = np.array(
    [(0, 0), (22, 9), (45, -4), (60, 15), (38, 20), (44, 38), (20, 27), (3, 40), (9, 19)], float
)
TAG = np.array([(0, 0), (130, 0), (130, 50), (100, 80), (0, 80)], float)


def write(folder, name):
    """Writes `name`, such as "ell.csv", from the function `ell_csv`, or links a sample."""
    path = folder / name
    if (DATASETS / name).exists():
        path.symlink_to(DATASETS / name)
        return
    content = (globals() | vars(camera_inputs))[name.replace(".", "_").replace("-", "_")]()
    if isinstance(content, list):
        path.mkdir()
        for member in content:
            write(path, member)
    elif isinstance(content, str | bytes):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    elif path.suffix == ".csv":
        np.savetxt(path, content, delimiter=",")
    else:
        assert cv2.imwrite(str(path), content)


def _picture(size, *rings, ground=220, part=40):
    """Drawn four times as large and reduced, so that the edges are as a camera's."""
    large = np.full((4 * size[1], 4 * size[0]), ground, np.uint8)
    for ring in rings:
        cv2.fillPoly(large, [np.round(4 * ring).astype(np.int32)], part)
    return cv2.resize(large, size, interpolation=cv2.INTER_AREA)


def _placed(ring, degrees, x, y):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return ring @ [[cos, sin], [-sin, cos]] + (x, y)


def _arc(radius, degrees=360, count=60):
    angles = np.radians(np.linspace(0, degrees, count, endpoint=False))
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def _box(x, y, width, height):
    return np.array([(0, 0), (width, 0), (width, height), (0, height)]) + np.array([x, y])


def _mask(*squares):
    pixels = np.zeros((80, 80), np.uint8)
    for label, x, y, side in squares:
        pixels[y : y + side, x : x + side] = label
    return pixels


def _svg(*elements):
    return f'<svg xmlns="http://www.w3.org/2000/svg">{"".join(elements)}</svg>'


def _with_palette(indices):
    """A PNG in which index 1 is red and index 2 is green."""

    def chunk(kind, data):
        checksum = zlib.crc32(kind + data)
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", checksum)

    return b"\x89PNG\r\n\x1a\n" + b"".join(
        [
            chunk(b"IHDR", struct.pack(">IIBBBBB", *indices.shape[::-1], 8, 3, 0, 0, 0)),
            chunk(b"PLTE", bytes([0, 0, 0, 200, 0, 0, 0, 200, 0])),
            chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row.tobytes() for row in indices))),
            chunk(b"IEND", b""),
        ]
    )


def _tiff(pixels, pages=1):
    """Uncompressed. Of four bands, the last is declared to be no alpha."""
    height, width, bands = pixels.shape
    tags = {256: width, 257: height, 258: 8, 262: 1 if bands == 1 else 2, 273: 8, 277: bands}
    tags |= {279: pixels.nbytes} | ({338: 0} if bands == 4 else {})
    entries = b"".join(struct.pack("<HHII", tag, 3, 1, value) for tag, value in tags.items())
    file = b"II*\0" + struct.pack("<I", 8 + pixels.nbytes) + pixels.tobytes()
    for page in range(pages):
        file += struct.pack("<H", len(tags)) + entries
        file += struct.pack("<I", len(file) + 4 if page + 1 < pages else 0)
    return file


def ell_csv():
    return ELL


def larger_ell_csv():
    return 1.2 * ELL


def disc_csv():
    return _arc(32)


def large_disc_csv():
    return _arc(200)


def half_ring_csv():
    return _arc(25, degrees=180)


def jumps_csv():
    return np.vstack([_arc(25, degrees=90), _arc(25, degrees=90) + np.array([-60, 30])])


def scatter_csv():
    return np.random.default_rng(1).uniform(0, 100, (520, 2))


def moved_scatter_csv():
    return _placed(scatter_csv(), 30, 200, 50)


def few_scattered_csv():
    return scatter_csv()[:60]


def plot_wkt():
    return "SRID=4326;POLYGON ((8 47, 8.1 47, 8.1 47.1, 8 47))"


def _dxf(ring):
    """It is in millimetres, and its y points up."""
    vertices = "".join(f"10\n{x}\n20\n{-y}\n" for x, y in ring)
    return (
        "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"
        f"0\nLWPOLYLINE\n8\n0\n90\n{len(ring)}\n70\n1\n{vertices}0\nENDSEC\n0\nEOF\n"
    )


def claw_dxf():
    return _dxf(CLAW)


def ell_dxf():
    return _dxf(ELL)


def large_ell_png():
    return _picture((280, 240), _placed(3 * ELL, 20, 70, 30))


def views_svg():
    return _svg('<circle r="10"/>', '<circle cx="40" r="10"/>')


def open_svg():
    return _svg('<path fill="none" stroke="black" d="M0 0 L20 0 L20 10"/>')


def bitmap_svg():
    return _svg('<circle r="10"/>', '<image width="5" height="5"/>')


def ell_png():
    return _picture((160, 120), _placed(ELL, 20, 50, 30))


def large_claw_png():
    """It has three pixels to the millimetre."""
    return _picture((280, 240), _placed(3 * CLAW, 20, 70, 30))


def two_ells_png():
    return _picture((200, 120), _placed(ELL, 0, 20, 30), _placed(0.9 * ELL, 0, 110, 30))


def cut_off_png():
    return _picture((160, 120), _placed(ELL, 0, -10, 30))


def blank_png():
    return _picture((320, 240))


def specks_png():
    picture = ell_png()
    random = np.random.default_rng(2)
    is_speck = random.random(picture.shape) < 0.2
    return np.where(is_speck, random.choice([0, 255], picture.shape), picture).astype(np.uint8)


def framed_png():
    picture = _picture((320, 240), _placed(2 * ELL, 20, 100, 60), ground=240, part=20)
    return cv2.rectangle(picture, (0, 0), (319, 239), 0, 5)


def sheet_png():
    sheet = _picture((260, 200), _box(10, 10, 240, 180), ground=0, part=255) / 255
    return (sheet * _picture((260, 200), _placed(ELL, 20, 100, 60))).astype(np.uint8)


def carpet_png():
    """A disc and the part lie on a texture, so that either may be what is meant."""
    noise = cv2.GaussianBlur(np.random.default_rng(3).normal(0, 1, (200, 360)), (0, 0), 2)
    rings = _placed(_arc(45), 0, 110, 100), _placed(1.6 * ELL, 50, 260, 45)
    cover = _picture((360, 200), *rings, ground=0, part=255) / 255
    return np.clip((1 - cover) * (130 + 25 * noise / noise.std()) + cover * 50, 0, 255).astype(
        np.uint8
    )


def alone_png():
    return _picture((200, 160), _placed(1.6 * ELL, 0, 50, 45))


def printed_tag_png():
    picture = _picture((170, 120), _placed(TAG, 0, 20, 20), ground=30, part=220)
    for text, y in ("A47K-B", 46), ("X93-E8", 68), ("5R2H", 90):
        cv2.putText(picture, text, (28, y), cv2.FONT_HERSHEY_SIMPLEX, 0.85, 100, 2, cv2.LINE_AA)
    return picture


def blank_tag_png():
    return _picture((300, 240), _placed(TAG, 25, 100, 50), ground=30, part=220)


def labels_png():
    return _mask((1, 10, 10, 20), (2, 50, 50, 20))


def shifted_labels_png():
    return _mask((1, 13, 10, 20), (2, 50, 54, 20))


def one_label_png():
    return _mask((1, 13, 10, 20))


def lesions_png():
    return _mask((1, 10, 10, 20), (1, 60, 10, 2))


def palette_png():
    return _with_palette(labels_png())


def shifted_palette_png():
    return _with_palette(shifted_labels_png())


def pages_tif():
    return _tiff(_mask((255, 10, 10, 20))[..., np.newaxis], pages=2)


def bands_tif():
    return _tiff(np.dstack([_mask((255, 10, 10, 20))] * 4))


def red_onnx():
    return tiny_network()


def notes_txt():
    return "These are the parts of the first batch.\n"


def parts():
    return ["ell.csv", "disc.csv", "notes.txt"]


def doubtful_parts():
    return ["ell.csv", "cut-off.png"]


def bar_csv():
    return _box(0, 0, 200, 12)


def endless_bar_png():
    return _picture((170, 60), _box(-20, 24, 220, 12))


def few_csv():
    return np.random.default_rng(5).uniform(0, 60, (5, 2))


def twins():
    return ["ell.csv", "twin_ell.csv"]


def twin_ell_csv():
    return ELL


def _circles_dxf(second, header=""):
    entities = f"0 SECTION 2 ENTITIES 0 CIRCLE 40 9 0 CIRCLE 40 2 {second} 0 ENDSEC 0 EOF "
    return (header + entities).replace(" ", "\n")


def dashed_dxf():
    return _circles_dxf("6 DASHED")


def sloping_dxf():
    return _circles_dxf("210 1")


def metres_dxf():
    return _circles_dxf("10 1", "0 SECTION 2 HEADER 9 $INSUNITS 70 6 0 ENDSEC ")


def off_page_svg():
    return '<svg viewBox="0 0 10 10"><circle r="3"/></svg>'


def coloured_mask_png():
    return np.pad(np.full((9, 9), 200, np.uint8), 7, constant_values=30)


def keyhole_csv():
    return np.array([(9, 0), (9, 9), (0, 9), (0, 0), (3, 3), (3, 6), (6, 6), (3, 3), (0, 0)])


def half_turn_jpg():
    exif = b"Exif\0\0II*\0" + struct.pack("<IHHHIII", 8, 1, 0x112, 3, 1, 3, 0)
    jpeg = cv2.imencode(".jpg", ell_png())[1].tobytes()
    return jpeg[:2] + b"\xff\xe1" + struct.pack(">H", len(exif) + 2) + exif + jpeg[2:]


def keyed_bar_csv():
    return np.insert(bar_csv(), 1, [(30, 0), (30, -15), (40, -15), (40, 0)], axis=0)


def key_csv():
    return _box(25, -20, 20, 12)

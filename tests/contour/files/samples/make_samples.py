"""Writes the samples beside this file with Pillow, an encoder independent of our decoders.

Each shows the pattern that picture_test.cpp computes, 24 pixels wide and 16 high.
"""

from pathlib import Path

import numpy as np
from PIL import Image


def save(picture: Image.Image, name: str, **options: object) -> None:
    picture.save(Path(__file__).with_name(name), **options)


def orientation(value: int) -> Image.Exif:
    exif = Image.Exif()
    exif[0x0112] = value
    return exif


def main() -> None:
    y, x = np.mgrid[:16, :24] // 8
    level = (10 + 30 * x + 120 * y).astype(np.uint8)
    grey = Image.fromarray(level)
    bits = Image.fromarray(level > 50)
    colour = Image.fromarray(np.dstack([level, 255 - level, level // 2]))
    alpha = Image.fromarray(np.dstack([colour, level]))
    indexed = colour.quantize(6)
    turned = colour.transpose(Image.Transpose.ROTATE_90)

    save(bits, "bits.png")
    save(bits, "bits.bmp")
    save(bits, "bits-fax.tif", compression="group4")
    save(grey, "grey.gif", interlace=True)
    save(grey, "grey.jpg", quality=100, progressive=True)
    save(grey, "grey.bmp")
    save(grey, "grey.png")
    save(Image.fromarray(level.astype(np.uint16) * 16), "deep.tif", compression="tiff_lzw")
    save(Image.fromarray(level.astype(np.float32) / 256), "float.tif", compression="tiff_deflate")
    save(indexed, "colour-palette.png")
    save(indexed, "colour-palette.tif", compression="packbits")
    save(indexed, "colour-animated.gif", save_all=True, append_images=[indexed.rotate(180)])
    save(colour, "colour.bmp")
    save(colour, "colour.ppm")
    save(colour.convert("CMYK"), "colour-inks.tif", compression="tiff_lzw")
    save(colour.convert("CMYK"), "colour-inks.jpg", quality=100)
    save(turned, "colour-turned.jpg", quality=100, subsampling=0, exif=orientation(6))
    save(turned, "colour-turned.png", exif=orientation(6))
    save(turned, "colour-turned.tif", compression="tiff_lzw", tiffinfo={0x0112: 6})
    save(turned, "colour-turned.webp", lossless=True, exif=orientation(6))
    save(alpha, "alpha.png")
    save(alpha, "alpha.tif", compression="tiff_lzw")
    save(alpha, "alpha.webp", lossless=True)


if __name__ == "__main__":
    main()

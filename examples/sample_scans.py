"""Make stand-ins for the scans of a book: numbered page images, each with a text file in place of its OCR.

python sample_scans.py FOLDER PAGES
"""

import argparse
import struct
import sys
import zlib
from pathlib import Path

PAPER, INK = b"\xff", b"\x30"
COLUMNS, ROWS, DOT = 21, 30, 20
# Each digit is five rows of three dots, and each row is one octal digit.
DIGITS = ["75557", "26227", "71747", "71717", "55711", "74717", "74757", "71111", "75757", "75717"]


def draw(number: int) -> list[str]:
    """Return the page as rows of 0 and 1: its number, above some bars that stand for lines of text."""
    heading = ["0".join(f"{int(DIGITS[int(digit)][row]):03b}" for digit in str(number)) for row in range(5)]
    rows = ["", "", "", *heading, "", *["", "1" * 15] * 9]
    return [row.center(COLUMNS, "0")[:COLUMNS] for row in rows + [""] * (ROWS - len(rows))]


def chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))


def page_image(number: int) -> bytes:
    """Return a greyscale PNG."""
    lines = (b"\0" + b"".join((INK if dot == "1" else PAPER) * DOT for dot in row) for row in draw(number))
    header = struct.pack(">IIBBBBB", COLUMNS * DOT, ROWS * DOT, 8, 0, 0, 0, 0)
    pixels = zlib.compress(b"".join(line * DOT for line in lines))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")


def write_scans(folder: Path, pages: int) -> None:
    """Fill a new folder. One that exists is refused, since it may hold real scans."""
    folder.mkdir(parents=True)
    for number in range(1, pages + 1):
        (folder / f"page-{number}.png").write_bytes(page_image(number))
        (folder / f"page-{number}.txt").write_text(f"The text of page {number}.\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("pages", type=int)
    options = parser.parse_args()
    try:
        write_scans(options.folder, options.pages)
    except OSError as error:
        sys.exit(f"{error.filename}: {error.strerror}")


if __name__ == "__main__":
    main()

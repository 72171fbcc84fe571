"""Print the seconds in which one warm process renders the given HTML files to PDF."""

import sys
import time
from pathlib import Path

import weasyprint
from weasyprint.text.fonts import FontConfiguration


def main(paths: list[str]) -> None:
    pages = [Path(path).read_text(encoding="utf-8") for path in paths]
    fonts = FontConfiguration()
    for page in pages[:5]:
        weasyprint.HTML(string=page).write_pdf(font_config=fonts)
    started = time.perf_counter()
    for page in pages:
        weasyprint.HTML(string=page).write_pdf(font_config=fonts)
    print(time.perf_counter() - started)


if __name__ == "__main__":
    main(sys.argv[1:])

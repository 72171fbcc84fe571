"""Print the seconds in which one warm process renders a batch's HTML files to PDF."""

import sys
import time
from pathlib import Path

import weasyprint
from weasyprint.text.fonts import FontConfiguration


def main(folder: Path) -> None:
    pages = [path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.*.html"))]
    fonts = FontConfiguration()
    for page in pages[:10]:
        weasyprint.HTML(string=page).write_pdf(font_config=fonts)
    started = time.perf_counter()
    for page in pages:
        weasyprint.HTML(string=page).write_pdf(font_config=fonts)
    print(time.perf_counter() - started)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

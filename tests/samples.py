"""Files for tests, and ways to run and read the product from outside."""

import subprocess
import sys
from pathlib import Path

import openpyxl
import pdfplumber

ROOT = Path(__file__).resolve().parent.parent
SHIPPED = ROOT / "configs"
CONFIGS = ROOT / "tests" / "plain_homes"
PAPER_FILE = SHIPPED / "paper.yaml"
LANGUAGES = ("en", "hi", "kn", "ta", "te", "sw", "ar", "ur", "ne", "bn", "mr", "es", "fr", "pt")
COMMAND = (sys.executable, "-m", "watertable")

DRUM = """\
name: Drum
demand:
  lambda: 30
  mu: 0.3
prices:
  water: 0.02
  shortage: 1.5
  flush: 0.02
  health: 0.03
  cleaning: 5
max_days: 7
discount: 0.98
tank:
  litres: 200
  height_cm: 88
"""


def in_a_process(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, timeout=300, check=False, **options)


def workbook(name, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)
    return Path(name)


def pdf_text(source):
    """Each page's words."""
    with pdfplumber.open(source) as pdf:
        return [" ".join(page.extract_text(use_text_flow=True).split()) for page in pdf.pages]

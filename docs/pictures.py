"""Draw both sides of the starter scenario's pamphlet, for the README and the docs."""

import io
from pathlib import Path

import pdfplumber

import watertable

HERE = Path(__file__).resolve().parent

scenario = watertable.load_scenario(HERE.parent / "templates" / "scenario.yaml")
with pdfplumber.open(io.BytesIO(watertable.render(scenario).pdf or b"")) as pdf:
    for page in pdf.pages:
        picture = page.to_image(90, antialias=True).original.convert("L").quantize(16)
        picture.save(HERE / f"side-{page.page_number}.png", optimize=True)

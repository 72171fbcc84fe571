"""A templates folder with sentences of its own, so that tests outlive the sheet's wording."""

from pathlib import Path

from tests.samples import DRUM
from watertable.outputs.languages.catalogue import load_catalogue
from watertable.outputs.languages.language import Language
from watertable.outputs.printing.folders import search_path

MINE = Path("mine")


def entry(english, translation):
    return f'msgid "{english}"\nmsgstr "{translation}"\n\n'


def counted(one, many, *forms):
    lines = "".join(f'msgstr[{index}] "{form}"\n' for index, form in enumerate(forms))
    return f'msgid "{one}"\nmsgid_plural "{many}"\n{lines}\n'


def header(*fields):
    return 'msgid ""\nmsgstr ""\n' + "".join(f'"{field}\\n"\n' for field in fields) + "\n"


def catalogue(text, code="it"):
    path = MINE / "locale" / f"{code}.po"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def sheet_saying(*sentences):
    """Replace the whole pamphlet by one that says these. Returns the command that prints it."""
    MINE.mkdir(exist_ok=True)
    lines = (f'<p>{{{{ _("{text}", number=3, day=3) }}}}</p>' for text in sentences)
    (MINE / "sheet").mkdir(exist_ok=True)
    (MINE / "sheet" / "frame.html.j2").write_text("\n".join(lines), encoding="utf-8")
    Path("home.yaml").write_text(DRUM + "language: it\n")
    return "pamphlet", "home.yaml", "--templates", MINE, "--format", "html"


def printed():
    lines = Path("pamphlets/home.it.html").read_text(encoding="utf-8").splitlines()
    return [line.removeprefix("<p>").removesuffix("</p>") for line in lines]


def language(code="it", currency="USD"):
    MINE.mkdir(exist_ok=True)
    return Language(load_catalogue(code, search_path(MINE)), currency)

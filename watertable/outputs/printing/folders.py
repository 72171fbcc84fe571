"""Where templates, pictures and catalogues are found: the user's folder first, then ours."""

from pathlib import Path

from watertable.errors import Place, refuse

_PACKAGE = Path(__file__).resolve().parents[2]
# A wheel holds the templates inside the package; a checkout has them beside it.
OURS = next(p for p in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if p.is_dir())
FORMAT_1 = _PACKAGE / "outputs" / "pamphlet" / "format_1" / "templates"
"""The first sheet's templates. They complete a folder that overrides any of them."""


def search_path(own: Path | None) -> tuple[Path, ...]:
    """Return the folders to search, in order, given the user's own folder if there is one."""
    if own is None:
        return (OURS,)
    if not own.is_dir():
        raise refuse(Place(str(own)), "There is no such folder.", "Check the path.", "--templates")
    is_format_1 = any((own / path.name).is_file() for path in FORMAT_1.glob("*.*"))
    return (own, FORMAT_1, OURS) if is_format_1 else (own, OURS)


def find_file(folders: tuple[Path, ...], name: str) -> Path | None:
    """Find a file in the first folder that has it. No name can lead outside the folders."""
    relative = Path(name)
    if relative.anchor or ".." in relative.parts:
        return None
    return next((folder / relative for folder in folders if (folder / relative).is_file()), None)

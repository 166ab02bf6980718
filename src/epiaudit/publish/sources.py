"""The book's sources that come with the package."""

import shutil
from pathlib import Path

from epiaudit.errors import InputError

_PACKAGE = Path(__file__).parents[1]
_PARTS = (
    *("book", "docs", "notebooks", "_config.yml", "_toc.yml"),
    *("CITATION.cff", "LICENSE", "LICENSE-TEXT"),
)
_LITTER = ("__pycache__", ".*", "*.edited*.ipynb", "*.scenario*.ipynb")


def packaged_book() -> Path:
    """The folder that a wheel carries or, in an editable install, the checkout."""
    carried = _PACKAGE / "_book"
    return carried if carried.is_dir() else _PACKAGE.parents[1]


def nearest_book() -> Path:
    """The book that the working folder is in, or else the packaged one."""
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "_toc.yml").is_file() and (folder / "notebooks").is_dir():
            return folder
    return packaged_book()


def copy_sources(folder: Path) -> None:
    """Write the sources into a folder that is new or empty."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a new or empty folder.")
    if folder.exists() and any(folder.iterdir()):
        raise InputError(f"{folder} is not empty. Name a new or empty folder.")
    for part in _PARTS:
        top = packaged_book() / part
        for path in top.rglob("*") if top.is_dir() else [top]:
            name = path.relative_to(top.parent)
            litter = any(Path(piece).match(pattern) for piece in name.parts for pattern in _LITTER)
            if path.is_file() and not litter:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, folder / name)  # not its mode: the package may be read-only

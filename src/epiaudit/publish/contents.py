"""A book's folder and the notebooks that its table of contents names."""

from dataclasses import dataclass
from pathlib import Path

from sphinx_external_toc.parsing import parse_toc_yaml

from epiaudit.errors import InputError


@dataclass(frozen=True)
class Chapter:
    """A page of the book that is executed."""

    #: The executed `.ipynb` file, which need not exist yet.
    notebook: Path

    @property
    def name(self) -> str:
        """What the command line calls it."""
        return self.notebook.stem

    @property
    def source(self) -> Path:
        """The `.py` file beside the notebook or, where there is none, the notebook itself."""
        script = self.notebook.with_suffix(".py")
        return script if script.exists() else self.notebook


def pages(book: Path) -> list[str]:
    """The pages in the book's `_toc.yml`, in its order, as paths with no suffix."""
    toc = book / "_toc.yml"
    for needed in (toc, book / "_config.yml"):
        if not needed.is_file():
            raise InputError(
                f"{book.resolve()} holds no book: it has no {needed.name}. "
                "`epiaudit init DIR` writes one."
            )
    try:
        named = parse_toc_yaml(toc)
    except Exception as error:  # YAML's errors, and the parser's own of several classes
        raise InputError(f"Cannot read {toc}: {error}") from None
    found = [page.removesuffix(".ipynb").removesuffix(".md") for page in named]
    for page in found:
        if not any((book / f"{page}{suffix}").is_file() for suffix in (".py", ".ipynb", ".md")):
            raise InputError(f"{toc} names {page}, but there is no {page}.py, .ipynb or .md.")
    return found


def chapters(book: Path) -> list[Chapter]:
    """The pages that are notebooks."""
    candidates = (Chapter(book / f"{page}.ipynb") for page in pages(book))
    return [chapter for chapter in candidates if chapter.source.exists()]

"""How to cite the book. Every detail, the version too, comes from `CITATION.cff`."""

from dataclasses import dataclass
from pathlib import Path

import yaml

from epiaudit.errors import InputError


@dataclass(frozen=True)
class Citation:
    """The book as a reference."""

    title: str
    authors: tuple[str, ...]
    version: str
    year: str
    url: str = ""

    @classmethod
    def read(cls, path: Path) -> "Citation":
        """From a file in the Citation File Format."""
        try:
            cff = yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader)
            authors = tuple(
                each.get("name") or f"{each['family-names']}, {each['given-names']}"
                for each in cff["authors"]
            )
            year = cff["date-released"][:4]
            return cls(cff["title"], authors, cff["version"], year, cff.get("url", ""))
        except KeyError as missing:
            raise InputError(f"{path} does not give {missing}.") from None
        except (OSError, ValueError, TypeError, AttributeError, yaml.YAMLError) as error:
            raise InputError(f"Cannot read {path}: {error}") from None

    def apa(self) -> str:
        """The reference in APA style.

        >>> Citation("A book", ("A group",), "1.0", "2026").apa()
        'A group. (2026). A book (Version 1.0) [Computer software].'
        """
        names = " & ".join(map(_initials, self.authors)).rstrip(".")
        work = f"{self.title} (Version {self.version}) [Computer software]."
        return f"{names}. ({self.year}). {work} {self.url}".strip()

    def bibtex(self) -> str:
        """The reference as a BibTeX entry."""
        fields = {
            "author": " and ".join(a if "," in a else f"{{{a}}}" for a in self.authors),
            "title": f"{{{self.title}}}",
            "year": self.year,
            "note": f"Version {self.version}",
            "url": self.url,
        }
        lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
        return f"@misc{{epiaudit,\n{lines}}}"


def _initials(author: str) -> str:
    family, comma, given = author.partition(", ")
    return family + comma + " ".join(f"{name[0]}." for name in given.split())

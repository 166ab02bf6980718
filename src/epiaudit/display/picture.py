"""A figure with its description, as a notebook output."""

import base64
import io
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

_DPI = 170
_SHOWN_DPI = 105  # fewer pixels an inch than are drawn, so that it stays sharp when zoomed


@dataclass(frozen=True, repr=False)
class Picture:
    """A matplotlib figure and the text that stands for it where it cannot be seen."""

    figure: Figure
    alt: str

    @property
    def axes(self) -> Axes:
        """The first axes, to draw more on."""
        return self.figure.axes[0]

    @property
    def width(self) -> int:
        """The width to show it at, in CSS pixels."""
        return round(self.figure.get_figwidth() * _SHOWN_DPI)

    def png(self) -> bytes:
        """The picture with a palette, which keeps notebooks small, and with no date in it."""
        drawn, packed = io.BytesIO(), io.BytesIO()
        self.figure.savefig(drawn, format="raw", dpi=_DPI)
        width = int(self.figure.get_figwidth() * _DPI + 1e-8)
        pixels = drawn.getvalue()
        image = Image.frombytes("RGBA", (width, len(pixels) // (4 * width)), pixels)
        image.convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE).save(packed, "png")
        return packed.getvalue()

    def __repr__(self) -> str:
        return f"Picture: {self.alt}"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png()).decode("ascii")}
        return data, {"image/png": {"alt": self.alt, "width": self.width}}

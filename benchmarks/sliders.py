"""Time the sliders on the built book's pages: python benchmarks/sliders.py [HTML_FOLDER].

Each slider is dragged over its whole range. An update is timed from the input event until the
curves, R0 and the equilibrium are in the page and it is laid out. Painting is not included.
"""

import argparse
import statistics
from pathlib import Path

from epiaudit.publish.browser import open_browser

DRAG = """async (container) => {
  const times = [];
  for (const slider of container.querySelectorAll("input[type=range]")) {
    for (let part = 0; part <= 20; part++) {
      await new Promise(requestAnimationFrame);
      slider.value = Math.round(slider.max * part / 20);
      const start = performance.now();
      slider.dispatchEvent(new Event("input"));
      container.getBoundingClientRect();
      times.push(performance.now() - start);
    }
    container.querySelector("button").click();
  }
  return times;
}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("_build/html"))
    folder = parser.parse_args().folder.resolve()
    pages = sorted(folder.glob("notebooks/*.html"))
    pages = [path for path in pages if 'class="ea-explorer"' in path.read_text(encoding="utf-8")]
    if not pages:
        parser.error(f"No page in {folder} has sliders. Build the book first.")
    print("| Page | Updates | Median (ms) | 95th percentile (ms) | Slowest (ms) |")
    print("|---|---|---|---|---|")
    with open_browser() as browser:
        for path in pages:
            page = browser.new_page()  # a used one pauses to collect the last chapter's garbage
            page.goto(path.as_uri())
            page.evaluate("async () => { await window.MathJax?.startup?.promise; }")
            for container in page.locator(".ea-explorer").all():
                container.scroll_into_view_if_needed()
                times = container.evaluate(DRAG)
                high = statistics.quantiles(times, n=20, method="inclusive")[-1]
                figures = (f"{ms:.1f}" for ms in (statistics.median(times), high, max(times)))
                print(f"| {path.stem} | {len(times)} | {' | '.join(figures)} |")
            page.close()


if __name__ == "__main__":
    main()

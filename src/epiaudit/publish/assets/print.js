// Run before printing: waits for the maths, shrinks what is wider than the paper, and returns
// the start of anything that would still be cut off.
async () => {
  await MathJax.startup.promise;
  document.body.offsetHeight; // lays the page out, which asks for the fonts
  await document.fonts.ready;

  const excess = (box) => box.scrollWidth - box.clientWidth > 1;
  const boxes = [...document.querySelectorAll("article :is(div, p, span.math, pre)")].filter(
    (box) => getComputedStyle(box).overflowX !== "visible",
  );
  for (let round = 0; round < 12; round += 1) {
    const wide = boxes.filter(excess);
    const inner = wide.filter((box) => !wide.some((other) => other !== box && box.contains(other)));
    // Measure them all before changing any: each change makes the browser lay the book out again.
    const scales = inner.map((box) => (0.98 * box.clientWidth) / box.scrollWidth);
    inner.forEach((box, k) => {
      const parts = [...box.querySelectorAll("table, mjx-container")].filter(
        (part) => !box.contains(part.parentElement.closest("table")),
      );
      for (const part of parts) {
        part.style.zoom = (part.style.zoom || 1) * scales[k];
      }
    });
    if (!wide.length) break;
  }
  return boxes.filter(excess).map((box) => box.textContent.trim().slice(0, 80));
}

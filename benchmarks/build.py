"""Time `epiaudit build` beside Jupyter Book on as many trivial notebooks. Needs Linux or macOS."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import jupytext
from memory import largest_process

TRIVIAL = """# %% [markdown]
# # Notebook {number}

# %%
import matplotlib.pyplot as plt
import scipy.integrate
import sympy

plt.plot([0, {number}])
plt.show()
"""
EPIAUDIT = [sys.executable, "-m", "epiaudit"]
JUPYTER_BOOK = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]


def timed(*command: object) -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True)
    return time.perf_counter() - start, done.stdout


def write_trivial_book(folder: Path, count: int) -> None:
    folder.mkdir()
    for number in range(count):
        notebook = jupytext.reads(TRIVIAL.format(number=number), "py:percent")
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python"}
        jupytext.write(notebook, folder / f"n{number}.ipynb")
    chapters = "".join(f"  - file: n{number}\n" for number in range(count))
    files = {
        "index.md": "# Trivial\n",
        "_toc.yml": f"format: jb-book\nroot: index\nchapters:\n{chapters}",
        "_config.yml": "execute:\n  execute_notebooks: force\n",
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


def main() -> None:
    with TemporaryDirectory() as scratch:
        ours, trivial = Path(scratch, "ours"), Path(scratch, "trivial")
        timed(*EPIAUDIT, "init", ours)
        sources = list(ours.glob("notebooks/*.py"))
        for source in sources:
            source.with_suffix(".ipynb").unlink()
        write_trivial_book(trivial, len(sources))
        whole, _ = timed(*EPIAUDIT, "build", ours)
        memory = largest_process()
        beside, _ = timed(*JUPYTER_BOOK, "build", trivial)
        with (ours / "notebooks" / "dengue.py").open("a", encoding="utf-8") as chapter:
            chapter.write("\n# %%\nshow(r0)\n")
        edited, said = timed(*EPIAUDIT, "build", ours)
    print(f"From nothing: {whole:.1f} s; largest process {memory:.0f} MB")
    print(f"{len(sources)} trivial notebooks: {beside:.1f} s; ratio {whole / beside:.2f}")
    print(f"After editing dengue: {edited:.1f} s; ratio {edited / whole:.2f}")
    print(f"Notebooks that ran again: {said.count(': running')}")


if __name__ == "__main__":
    main()

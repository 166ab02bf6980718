"""Build, open or test the book, with nothing installed but Python 3.11 or later.

Each task first makes .venv from the pinned requirements, unless it is up to date.
"""

import argparse
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
SETTINGS = ("pyproject.toml", "requirements.txt", "requirements-dev.txt", "CITATION.cff")


def run(*arguments):
    """Run a module of the environment, and stop if it fails."""
    print("> python -m", *arguments, flush=True)
    status = subprocess.call([str(PYTHON), "-m", *arguments], cwd=ROOT)
    if status:
        print(f"tasks.py: stopped, because {arguments[0]} failed.", file=sys.stderr)
        sys.exit(status)


def works(*arguments):
    """Whether the environment's Python runs with these arguments."""
    try:
        return subprocess.run([str(PYTHON), *arguments], capture_output=True).returncode == 0
    except OSError:
        return False


def prepare(extra=None):
    """Install the package and one extra. A mark in .venv records that this has been done."""
    state = hashlib.sha256(os.fsencode(ROOT))
    for name in SETTINGS:
        state.update((ROOT / name).read_bytes())
    marks = {
        VENV / f"installed-{part}-{state.hexdigest()[:16]}" for part in ("plain", extra) if part
    }
    if not works("-c", "pass"):
        print("Making .venv. The first run needs the network and takes a few minutes.", flush=True)
        try:
            venv.create(VENV, clear=(VENV / "pyvenv.cfg").exists(), symlinks=os.name != "nt")
        except OSError as error:
            sys.exit(f"tasks.py: cannot make {VENV}: {error}")
    if all(mark.exists() for mark in marks):
        return
    if not works("-m", "pip", "--version") and not works("-m", "ensurepip"):
        sys.exit("tasks.py: this Python has no pip. On Debian or Ubuntu, install python3-venv.")
    for mark in set(VENV.glob("installed-*")):
        if not mark.name.endswith(state.hexdigest()[:16]):
            mark.unlink()
    package = f".[{extra}]" if extra else "."
    pins = ("-r", "requirements.txt", "-c", "requirements-dev.txt")
    run("pip", "install", "--quiet", "--disable-pip-version-check", *pins, "-e", package)
    for mark in marks:
        mark.touch()


def book(options):
    """Execute the notebooks that have changed, and build _build/html."""
    prepare("pdf" if options.pdf else None)
    run("epiaudit", "build", *["--pdf"] * options.pdf)


def lab(options):
    """Open the notebooks in JupyterLab."""
    prepare("lab")
    run("jupyterlab", "notebooks")


def test(options):
    """Run every check: style, types, tests, the notebooks' results, the build and a browser."""
    prepare("dev")
    strict = ["--no-skips"] * options.no_skips
    notebooks = sorted(f"notebooks/{path.stem}.ipynb" for path in ROOT.glob("notebooks/*.py"))
    run("ruff", "check", ".")
    run("ruff", "format", "--check", ".")
    run("mypy")
    # These two read the committed notebooks, so they come before the build, which rewrites them.
    run("pytest", "-q", "--ignore=tests/browser", *strict)
    run("pytest", "-q", "--nbval", "--nbval-current-env", *notebooks)
    run("epiaudit", "build", "--all")
    run("pytest", "-q", "tests/browser", *strict)


def main():
    """Run the task named on the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    tasks = parser.add_subparsers(title="tasks", metavar="TASK", required=True)
    flags = {
        book: {"--pdf": "also print the book to _build/book.pdf"},
        lab: {},
        test: {"--no-skips": "fail where a test would be skipped"},
    }
    for task, its_flags in flags.items():
        one = tasks.add_parser(task.__name__, help=task.__doc__, description=task.__doc__)
        one.set_defaults(task=task)
        for flag, does in its_flags.items():
            one.add_argument(flag, action="store_true", help=does)
    options = parser.parse_args()
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is run before anything checks that)
        sys.exit(f"tasks.py: needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    sys.stdout.reconfigure(errors="backslashreplace")
    try:
        options.task(options)
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()

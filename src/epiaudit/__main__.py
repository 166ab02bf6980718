"""`python -m epiaudit`."""

import sys

from epiaudit.cli import main

if __name__ == "__main__":
    sys.exit(main())

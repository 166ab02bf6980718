"""Peak memory, on Linux and macOS."""

import resource
import sys


def largest_process() -> float:
    """The peak resident size, in MB, of the largest descendant that has ended."""
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)

"""Writing a file whole or not at all."""

import os
from pathlib import Path

from epiaudit.errors import InputError


def write_whole(path: str | Path, content: str | bytes) -> None:
    """Replace the file in one step, so that a failure leaves what was there before."""
    path = Path(path)
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder.")
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        try:
            draft.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
            draft.replace(path)
        finally:
            if draft.exists():
                draft.unlink()
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None

"""What the system will still give this process, and what it can have back."""

import ctypes
import mmap
import sys
from contextlib import suppress


def has_room(size: int) -> bool:
    """Whether `size` more bytes can be reserved. None is touched, so a container's limit goes unseen."""
    try:
        mmap.mmap(-1, size, access=mmap.ACCESS_COPY).close()
    except (OSError, OverflowError):
        return False
    return True


def give_back() -> None:
    """glibc keeps what a thread has freed for that thread alone, even once it has ended."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # Another C library.
            ctypes.CDLL(None).malloc_trim(0)

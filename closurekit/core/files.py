"""Files that are written whole or not at all.

A file is written as a hidden draft beside its place, and renamed at the end. The writer holds a lock on its
draft, so a draft without one was left by a process that was killed, and the next writer removes it. On
Windows an open file is the lock, since it cannot be removed there.
"""

import errno
import os
import re
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO

if sys.platform != "win32":
    import fcntl

FilePath = str | os.PathLike[str]
_MOMENT = 2.0  # seconds for which another program may be expected to hold a file


def is_stream(path: FilePath) -> bool:
    """Whether the path names a pipe, a device or an open descriptor, which cannot be replaced."""
    return os.fspath(path).startswith(("/dev/std", "/dev/fd/")) or (
        os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
    )


def check_writable(path: FilePath) -> None:
    """Raises now the OSError that `replacing` would raise. A pipe is not opened, as that would wait."""
    try:
        if not is_stream(path):
            _try_the_folder(path)
        elif not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    except OSError as error:
        error.filename = os.fspath(path)
        raise


def _try_the_folder(path: FilePath) -> None:
    if sys.platform == "win32":  # there, tempfile tries ever new names in a folder that it may not write to
        with _draft_of(path):
            return
    import tempfile

    _check_name(path)
    # On Linux this file has no name, so a program that watches the folder never meets it.
    tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))).close()


def _check_name(path: FilePath) -> None:
    target = os.path.realpath(path)
    if os.path.isdir(target) or os.fspath(path).endswith((os.sep, "/")):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    with suppress(FileNotFoundError):
        os.stat(target)  # refuses a name that is too long, and a circle of links


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block ends well."""
    if is_stream(path):
        with open(path, "ab") as stream:
            yield stream
        return
    target = os.path.realpath(path)
    with _draft_of(path) as draft:
        with open(draft, "r+b") as file:
            yield file
        with suppress(OSError):  # a new file, or a file system without modes
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        try:
            _replace(draft, target)
        except OSError as error:
            kept = os.path.join(os.path.dirname(draft), os.path.basename(draft)[1:].removesuffix(".part"))
            with suppress(OSError):
                os.rename(draft, kept)
                error.strerror = f"{error.strerror}; the finished result is in {kept}"
            raise


def _replace(draft: str, target: str) -> None:
    """Windows refuses while another program has either file open, as a virus scanner has for a moment."""
    end = time.monotonic() + (_MOMENT if sys.platform == "win32" else 0)
    while True:
        try:
            return os.replace(draft, target)
        except PermissionError:
            if time.monotonic() >= end:
                raise
            time.sleep(_MOMENT / 100)


@contextmanager
def _draft_of(path: FilePath) -> Iterator[str]:
    """The name of an empty draft, which is gone after the block. An OSError names `path` in its place."""
    folder, name = os.path.split(target := os.path.realpath(path))
    stem, draft = f".{name[:50]}.", target  # 50 characters of 4 bytes fit into a file name
    try:
        _check_name(path)
        _remove_abandoned(folder, stem)
        with ExitStack() as stack:
            while True:
                draft = os.path.join(folder, f"{stem}{os.urandom(4).hex()}.part")
                stack.callback(_remove, draft)
                open(draft, "xb").close()
                with suppress(OSError):
                    stack.enter_context(_locked(draft, wait=True))
                if os.path.exists(draft):  # or else another writer met it before it was locked
                    break
            yield draft
    except OSError as error:
        if error.filename in (None, draft, target):
            error.filename = os.fspath(path)
        raise


@contextmanager
def _locked(draft: str, wait: bool) -> Iterator[None]:
    if sys.platform == "win32":
        # A draft is closed while it waits to be renamed, so there a fresh one counts as locked too.
        if not wait and time.time() - os.path.getmtime(draft) < 2 * _MOMENT:
            raise BlockingIOError
        yield
    else:
        with open(draft, "r+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield


def _remove_abandoned(folder: str, stem: str) -> None:
    is_draft = re.compile(re.escape(stem) + r"[0-9a-f]{8}\.part").fullmatch
    with suppress(OSError):
        for name in filter(is_draft, os.listdir(folder)):
            with suppress(OSError), _locked(draft := os.path.join(folder, name), wait=False):
                os.remove(draft)


def _remove(path: str) -> None:
    with suppress(OSError):
        os.remove(path)

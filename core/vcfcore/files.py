"""Where the user's data lives, and how any file is written: whole or not at all."""

import errno
import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs

from vcfcore.errors import FileError


def data_folder() -> Path:
    if moved := os.environ.get("VCFDESK_HOME"):
        return Path(moved)

    return platformdirs.user_data_path("VCF Desk", appauthor=False)


def _why(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EFBIG):
        return "the disk is full. Free some space, or choose another folder"
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "its folder does not exist. Choose another"
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return "it is read-only, or open in another program. Close it there, or choose another name"
    return f"{(error.strerror or 'the system refused').lower()}. Choose another name"


def _take_permissions(draft: Path, old: os.stat_result) -> None:
    if sys.platform != "win32":
        with suppress(OSError):  # only root may give a file away
            os.chown(draft, old.st_uid if os.geteuid() == 0 else -1, old.st_gid)
    with suppress(OSError):  # some disks have no modes
        draft.chmod(stat.S_IMODE(old.st_mode))


def _new_draft(beside: Path) -> Path:
    """Its name is no longer than the file's, as the path may be at the limit of Windows."""
    while True:
        draft = beside.with_name(f"~{os.urandom(4).hex()}"[: max(len(beside.name), 4)])
        with suppress(FileExistsError):
            draft.touch(exist_ok=False)
            return draft


@contextmanager
def written_whole(target: Path, not_over: Path | None = None) -> Iterator[Path]:
    """Gives a temporary path to write to, which takes the target's place only if all goes well.

    A file that is replaced keeps its permissions, and a link to it stays a link.
    """
    draft = None
    try:
        if not_over and target.exists() and not_over.exists() and target.samefile(not_over):
            raise FileError(f"{target.name} is the file being read, and is never overwritten. Choose another name.")
        if target.exists() and not target.is_file():
            raise FileError(f"{target} is a folder or a device. Give the name of a file.")
        if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
            raise PermissionError
        real = Path(os.path.realpath(target)) if target.is_symlink() else target
        draft = _new_draft(real)
        if real.exists():
            _take_permissions(draft, real.stat())
        yield draft
        with draft.open("rb+") as stream:
            os.fsync(stream.fileno())
        draft.replace(real)
    except OSError as error:
        raise FileError(f"{target} was not written: {_why(error)}.") from error
    finally:
        with suppress(OSError):
            if draft:
                draft.unlink()


def read_bytes(path: Path, largest_mb: int) -> bytes:
    try:
        if not path.is_file():
            raise FileError(f"There is no file {path}. Check the name and the folder.")
        if path.stat().st_size > largest_mb * 10**6:
            raise FileError(f"{path.name} is larger than {largest_mb} MB, the most that is read. Split it.")
        return path.read_bytes()
    except OSError as error:
        raise FileError(
            f"{path} cannot be read: {error.strerror}. Close it in other programs and try again."
        ) from error


Progress = Callable[[int, int], None]  # is told how much of a long job is done, and of how much


def no_progress(done: int, total: int) -> None:
    """For a job that nobody is watching."""

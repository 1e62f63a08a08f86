"""Giving a new file the owner, mode, ACL and attributes of the one that it is to replace."""

import errno
import fcntl
import os
import stat
from pathlib import Path

_ACL = "system.posix_acl_access"  # Linux keeps a file's ACL as this extended attribute
_OF_THE_CONTENT = ("security.ima", "security.evm")  # checksums, which the kernel makes anew
_FS_IOC_GETFLAGS = 0x80086601  # what lsattr asks


def copy_metadata(path: Path, status: os.stat_result, new: int) -> bool:
    """Copy from `path` to the open file `new`. False if something could not be carried over.

    The mode comes last. Under another group, or without its ACL, the same mode could open the
    file to other people: with an ACL, the group's bits are the ACL's mask.
    """
    try:
        made = os.fstat(new)
        if (made.st_uid, made.st_gid) != (status.st_uid, status.st_gid):
            os.fchown(new, status.st_uid, status.st_gid)
        # Python reaches attributes and ACLs only on Linux. Elsewhere the file may have either.
        if reachable := hasattr(os, "listxattr"):
            _copy_attributes(path, new)
        os.fchmod(new, stat.S_IMODE(status.st_mode))
        with path.open("rb") as old:
            return reachable and _flags(old.fileno()) == _flags(new)
    except OSError:
        return False


def _copy_attributes(path: Path, new: int) -> None:
    wanted, present = _attributes(path), _attributes(new)
    if _ACL in present and _ACL not in wanted:  # inherited from the folder's default ACL
        os.removexattr(new, _ACL)
    # The ACL may take away the right to write the others.
    for name in sorted(wanted, key=lambda name: name == _ACL):
        if present.get(name) != wanted[name]:
            os.setxattr(new, name, wanted[name])


def _attributes(file: Path | int) -> dict[str, bytes]:
    try:
        names = os.listxattr(file)
    except OSError as error:
        if error.errno != errno.ENOTSUP:
            raise
        return {}
    return {name: os.getxattr(file, name) for name in names if name not in _OF_THE_CONTENT}


def _flags(descriptor: int) -> bytes:
    try:
        return fcntl.ioctl(descriptor, _FS_IOC_GETFLAGS, bytes(8))
    except OSError:  # the file system has none
        return b""

"""A file with all that it includes, packed for a machine that shares no file system with ours.

A parcel mirrors the sender's folders below a root, so kbctl finds each include by its usual rules.
"""

import gzip
import hashlib
import io
import os
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .plan import absolute

# kbctl reads no more than this.
MOST_BYTES = 1 << 29
MOST_INCLUDES = 10_000

QUOTED = r"'(?:[^'\\\n]|\\.)*'"
COMMENT = r"%[^\r\n]*|/\*(?:.*?\*/|.*)"
GAP = rf"(?:\s|{COMMENT})*+"
# Comments and quoted names are matched so that an `include` inside them is passed over.
INCLUDE = re.compile(
    rf'\binclude{GAP}\({GAP}({QUOTED})|{COMMENT}|{QUOTED}|"(?:[^"\\\n]|\\.)*"', re.DOTALL
)


class ParcelError(Exception):
    """A file cannot be sent."""


@dataclass(frozen=True)
class Parcel:
    """All paths are relative to the root. Those of includes may hold `..`."""

    main: Path
    library: Path | None
    """Where `$TPTP` points."""
    files: dict[Path, bytes]

    @staticmethod
    def pack(file: Path) -> "Parcel":
        main, tptp = absolute(file), os.environ.get("TPTP")
        library = Path(os.path.realpath(tptp)) if tptp else None
        files = {_rooted(path): content for path, content in _gather(main, library)}
        _check_no_two_in_one_place(files)
        return Parcel(_rooted(main), library and _rooted(library), files)

    def unpack(self, root: Path) -> None:
        for path, content in self.files.items():
            _check_stays_below_root(path)
            (root / path).parent.mkdir(parents=True, exist_ok=True)
            (root / path).write_bytes(content)

    def digest(self) -> str:
        """Of the contents, and not of where they lie."""
        hashes = (hashlib.sha256(content).digest() for content in self.files.values())
        return hashlib.sha256(b"".join(hashes)).hexdigest()


def includes(content: bytes) -> list[str]:
    """The names in a file's `include` directives."""
    text = _decode(content)
    names = filter(None, INCLUDE.findall(text)) if "include" in text else ()
    return [re.sub(r"\\(.)", r"\1", name[1:-1]) for name in names]


def _gather(main: Path, library: Path | None) -> Iterator[tuple[Path, bytes]]:
    """Follows includes as kbctl does, and leaves it to kbctl to report a missing one or a cycle."""
    chains, followed = [[main]], 0
    while chains and followed <= MOST_INCLUDES:
        chain, followed = chains.pop(), followed + 1
        path, *above = chain
        yield path, (content := _read(path))
        if not any(map(path.samefile, above)):
            folders = [file.parent for file in chain] + ([library] if library else [])
            found = (_find(name, folders) for name in includes(content))
            chains += [[file, *chain] for file in found if file]


def _find(name: str, folders: list[Path]) -> Path | None:
    if Path(name).is_absolute():
        raise ParcelError(f"the include '{name}' has an absolute path; make it relative")
    for folder in folders:
        _check_stays_below_root(_rooted(folder / name))
        if (folder / name).is_file():
            return folder / name
    return None


def _check_no_two_in_one_place(files: dict[Path, bytes]) -> None:
    """The mirror has no symbolic links, so `link/../a` and `a` are one file there."""
    places: dict[str, bytes] = {}
    for path, content in files.items():
        if places.setdefault(os.path.normpath(path), content) != content:
            raise ParcelError(f"/{path} has `..` after a symbolic link; name the file directly")


def _rooted(path: Path) -> Path:
    return path.relative_to(path.anchor)


def _check_stays_below_root(path: Path) -> None:
    if path.is_absolute() or Path(os.path.normpath(path)).parts[:1] == ("..",):
        raise ParcelError(f"{path} leads out of the file system's root")


def _read(path: Path) -> bytes:
    if path.stat().st_size > MOST_BYTES:
        raise ParcelError(f"{path} is too large to read")
    if not path.is_file():
        raise ParcelError(f"{path} is not a regular file")
    return path.read_bytes()


def _decode(content: bytes) -> str:
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MOST_BYTES)
        except (OSError, EOFError, zlib.error):
            return ""  # kbctl will name the damage.
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return content.decode("utf-16", errors="replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-le" if content[0] else "utf-16-be", errors="replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")

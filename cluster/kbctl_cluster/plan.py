"""The files to compile and the names of their bundles, by the rules of `kbctl compile`."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

# In a folder, only files with these extensions are taken, also with `.gz` after them.
EXTENSIONS = (".kb", ".cnf", ".dimacs", ".p", ".ax", ".tptp", ".pl", ".dl", ".txt")


@dataclass(frozen=True)
class Job:
    file: Path
    name: Path
    """Within the folder of bundles, without `.kbb`."""


def plan(paths: Iterable[Path]) -> list[Job]:
    """A job for each file among `paths` or below them. No two have the same name."""
    jobs: dict[Path, Job] = {}
    for path in paths:
        for job in _search(path) if path.is_dir() else [Job(path, Path(path.name))]:
            jobs.setdefault(absolute(job.file), job)
    return _tell_apart(list(jobs.values()))


def absolute(path: Path) -> Path:
    """The path with its folder resolved, so that two ways to one file compare equal."""
    return Path(os.path.realpath(path.parent), path.name)


def _search(top: Path) -> Iterator[Job]:
    """A folder that cannot be read is kept, to fail as a job."""
    found, errors = list[Path](), list[OSError]()
    for folder, folders, names in os.walk(top, onerror=errors.append):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(folder, name) for name in names if _is_knowledge_base(name)]
    found += [Path(error.filename) for error in errors]
    return (Job(file, file.relative_to(top)) for file in sorted(found))


def _is_knowledge_base(name: str) -> bool:
    return not name.startswith(".") and name.lower().removesuffix(".gz").endswith(EXTENSIONS)


def _tell_apart(jobs: list[Job]) -> list[Job]:
    """Gives files of the same name as much of their paths as it takes."""
    while True:
        uses = Counter(job.name for job in jobs)
        longer = [_lengthened(job) if uses[job.name] > 1 else job for job in jobs]
        if longer == jobs:
            return jobs
        jobs = longer


def _lengthened(job: Job) -> Job:
    parts = absolute(job.file).parts[1:]
    return Job(job.file, Path(*parts[-len(job.name.parts) - 1 :]))

"""Where a batch's jobs run, and where their outcomes are kept."""

import os
import sys
import zipfile
from collections.abc import Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path

import numpy as np
from tqdm import tqdm

from colsurf import validate
from colsurf.building.jobs import Outcome, Work
from colsurf.errors import InputError, warn
from colsurf.files import PathLike, replacing
from colsurf.surface import cache as caches
from colsurf.verdict.findings import Findings

_MAX_WORKERS_ON_WINDOWS = 61  # Python cannot wait for more processes there
_WORKERS_STOPPED = (
    "the worker processes stopped, so their sections are checked in the main process. On Windows and macOS, "
    'put the script\'s work under `if __name__ == "__main__":`, or give workers=1'
)


def attempt(job: Work, cache: Path | None) -> Outcome:
    """Whatever goes wrong in one job, the others keep their results."""
    try:
        return job.run(cache)
    except InputError as error:
        return Outcome(error=str(error))
    except Exception as error:
        return Outcome(error=f"{type(error).__name__}: {error}")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Runner:
    def __init__(self, cache: PathLike | None, executor: Executor | None, workers: int | None) -> None:
        self.cache = None if cache is None else Path(cache).resolve()
        self.executor = executor
        self.workers = usable_cores() if workers is None else validate.whole(workers, "workers")
        if sys.platform == "win32":
            self.workers = min(self.workers, _MAX_WORKERS_ON_WINDOWS)
        if executor is not None and workers is not None:
            warn("the executor decides how many workers there are, so workers= has no effect")

    def run(self, jobs: Mapping[str, Work]) -> tuple[dict[str, Outcome], int]:
        """Each job's outcome, and how many came from the cache. The keys name the files there."""
        digests = self._digests(jobs)
        done = {}
        for key, digest in digests.items():
            cached = self._recall(key, digest)
            if cached is not None:
                done[key] = cached
        recalled = len(done)

        left = {key: job for key, job in jobs.items() if key not in done}
        with_progress = tqdm(self._outcomes(left), total=len(left), unit="section", disable=None, leave=False)
        for key, outcome in with_progress:
            done[key] = outcome
            if key in digests and not (outcome.error or outcome.part_errors):
                self._remember(key, digests[key], outcome)
        if self.cache:
            caches.prune(self.cache)
        return {key: done[key] for key in jobs}, recalled

    def _digests(self, jobs: Mapping[str, Work]) -> dict[str, str]:
        """The digest of each job whose outcome can be cached."""
        if not self.cache:
            return {}
        digests = {key: job.digest() for key, job in jobs.items()}
        return {key: digest for key, digest in digests.items() if digest}

    def _outcomes(self, jobs: Mapping[str, Work]) -> Iterator[tuple[str, Outcome]]:
        """A job that no worker can run, for instance because it uses a class that they lack, runs here."""
        left = dict(jobs)
        for key, outcome in self._from_workers(jobs):
            del left[key]
            yield key, outcome
        for key, job in left.items():
            yield key, attempt(job, self.cache)

    def _from_workers(self, jobs: Mapping[str, Work]) -> Iterator[tuple[str, Outcome]]:
        count = min(self.workers, len(jobs))
        if self.executor is not None:
            yield from self._from(self.executor, jobs)
        elif count > 1:
            pool = ProcessPoolExecutor(count)
            try:
                yield from self._from(pool, jobs)
            finally:
                pool.shutdown(cancel_futures=True)

    def _from(self, executor: Executor, jobs: Mapping[str, Work]) -> Iterator[tuple[str, Outcome]]:
        futures: dict[Future[Outcome], str] = {}
        with suppress(BrokenExecutor):  # the futures that it took before it broke say so too
            for key, job in jobs.items():
                futures[executor.submit(attempt, job, self.cache)] = key
        is_broken = False
        for future in as_completed(futures):
            try:
                outcome = future.result()
            except Exception as error:
                is_broken |= isinstance(error, BrokenExecutor)
            else:
                yield futures[future], outcome
        if is_broken:
            warn(_WORKERS_STOPPED)

    def _path(self, key: str) -> Path:
        assert self.cache
        return self.cache / f"{key}.npz"

    def _recall(self, key: str, digest: str) -> Outcome | None:
        try:
            with self._path(key).open("rb") as file, np.load(file) as stored:
                if stored["digest"] != digest:
                    return None
                columns = {name: stored[f"column {name}"] for name in stored["names"].tolist()}
                findings = Findings.from_json(stored["findings"].item())
                warnings = stored["warnings"].tolist()
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return None  # missing or damaged: either way it is checked again
        caches.touch(self._path(key))
        return Outcome(columns=columns, findings=findings, warnings=warnings)

    def _remember(self, key: str, digest: str, outcome: Outcome) -> None:
        arrays = {
            "digest": np.array(digest),
            "names": np.array(list(outcome.columns), dtype=str),
            "findings": np.array(outcome.findings.to_json()),
            "warnings": np.array(outcome.warnings, dtype=str),
        }
        for name, column in outcome.columns.items():  # the file must contain no Python objects
            arrays[f"column {name}"] = column.astype(str) if column.dtype == object else column

        def write(path: Path) -> None:
            with replacing(path, durable=False) as scratch, scratch.open("wb") as file:
                np.savez(file, allow_pickle=False, **arrays)

        caches.keep(self._path(key), write)

"""Write a run's folder: no file is ever half written, and none of the user's is replaced.

Files are first *staged*: written to a hidden folder inside the run's own. They are then
*published*: moved into place together. A folder's summary.json lists the files that its run wrote.
Only those may be replaced by a later run, and any other file is taken to be the user's.
"""

import contextlib
import json
import re
import shutil
import tempfile
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import Any

from envyvax import __version__
from envyvax.basics.errors import InputError
from envyvax.process import interrupts

FORMAT = 1
SUMMARY = "summary.json"
TRACEBACK = "traceback.txt"
MULTIRUN = "multirun.yaml"
HYDRA_FILES = (".hydra/config.yaml", ".hydra/hydra.yaml", ".hydra/overrides.yaml", MULTIRUN)
STAGING_PREFIX = ".partial-"


def check_folder(folder: Path, names: Iterable[str], key: str | None = None) -> None:
    """Refuse, before the work starts, a folder that cannot take the files of these `names`.

    `key` is the config key with which to choose another. The folder is made if need be.
    """
    remedy = f"Choose another folder with {key}=PATH." if key else "Choose another folder."
    try:
        earlier = _files_of_earlier_run(folder)
        replaceable = list(earlier)
        if _has_line(folder / MULTIRUN, "^hydra:\n  run:$"):  # Hydra's own, from an earlier sweep
            replaceable.append(folder / MULTIRUN)
        _refuse_users_files((folder / name for name in (SUMMARY, *names)), replaceable, remedy)
        # Moving a file onto itself changes nothing, but Windows refuses it if the file is open.
        _move_all_or_none([(path, path) for path in earlier])
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(f"{folder} cannot be written ({error.strerror}). {remedy}") from None


@contextlib.contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A place to write, on the same disk, that is gone afterwards."""
    path = Path(tempfile.mkdtemp(prefix=STAGING_PREFIX, dir=folder))
    try:
        yield path
    finally:
        with interrupts.shielded():
            shutil.rmtree(path, ignore_errors=True)


def publish(
    staged: Path, folder: Path, summary: dict[str, Any], finished_jobs: Collection[str] = ()
) -> list[str]:
    """Put the staged files in place of an earlier run's: all of them, or none.

    Args:
        staged: holds the new files.
        folder: where they go.
        summary: what summary.json says, but for its format, version and list of files. A sweep
            lists its jobs' folders under "jobs".
        finished_jobs: the folders of a sweep that hold new results. Those of an earlier sweep's
            other jobs are emptied, so that they cannot be taken for this one's.

    Returns:
        The names of all the run's files, with those that Hydra wrote.
    """
    files = sorted(p.relative_to(staged).as_posix() for p in staged.rglob("*") if p.is_file())
    document = {"format": FORMAT, "version": __version__, **summary, "files": files}
    text = json.dumps(document, indent=2, ensure_ascii=False)
    (staged / SUMMARY).write_text(text + "\n", encoding="utf-8")
    files.append(SUMMARY)  # last in and first out, so that it never describes a mixture

    outdated = _files_of_earlier_run(folder)
    remedy = "Move it, or choose another folder."
    _refuse_users_files((folder / name for name in files), outdated, remedy)
    for job in _earlier_jobs(folder).difference(finished_jobs):
        outdated += _files_of_earlier_run(folder / job)
        if job not in summary.get("jobs", ()):
            outdated += _existing(folder, (f"{job}/{name}" for name in (*HYDRA_FILES, TRACEBACK)))

    with interrupts.shielded(), staging(folder) as discarded:
        moves_out = [(path, discarded / str(number)) for number, path in enumerate(outdated)]
        moves_in = [(staged / name, folder / name) for name in files]
        _move_all_or_none(moves_out + moves_in)
        _remove_emptied_folders(outdated, folder)
    return [*files, *(name for name in HYDRA_FILES if (folder / name).is_file())]


def sweep_away_staging(folder: Path) -> None:
    """Clean up after jobs that were killed outright."""
    for path in list(folder.rglob(f"{STAGING_PREFIX}*")):
        shutil.rmtree(path, ignore_errors=True)


def _refuse_users_files(paths: Iterable[Path], replaceable: Collection[Path], remedy: str) -> None:
    for path in paths:
        if path.exists() and path not in replaceable:
            raise InputError(f"{path} is not from an earlier run, and might be replaced. {remedy}")


def _remove_emptied_folders(removed_files: Iterable[Path], folder: Path) -> None:
    """Those inside `folder` that held nothing else, the deepest first."""
    parents = {parent for path in removed_files for parent in path.parents}
    for parent in sorted(parents, reverse=True):
        if folder in parent.parents:
            with contextlib.suppress(OSError):  # it holds something else
                parent.rmdir()


def _move_all_or_none(moves: list[tuple[Path, Path]]) -> None:
    """Make each move from a source to a target. If one fails, undo those before it."""
    for done, (source, target) in enumerate(moves):
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
        except OSError as error:
            for origin, moved in reversed(moves[:done]):
                moved.replace(origin)
            visible = target if STAGING_PREFIX in str(source) else source
            raise InputError(
                f"{visible} cannot be replaced "
                f"({error.strerror}). If a program has it open, close it and run again. "
                "The earlier results are unchanged."
            ) from None


def _summary(folder: Path) -> dict[str, Any]:
    """The folder's summary.json, or nothing if it has none that envyvax wrote."""
    with contextlib.suppress(OSError, ValueError):
        summary = json.loads((folder / SUMMARY).read_text(encoding="utf-8"))
        if isinstance(summary, dict) and "format" in summary and "files" in summary:
            return summary
    return {}


def _files_of_earlier_run(folder: Path) -> list[Path]:
    """The files that the folder's summary lists, with the summary itself first."""
    names = _summary(folder).get("files")
    if not isinstance(names, list):
        return []
    return _existing(folder, [SUMMARY, *map(str, names)])


def _existing(folder: Path, names: Iterable[str]) -> list[Path]:
    """The files of these names. An edited summary may name some outside, which are left out."""
    paths = (folder / name for name in dict.fromkeys(names))
    return [path for path in paths if path.is_file() and _is_within(path, folder)]


def _earlier_jobs(folder: Path) -> set[str]:
    """The folders of the jobs of an earlier sweep in `folder`."""
    jobs = {str(job) for job in _summary(folder).get("jobs", ())}
    # A sweep that was killed, or run by the first release, did not list its numbered folders.
    for job in folder.glob("[0-9]*"):
        if job.name.isdigit() and _has_line(job / ".hydra/hydra.yaml", rf"^    num: {job.name}$"):
            jobs.add(job.name)
    return {job for job in jobs if _is_within(folder / job, folder)}


def _is_within(path: Path, folder: Path) -> bool:
    return folder.resolve() in path.resolve().parents


def _has_line(file: Path, pattern: str) -> bool:
    if not file.is_file():
        return False
    text = file.read_text(encoding="utf-8", errors="replace")
    return bool(re.search(pattern, text, re.MULTILINE))

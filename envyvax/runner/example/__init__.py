"""`envyvax --example FOLDER`: invented tables, and a config from which to start a plan."""

from importlib.resources import files
from pathlib import Path

from envyvax.basics.errors import InputError
from envyvax.runner.shell import command, say

CONFIGS = ("campaign.yaml", "lives.yaml")
TABLES = (
    "districts.csv",
    "guidelines.csv",
    "deliveries.csv",
    "doses_so_far.csv",
    "counts.csv",
    "admissions.csv",
)
NAMES = (*CONFIGS, *TABLES)


def write_example(folder: Path) -> None:
    """Copy the files into `folder`, unless one of them is there, and say how to run them."""
    folder = folder.expanduser()
    for name in NAMES:
        if (folder / name).exists():
            raise InputError(f"{folder / name} exists already. Give --example another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for name in NAMES:
        with (folder / name).open("xb") as copy:
            copy.write(files(__name__).joinpath(name).read_bytes())
    say(f"Wrote to {folder}: {', '.join(NAMES)}")
    say("The figures are invented. Edit campaign.yaml and the tables to make them yours.")
    say("To count lives in an epidemic as well, put lives in place of campaign below.")
    say(f"Run: {command('--config-dir', folder, '--config-name', 'campaign')}")

"""Decide what a command line asks for: a run, a sweep, a check, or one of Hydra's listings."""

import argparse

from hydra._internal.utils import get_args_parser
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf

from envyvax.basics.errors import InputError
from envyvax.runner.hydra.composition import Session
from envyvax.runner.hydra.errors import plain_errors
from envyvax.runner.hydra.launching import rehearsing, resolved_path, set_folder
from envyvax.runner.hydra.overrides import overridden_keys
from envyvax.runner.shell import refuse_flags, say


def dispatch(argv: list[str]) -> None:
    """Do what a command line of Hydra's flags and overrides asks, or refuse it."""
    parser = get_args_parser()
    parser.error = refuse_flags  # type: ignore[method-assign]
    parser.add_argument("--check", action="store_true")
    # Unlike Hydra, take -m anywhere among the overrides.
    arguments = parser.parse_intermixed_args(argv)
    if arguments.shell_completion or arguments.experimental_rerun:
        raise InputError("Hydra's completion and rerun flags are not supported. See --help.")
    if sum(argument.startswith(("--config-dir", "-cd")) for argument in argv) > 1:
        raise InputError("Only one --config-dir is read. Put the files in one folder.")
    session = Session(arguments)
    if arguments.cfg or arguments.info or arguments.hydra_help:
        _show(session, parser, arguments)
        return

    mode = RunMode.MULTIRUN if arguments.multirun or session.swept else RunMode.RUN
    config = session.compose(session.overrides, mode)
    if "figures" not in config:
        raise InputError(f"{session.config_name} must start with `defaults: [config, _self_]`.")
    if arguments.check:
        _check(session, config)
        return
    config.hydra.mode = RunMode.MULTIRUN if arguments.multirun else config.hydra.mode or RunMode.RUN
    if config.hydra.mode == RunMode.MULTIRUN:
        from envyvax.runner.sweep.launch import run_sweep

        _take_either_folder(session, config, "hydra.sweep.dir", "hydra.run.dir")
        run_sweep(session, config)
        return

    if session.swept:
        raise InputError(
            f"{session.swept[0]} is given several values. Add -m to sweep over them, put a list "
            "in [brackets], or write a number without commas."
        )
    if "hydra/launcher" in overridden_keys(session.overrides):
        raise InputError("hydra/launcher has no effect on a single run or a study. Add -m.")
    from envyvax.runner.single_run import run_single

    _take_either_folder(session, config, "hydra.run.dir", "hydra.sweep.dir")
    run_single(session, config)


def _check(session: Session, config: DictConfig) -> None:
    """Make every check that a run would, and print how its tables were read. Write nothing."""
    if session.swept:
        raise InputError(
            f"--check looks at one run, but {session.swept[0]} has several values. Give one."
        )
    from envyvax.runner.check import check_text, with_every_faulty_table
    from envyvax.runner.job import prepare_job

    set_folder(config, resolved_path(config, "hydra.run.dir"))
    with rehearsing(config) as settings:
        checked = settings.checked()
        with with_every_faulty_table(checked):
            job = prepare_job(checked, session.inherited_keys(config))
    say(check_text(job.config, job.scenario, job.about))


def _take_either_folder(session: Session, config: DictConfig, key: str, other: str) -> None:
    """Point `key` at the `other`, if the user gave only that.

    They need not know that study=convergence is a sweep.
    """
    given = overridden_keys(session.overrides)
    if other in given and key not in given:
        OmegaConf.update(config, key, f"${{{other}}}")


def _show(session: Session, parser: argparse.ArgumentParser, arguments: argparse.Namespace) -> None:
    """Print one of Hydra's listings: --cfg, --info or --hydra-help."""
    name, overrides = session.config_name, session.overrides
    with plain_errors():
        if arguments.cfg:
            session.hydra.show_cfg(
                name, overrides, arguments.cfg, arguments.package, arguments.resolve
            )
        elif arguments.info:
            session.hydra.show_info(arguments.info, name, overrides)
        else:
            session.hydra.hydra_help(name, parser, arguments)

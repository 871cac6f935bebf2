import errno
import importlib.util
import sys

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from envyvax.basics import jit
from envyvax.basics.notes import collecting_notes

PROGRAM = """
from envyvax.basics.jit import kernel

@kernel
def twice(x):
    return 2 * x
"""


@pytest.fixture
def run_program(tmp_path, monkeypatch):
    """Loads the program afresh, as a new process would. Returns 42, and its hits in the cache."""
    (tmp_path / "program.py").write_text(PROGRAM)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))

    def run():
        jit._drop_unusable.cache_clear()
        spec = importlib.util.spec_from_file_location("program", tmp_path / "program.py")
        program = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "program", program)
        spec.loader.exec_module(program)
        return program.twice(21), sum(program.twice.stats.cache_hits.values())

    return run


def test_a_damaged_or_outdated_cache_is_compiled_again(tmp_path, run_program):
    assert [run_program(), run_program()] == [(42, 0), (42, 1)]
    for pattern in "*.nbi", "*.nbc", "*.stamp":
        (damaged,) = tmp_path.rglob(pattern)
        damaged.write_bytes(b"")
        assert run_program() == (42, 0)


def test_a_full_disk_costs_only_the_cache_and_its_folder_is_named(
    tmp_path, run_program, monkeypatch
):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    with collecting_notes(notes := []):
        assert [run_program(), run_program()] == [(42, 0), (42, 0)]
    (remark,) = notes
    assert f"{tmp_path / 'cache'} (No space left on device)" in remark

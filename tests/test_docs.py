"""Every command and snippet of the manual is run, page by page, in a folder of its own.

A block that follows a line such as "`mine/utility/flu.yaml`:" is saved under that name.
"""

import re
import shutil
import subprocess
import sys

import pytest

from tests.command import ROOT, attempt, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
ITALY = ROOT.parent / "shared/italy"
BLOCK = re.compile(r"(?:^`([^`\n]+)`:\n\n)?^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
INSTALL = re.compile(r"python3 -m venv \.venv && \.venv/bin/pip install [^&]+ && \.venv/bin/")
# What cannot run here as written, and what stands in for it. .ci/run runs the README's lines whole.
STAND_INS = {
    "submitit_slurm": "submitit_local",
    "oldest_first,optimal]": "oldest_first]",  # slow, and tested in its own right
    "-m pytest": "-m pytest --collect-only tests/test_wheel.py tests/runner/test_mlflow_ui.py",
    " -n auto": " -n 0",
    "-m tests.benchmarks": "-m tests.benchmarks epidemic",
}


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def run_line(line, folder):
    line = INSTALL.sub("", line)
    for written, instead in STAND_INS.items():
        line = line.replace(written, instead)
    # The shell splits the line, so that its quotes are tested too.
    split = subprocess.check_output(["bash", "-c", f"printf '%s\\0' {line}"], cwd=folder, text=True)
    program, *arguments = split.split("\0")[:-1]
    assert program == "python", f"The manual has a command that no test runs: {line}"
    if arguments[:2] == ["-m", "envyvax"]:
        done = attempt(folder, *arguments[2:])
        assert (done.status, done.err) == (0, ""), line
        return done.out
    where = ROOT if arguments[0] == "-m" else folder
    return subprocess.check_output([sys.executable, *arguments], cwd=where, text=True)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.stem)
def test_the_pages_commands_and_snippets_run(page, tmp_path):
    if page.stem == "italy":
        if not ITALY.is_dir():
            pytest.skip("Italy's files are not beside the checkout")
        for file in ITALY.glob("*.csv"):
            shutil.copyfile(file, tmp_path / file.name)
    program, printed = "", ""
    for name, language, text in blocks(page):
        if name:
            write(tmp_path, {name: text})
        elif language == "sh":
            printed = "".join(run_line(line, tmp_path) for line in text.splitlines())
        elif language == "python":
            program += text
        elif language == "console":
            assert [line for line in text.splitlines() if line not in printed] == []
        else:
            assert language == "text"
    if program:
        write(tmp_path, {"snippets.py": program})
        run_line("python snippets.py", tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    links = re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', page.read_text(encoding="utf-8"))
    for link in links:
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_papers_steps_are_where_the_researchers_guide_says():
    guide = (ROOT / "docs/researcher.md").read_text(encoding="utf-8")
    paths = re.findall(r"`([\w/.]+)`", "".join(re.findall(r"^\|.*", guide, re.MULTILINE)[1:]))
    assert len(paths) > 8
    assert [path for path in paths if not (ROOT / "envyvax" / path).exists()] == []

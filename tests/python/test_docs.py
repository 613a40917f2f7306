"""The examples in the README and the docs run, and print what the page says."""

import doctest
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```(console|pycon|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(block):
    """Each `$` line is a command, and what follows it is its standard output."""
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, expected = re.split(r"(?<!\\)\n", step, maxsplit=1)
        options = {"env": os.environ | {"PATH": path}, "encoding": "utf-8"}
        printed = subprocess.check_output(command, shell=True, **options)
        assert doctest.OutputChecker().check_output(expected, printed, LOOSELY), printed


def run_session(block, names):
    session = doctest.DocTestParser().get_doctest(block, names, "the page", None, 0)
    assert not doctest.DocTestRunner(optionflags=LOOSELY).run(session, clear_globs=False).failed
    names.update(session.globs)


@pytest.mark.parametrize(
    "page", ["README.md", "docs/drawings.md", "docs/python.md", "docs/recipes.md", "docs/sites.md"]
)
def test_examples(page, tmp_path, monkeypatch, keep_image):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text("utf-8")
    blocks, names = BLOCK.findall(text), {"__name__": "__main__"}
    assert blocks
    for language, block in blocks:
        if language == "console":
            run_console(block)
        elif language == "pycon":
            run_session(block, names)
        else:
            exec(block, names)
    if page == "docs/recipes.md":
        for picture in set(re.findall(r"images/(\w+\.png)", text)) - {"page.png"}:
            assert Path(picture).exists()
            keep_image(picture)

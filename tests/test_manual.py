"""The examples that Sphinx does not run: the README's, and the commands."""

import doctest
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_readme():
    text = re.sub("```.*", "", (ROOT / "README.md").read_text(encoding="utf-8"))
    examples = doctest.DocTestParser().get_doctest(text, {}, "README.md", None, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert (failed, tried) == (0, text.count(">>> "))


def test_the_commands(tmp_path):
    pages = "".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/**/*.rst"))
    examples = re.findall(r"^   \$ vzeck (.*)\n((?:   [^$\n].*\n)+)", pages, re.MULTILINE)
    assert len(examples) == pages.count("$ vzeck") > 0
    for arguments, expected in examples:
        command = [sys.executable, "-m", "vzeck", *shlex.split(arguments)]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
        assert done.stdout + done.stderr == textwrap.dedent(expected)

"""Runs a page's examples in order, as one session. Each prints what its arrow comments show."""

import re

import pytest
from support import CHECKOUT


@pytest.mark.parametrize("path", ["README.md", "docs/guides/python.md"])
def test_the_examples_print_what_the_page_shows(path, capsys, tmp_path, monkeypatch):
    page = (CHECKOUT / path).read_text(encoding="utf-8")
    examples = re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert examples
    monkeypatch.chdir(tmp_path)
    session = {}
    for code in examples:
        exec(code, session)
        assert capsys.readouterr().out.splitlines() == re.findall(r"^# → (.*)", code, re.MULTILINE)
    session.clear()

"""Runs the Python blocks of each page of the manual, in order, in an empty folder."""

import re
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[3]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
CIRCUIT = re.compile(r"as `([\w.-]+)`:\s+```json\n(.*?)```", re.DOTALL)
PAGES = [
    page
    for page in [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]
    if BLOCK.search(page.read_text(encoding="utf-8"))
]


@pytest.mark.filterwarnings("ignore::ganglion.Notice")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page):
    text = page.read_text(encoding="utf-8")
    for name, circuit in CIRCUIT.findall(text):
        Path(name).write_text(circuit, encoding="utf-8")
    names = {}
    for block in BLOCK.finditer(text):
        lines_before = "\n" * text.count("\n", 0, block.start(1))
        exec(compile(lines_before + block[1], str(page), "exec"), names)

import re
from pathlib import Path

import pytest

from docs.run_page import NUMBER, run_page

DOCS = Path(__file__).parents[2] / "docs"
PAGES = [DOCS / "signs.md", DOCS / "plots-and-reports.md", *sorted((DOCS / "tutorials").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_runs_and_its_figures_are_true(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, output = page.read_text(encoding="utf-8"), run_page(page)
    printed = {number.lstrip("-") for number in NUMBER.findall(output)}
    assert set(re.findall(r"\*\*-?([\d.]+)\*\*", text)) <= printed
    pictures = re.findall(r"images/([\w-]+\.png)", text)
    assert pictures
    assert all((tmp_path / name).stat().st_size > 5000 for name in pictures)


def test_a_wrong_figure_is_caught(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("```pycon\n>>> 1.25\n1.27\n```\n", encoding="utf-8")
    with pytest.raises(AssertionError, match="does not give"):
        run_page(page)

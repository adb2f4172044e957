import re

import planner_gui
from docs.generate import DOCS, pages


def test_the_generated_pages_are_up_to_date():
    for path, text in pages().items():
        assert path.read_text(encoding="utf-8") == text, "run: python docs/generate.py"


def test_every_public_name_is_documented():
    text = (DOCS / "python.md").read_text(encoding="utf-8")
    assert [name for name in planner_gui.__all__ if f"`{name}" not in text] == []


def test_links_lead_somewhere():
    for page in (DOCS.parent / "README.md", *DOCS.glob("*.md")):
        for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"

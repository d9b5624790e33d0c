"""The examples in the README and the manual run, and their links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

import railpace
from railpace.cli import main

ROOT = Path(__file__).parents[1]
PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
TEXTS = {name: page.read_text(encoding="utf-8") for name, page in PAGES.items()}


def examples(text):
    """Yield each Python block, and each railpace command of a shell block as a list."""
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "python":
            yield block
        elif language == "sh":
            lines = block.replace("\\\n", " ").splitlines()
            yield from (shlex.split(x, comments=True) for x in lines if x.startswith("railpace "))


def anchors(text):
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("name", [name for name in PAGES if any(examples(TEXTS[name]))])
def test_the_examples_run(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in examples(TEXTS[name]):
        if isinstance(example, str):
            exec(compile(example, name, "exec"), names)
            continue
        words, saved = (example[:-2], example[-1]) if ">" in example else (example, None)
        capsys.readouterr()
        assert main(words[1:]) == 0, example
        if saved:
            Path(saved).write_text(capsys.readouterr().out, encoding="utf-8")


def test_links_between_pages_lead_somewhere():
    for name, text in TEXTS.items():
        for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", text):
            target = PAGES[name].parent / path if path else PAGES[name]
            assert target.exists(), (name, path)
            assert not anchor or anchor in anchors(TEXTS[target.name]), (name, path, anchor)


def test_every_public_name_exists_and_is_in_the_manual():
    words = set(re.findall(r"\w+", " ".join(TEXTS.values())))
    assert [name for name in railpace.__all__ if not hasattr(railpace, name)] == []
    assert [name for name in railpace.__all__ if name not in words] == []

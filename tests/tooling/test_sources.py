"""The book's sources, as they are committed."""

import re

import pytest
import yaml
from trialbook import chapters, ledger

import trialcalc
from tools import ROOT, pairs, typed_numbers

NAMES = chapters.chapter_names(ROOT / "_toc.yml")
each_chapter = pytest.mark.parametrize("name", NAMES)


def prose(name):
    cells = chapters.load(ROOT, name).notebook["cells"]
    return "\n".join(chapters.text(cell) for cell in cells if cell["cell_type"] == "markdown")


def test_every_notebook_is_in_the_book():
    files = [*ROOT.glob("notebooks/*/*.py"), *ROOT.glob("notebooks/*/*.ipynb")]
    assert {file.relative_to(ROOT).with_suffix("").as_posix() for file in files} == set(NAMES)


@each_chapter
def test_the_pair_is_fresh(name):
    assert pairs.faults(ROOT / f"{name}.py") == []


@each_chapter
def test_no_result_is_typed_into_a_chapter(name):
    assert typed_numbers.in_notebook(ROOT / f"{name}.py") == []


@pytest.mark.parametrize("page", sorted(ROOT.glob("book/*.md")), ids=lambda page: page.name)
def test_no_result_is_typed_into_a_page(page):
    assert typed_numbers.in_page(page) == []


def test_the_claim_ids_are_pinned():
    claims = ledger.entries([chapters.load(ROOT, name) for name in NAMES])
    assert (
        sorted(claim["id"] for claim in claims)
        == (ROOT / "tests/claim_ids.txt").read_text().split()
    )


@each_chapter
def test_two_to_four_exercises_each_with_an_executed_solution(name):
    cells = chapters.load(ROOT, name).notebook["cells"]
    letters = "".join(
        ("c" if cell["cell_type"] == "code" else "m")
        if "solution" in chapters.tags(cell)
        else ("E" if "{exercise}" in chapters.text(cell) else "-")
        for cell in cells
    )
    assert 2 <= len(re.findall("Em*c", letters)) == prose(name).count("{exercise}") <= 4


@each_chapter
def test_every_labelled_result_is_in_the_index(name):
    labels = re.findall(r"(?:\$\$ \(|:label: )((?:eq|prop)-[\w-]+)", prose(name))
    table = "".join(map(chapters.text, chapters.load(ROOT, name).tagged("results")))
    assert [label for label in labels if f"`{label}`" not in table] == []


@each_chapter
def test_every_figure_has_a_caption(name):
    cells = chapters.load(ROOT, name).notebook["cells"]
    for cell, following in zip(cells, [*cells[1:], cells[0]], strict=True):
        assert ("figure" in chapters.tags(cell)) == ("caption" in chapters.tags(following))


def test_citations_name_the_current_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == trialcalc.__version__
    assert f"version = {{{trialcalc.__version__}}}" in (ROOT / "book/cite.md").read_text()

import csv
import re
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

import trialcalc
from tools import ROOT


@pytest.fixture(scope="module")
def pages(site):
    files = [*site.glob("book/*.html"), *site.glob("notebooks/*/*.html")]
    return {file: BeautifulSoup(file.read_text(encoding="utf-8"), "html.parser") for file in files}


@pytest.fixture(scope="module")
def leads_somewhere(pages):
    anchors = {
        file: {"", *(tag["id"] for tag in page.select("[id]"))} for file, page in pages.items()
    }

    def check(origin, link):
        url = urlsplit(link)
        target = (origin.parent / unquote(url.path)).resolve() if url.path else origin
        return unquote(url.fragment) in anchors[target] if target in anchors else target.is_file()

    return check


def test_no_internal_link_is_broken(pages, leads_somewhere):
    links = {(file, a["href"]) for file, page in pages.items() for a in page.select("a[href]")}
    internal = [(file, link) for file, link in links if not urlsplit(link).scheme]
    assert len(internal) > len(pages)
    assert [(file.name, link) for file, link in internal if not leads_somewhere(file, link)] == []


def test_published_pages_and_labels_stay_and_new_ones_are_pinned(site, pages, leads_somewhere):
    published = (ROOT / "tests/site/published.txt").read_text().split()
    assert [link for link in published if not leads_somewhere(site / "index.html", link)] == []
    labelled = re.compile(r"(equation-eq|prop|fig|diff|ex)-.*(?<!-solution)")
    present = {
        f"{file.relative_to(site).as_posix()}{fragment}"
        for file, page in pages.items()
        for fragment in [
            "",
            *(f"#{t['id']}" for t in page.select("[id]") if labelled.fullmatch(t["id"])),
        ]
    }
    assert sorted(present - set(published)) == []


def test_every_figure_has_alt_text(pages):
    descriptions = [
        image.get("alt", "") for page in pages.values() for image in page.select("article img")
    ]
    assert descriptions
    assert [
        alt for alt in descriptions if len(alt.split()) < 4 or re.search(r"[`$]|\.png", alt)
    ] == []


def test_every_page_shows_the_version_and_commit(pages):
    for page in pages.values():
        assert re.match(
            rf"trialcalc {trialcalc.__version__}, commit \w+", page.select_one(".provenance").text
        )


def test_there_are_at_least_sixty_exercises_with_folded_solutions(pages):
    exercises = sum(len(page.select("div.exercise")) for page in pages.values())
    assert (
        exercises == sum(len(page.select("div.solution.dropdown")) for page in pages.values()) >= 60
    )


def test_the_ledger(site):
    with (site / "claims.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0]) == ["id", "printed", "computed", "verdict", "page"]
    assert sorted(row["id"] for row in rows) == (ROOT / "tests/claim_ids.txt").read_text().split()
    for row in rows:
        assert (site / row["page"]).is_file()
        assert len(re.sub(r"e.*|\D", "", row["computed"]).lstrip("0")) >= 7

import re
import zipfile

import nbformat
import pytest
from nbclient import NotebookClient
from trialbook import chapters, student

from tools import ROOT

NAMES = [name.removeprefix("notebooks/") for name in chapters.chapter_names(ROOT / "_toc.yml")]

# Run first in each kernel: hides every package that trialcalc[plot] and a kernel do not require.
ONLY_STUDENT_PACKAGES = """
def hide_the_rest():
    import sys
    from importlib import machinery, metadata, util
    from packaging.requirements import Requirement
    from packaging.utils import canonicalize_name

    allowed, waiting = set(), ["trialcalc", "matplotlib", "ipykernel"]
    while waiting:
        if (name := canonicalize_name(waiting.pop())) not in allowed:
            allowed.add(name)
            needs = map(Requirement, metadata.requires(name) or [])
            waiting += [n.name for n in needs if not n.marker or n.marker.evaluate({"extra": ""})]
    owners = metadata.packages_distributions()
    hidden = {m for m in owners if not allowed & set(map(canonicalize_name, owners[m]))}

    class Finder(machinery.PathFinder):
        @classmethod
        def find_spec(cls, name, path=None, target=None):
            return None if name in hidden else super().find_spec(name, path, target)

    sys.meta_path[sys.meta_path.index(machinery.PathFinder)] = Finder
    assert not any(map(util.find_spec, ["sphinx", "myst_nb", "sympy", "mpmath"]))

hide_the_rest()
"""


@pytest.fixture
def notebook(site, name):
    return nbformat.read(site / "student" / f"{name}.ipynb", as_version=4)


@pytest.mark.parametrize("name", NAMES)
def test_it_runs_with_only_the_package_and_jupyter(notebook, tmp_path):
    notebook.cells.insert(0, nbformat.v4.new_code_cell(ONLY_STUDENT_PACKAGES))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    assert any(cell.get("outputs") for cell in notebook.cells)


@pytest.mark.parametrize("name", NAMES)
def test_it_is_plain_markdown_without_solutions_or_checks(notebook, name):
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert (
        re.findall(r"\{[\w:]+\}`|```\{|^:\w+:|^\([\w-]+\)=|\$\$ \(|href=", prose, re.MULTILINE)
        == []
    )
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    chapter = chapters.load(ROOT, f"notebooks/{name}")
    for cell in [*chapter.tagged("solution"), *chapter.tagged("checks")]:
        assert chapters.text(cell) not in code
        assert chapter.with_values(chapters.text(cell)) not in prose
    assert code.count("# Your answer") == len(re.findall(r"\*\*Exercise \d", prose)) >= 2


def test_the_zip_holds_them_all(site):
    with zipfile.ZipFile(site / "student" / student.ARCHIVE) as archive:
        assert archive.namelist() == [f"{name}.ipynb" for name in NAMES]
        for name in archive.namelist():
            assert archive.read(name).decode() == (site / "student" / name).read_text(
                encoding="utf-8"
            )

"""Student notebooks: the chapters without solutions or checks, in plain Markdown."""

import re
import zipfile
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx

from trialbook.chapters import Cell, Chapter, tags, text
from trialbook.plain import References, plain_markdown

ARCHIVE = "trialcalc-student-notebooks.zip"
new: Any = nbformat.v4


def write_all(chapters: list[Chapter], app: Sphinx) -> None:
    if "book/teaching" not in app.env.all_docs:
        return  # a preview, whose references to other chapters cannot be resolved
    folder, references = Path(app.outdir) / "student", References(app.env)
    folder.mkdir(exist_ok=True)
    with zipfile.ZipFile(folder / ARCHIVE, "w", zipfile.ZIP_DEFLATED) as archive:
        for chapter in chapters:
            name = chapter.student_file
            content = new.writes(_notebook(chapter, references))
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(content, encoding="utf-8")
            archive.writestr(name, content)


def _notebook(chapter: Chapter, references: References) -> Any:
    def prose(myst: str) -> Any:
        markdown = plain_markdown(chapter.with_values(myst), chapter.docname, references)
        return new.new_markdown_cell(markdown)

    cells, answering = [], False
    for cell in chapter.notebook["cells"]:
        marks, source = tags(cell), text(cell)
        if source.startswith("```{solution-"):
            answering = source.startswith("```{solution-start}")
            cells += [new.new_code_cell("# Your answer")] if answering else []
        elif answering or "results" in marks:
            continue
        elif cell["cell_type"] == "markdown":
            cells.append(prose(source))
        elif "checks" in marks:
            cells += map(new.new_markdown_cell, _tables(cell))
        else:
            cells.append(new.new_code_cell(source))
            if figure := cell["metadata"].get("mystnb", {}).get("figure"):
                cells.append(prose(f"**{{numref}}`{figure['name']}`.** {figure['caption']}"))
    for position, cell in enumerate(cells):
        cell["id"] = f"cell-{position}"
    kernel = chapter.notebook["metadata"]["kernelspec"]
    return new.new_notebook(cells=cells, metadata={"kernelspec": kernel})


def _tables(cell: Cell) -> list[str]:
    """What a checking cell shows stays, because the prose goes on to discuss it."""
    shown = (output.get("data", {}).get("text/html") for output in cell["outputs"])
    return [re.sub(r"\n\s*", "", "".join(table)) for table in shown if table]

"""Authors tag a cell with what it is; this turns the tag into what the site does with it."""

import re
from itertools import groupby

from trialbook.chapters import Cell, Notebook, tags, text

FOLDS = {
    "setup": ("hide-cell", "imports"),
    "checks": ("hide-input", "the checks"),
    "figure": ("hide-input", "the plotting code"),
    "folded": ("hide-input", "the code"),
}
EXERCISE = re.compile(r"\{exercise\}.*\n:label: (\S+)")


def for_site(notebook: Notebook) -> Notebook:
    cells: list[Cell] = []
    for solving, run in groupby(notebook["cells"], lambda cell: "solution" in tags(cell)):
        if solving:
            exercise = _exercise_in(cells[-1])
            options = f":label: {exercise}-solution\n:class: dropdown"
            cells.append(_markdown(f"```{{solution-start}} {exercise}\n{options}\n```", len(cells)))
        for cell in run:
            if "caption" in tags(cell):
                _add_caption(cells[-1], cell)
            else:
                cells.append(_folded(cell))
        if solving:
            cells.append(_markdown("```{solution-end}\n```", len(cells)))
    return {**notebook, "cells": cells}


def _exercise_in(cell: Cell) -> str:
    if not (labels := EXERCISE.findall(text(cell))):
        raise ValueError(f"A solution must directly follow its exercise, not: {text(cell)[:80]}")
    return str(labels[-1])


def _markdown(source: str, position: int) -> Cell:
    return {"cell_type": "markdown", "id": f"added-{position}", "metadata": {}, "source": source}


def _folded(cell: Cell) -> Cell:
    if "figure" in tags(cell) and text(cell).startswith("plots.") and text(cell).count("\n") == 1:
        return cell  # one call of the package is worth showing
    for tag in FOLDS.keys() & tags(cell):
        fold, what = FOLDS[tag]
        if "hide-output" in tags(cell):
            fold, what = "hide-cell", "the full table"
            cell["metadata"]["tags"].remove("hide-output")
        cell["metadata"]["tags"].append(fold)
        prompts = {"code_prompt_show": f"Show {what}", "code_prompt_hide": f"Hide {what}"}
        cell["metadata"]["mystnb"] = prompts
    return cell


def _add_caption(figure: Cell, caption: Cell) -> None:
    """The first sentence says what is drawn, and doubles as the alt text."""
    words = " ".join(text(caption).split())
    alt = re.split(r"(?<=\.) ", words)[0]
    figure["metadata"].setdefault("mystnb", {}).update(
        figure={"caption": words, "name": caption["metadata"]["label"]}, image={"alt": alt}
    )

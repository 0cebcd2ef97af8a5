"""Find numbers that were typed into prose, where nothing would notice them going stale."""

import re
from pathlib import Path

import jupytext
import yaml

NUMBER = re.compile(r"(?<![\w.])(\d{1,3}(?:,\d{3})+|\d[\d_]*)(\.\d+)?(e-?\d+)?(\\?%)?")
_REFERENCE = r"\(?[AS]?\.?\d+(?:\.\d+)*[a-c]?\)?"
_LABELLED = (
    r"equations?|eqs?\.|sections?|§|tables?|figures?|examples?|propositions?|chapters?|appendix"
)
NOT_PROSE = re.compile(
    "|".join(
        [
            r"^```(?!`|\{)(?s:.*?)^```$",  # code
            r"^```\{(?:eval-rst|raw|math|code-block|literalinclude)\}(?s:.*?)^```$",
            r"<!--.*?-->|^:[\w-]+:.*$|^\([\w-]+\)=$",  # comments, options and labels
            r"\$\$(?s:.*?)\$\$(?: \([\w-]+\))?",
            r"\{[\w:]+\}`[^`]*`",  # roles
            r"`[^`]*[A-Za-z][^`]*`",  # a call, as opposed to a bare number
            r"\]\([^)]*\)|<[a-z][^>]*>",  # link targets and HTML tags
            rf"(?i:{_LABELLED})\s+{_REFERENCE}(?:(?:,\s+|,?\s+(?:and|to|or)\s+|[–-]){_REFERENCE})*",
            r"\b(?:\d\d? [A-Z][a-z]+ )?(?:19|20)\d\d\b(?![.,]\d|%)",  # dates and years
            r"\b[A-Z][A-Za-z]*-\d+\b|CC BY 4\.0|Python 3\.\d+",  # names
        ]
    ),
    re.MULTILINE,
)


def _value(number: re.Match[str]) -> float:
    digits = "".join(part or "" for part in number.groups()[:3]).replace(",", "")
    return round(float(digits.rstrip("_")) / (100 if number[4] else 1), 14)


def typed(prose: str, inputs: set[float]) -> list[str]:
    """Decimals, percentages and integers above 12 that are not among the `inputs`."""
    prose = NOT_PROSE.sub(" ", prose)
    # In a formula, integers and a half are constants; any other decimal is a value.
    prose = re.sub(
        r"\$[^$]*\$", lambda math: " ".join(re.findall(r"\d+\.\d+(?<!\b0\.5)", math[0])), prose
    )
    return [
        number[0]
        for number in NUMBER.finditer(prose)
        if (any(number.groups()[1:]) or _value(number) > 12) and _value(number) not in inputs
    ]


def in_notebook(path: Path) -> list[str]:
    cells = jupytext.read(path).cells
    stated = (
        c.source for c in cells if c.cell_type == "code" and "inputs" in c.metadata.get("tags", [])
    )
    code = re.sub(r"#.*", "", "\n".join(stated)).replace(",", ", ")
    inputs = {_value(number) for number in NUMBER.finditer(code)}
    return [n for cell in cells if cell.cell_type == "markdown" for n in typed(cell.source, inputs)]


def in_page(path: Path) -> list[str]:
    """A page without code states its inputs in its front matter."""
    prose, inputs = path.read_text(encoding="utf-8"), []
    if prose.startswith("---\n"):
        _, front, prose = prose.split("---\n", 2)
        inputs = yaml.safe_load(front).get("inputs", [])
    return typed(prose, set(map(float, inputs)))

"""MyST roles and directives as Markdown that JupyterLab renders, with the site's numbering."""

import re
from typing import Any

from sphinx.environment import BuildEnvironment
from sphinx.util import docname_join

ROLE = re.compile(r"\{(?P<role>[\w:]+)\}`(?:(?P<title>[^`<]+?)\s*<)?(?P<target>[^`>]+)>?`")
DIRECTIVE = re.compile(
    r"^(?P<fence>`{3,})\{(?P<name>[\w:]+)\} ?(?P<title>.*)\n(?P<options>(?::.*\n)*)"
    r"(?P<body>(?s:.*?))^(?P=fence)$",
    re.MULTILINE,
)
EQUATION_LABEL = re.compile(r"\$\$ \(([\w-]+)\)")


class References:
    """The words that stand for each cross-reference. An unknown one fails the build."""

    def __init__(self, env: BuildEnvironment) -> None:
        self.env: Any = env
        self.numbers = {
            label: ".".join(map(str, number))
            for kinds in env.toc_fignumbers.values()
            for labels in kinds.values()
            for label, number in labels.items()
        }

    def equation(self, label: str) -> str:
        return self.numbers[f"equation-{label}"]

    def words(self, role: str, target: str) -> str:
        match role:
            case "eq":
                return f"({self.equation(target)})"
            case "numref":
                return (
                    f"{'Exercise' if target.startswith('ex-') else 'Figure'} {self.numbers[target]}"
                )
            case "prf:ref":
                return f"Proposition {self.numbers[target]}"
            case "ref" if target.startswith("ex-"):
                return self.words("numref", target)
            case "ref":
                return f"“{self.env.domaindata['std']['labels'][target][2]}”"
            case "doc":
                return f"“{self.env.titles[target].astext()}”"
            case "cite:t":
                return ", ".join("{} ({})".format(*work) for work in self._works(target))
            case "cite:p":
                return "(" + "; ".join("{}, {}".format(*work) for work in self._works(target)) + ")"
            case "class" | "meth" | "func" | "attr":
                return f"`{target.rpartition('.')[2] if target[0] == '~' else target}`"
        raise ValueError(f"No plain Markdown for the role {{{role}}}.")

    def _works(self, keys: str) -> list[tuple[str, str]]:
        entries, works = self.env.get_domain("cite").bibdata.data.entries, []
        for key in keys.split(","):
            entry = entries[key.strip()]
            names = [" ".join(person.last_names).strip("{}") for person in entry.persons["author"]]
            authors = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
            works.append((authors, entry.fields["year"]))
        return works


def plain_markdown(myst: str, docname: str, references: References) -> str:
    def role(found: re.Match[str]) -> str:
        target = found["target"]
        if found["role"] == "doc":
            target = docname_join(docname, target)
        return found["title"] or references.words(found["role"], target)

    def directive(found: re.Match[str]) -> str:
        heading = found["name"].removeprefix("prf:").capitalize()
        if label := re.search(r":label: (\S+)", found["options"]):
            heading += f" {references.numbers[label[1]]}"
        heading = found["title"] if heading == "Dropdown" else f"{heading}. {found['title']}"
        return f"**{heading.strip()}**\n\n{DIRECTIVE.sub(directive, found['body']).strip()}"

    myst = re.sub(r"^\([\w-]+\)=\n", "", DIRECTIVE.sub(directive, myst), flags=re.MULTILINE)
    myst = EQUATION_LABEL.sub(lambda label: f"\\tag{{{references.equation(label[1])}}}\n$$", myst)
    myst = re.sub(
        r'<a\s+href="\.\./[^"]*">(.*?)</a>', r"\1 (in the web edition)", myst, flags=re.DOTALL
    )
    return ROLE.sub(role, myst)

"""Which version, commit and libraries made this build."""

import platform
import subprocess
from importlib import metadata
from pathlib import Path

import trialcalc

VERSION = trialcalc.__version__
LIBRARIES = ("numpy", "scipy", "pandas", "matplotlib", "sympy", "jupyter-book", "myst-nb")


def commit(root: Path) -> str:
    command = ["git", "describe", "--always", "--abbrev=10", "--exclude=*", "--dirty=, modified"]
    try:
        return subprocess.check_output(
            command, cwd=root, text=True, stderr=subprocess.DEVNULL
        ).strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown"


def footer(root: Path) -> str:
    return (
        f'<p class="provenance">trialcalc {VERSION}, commit {commit(root)}. '
        "Text CC BY 4.0, code MIT.</p>"
    )


def versions(root: Path) -> list[tuple[str, str]]:
    return [
        ("trialcalc", f"{VERSION}, commit {commit(root)}"),
        ("Python", platform.python_version()),
        *((name, metadata.version(name)) for name in LIBRARIES),
        ("System", f"{platform.system()} on {platform.machine()}"),
    ]

"""Install the package as users would, in clean environments outside the checkout."""

import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

from tools import ROOT

TYPED = "import importlib.resources as r; assert (r.files('trialcalc') / 'py.typed').is_file()"


def environment(folder: Path, *requirements: str) -> str:
    venv.create(folder, with_pip=True)
    python = str(folder / ("Scripts" if sys.platform == "win32" else "bin") / "python")
    subprocess.run([python, "-m", "pip", "install", "--quiet", *requirements], check=True)
    return python


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = [*project["dependencies"], *project["optional-dependencies"]["plot"]]
    oldest = [requirement.replace(">=", "==") for requirement in declared]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def run(*command: str) -> None:
            subprocess.run(command, cwd=folder, check=True)

        run("git", "clone", "--quiet", str(ROOT), "clone")
        run(sys.executable, "-m", "build", "--quiet", "--outdir", "dist", "clone")
        wheel = str(next(folder.glob("dist/*.whl")))
        for label, source in (("wheel", wheel), ("git", f"git+{ROOT.as_uri()}")):
            python = environment(folder / label, source)
            run(python, "-c", TYPED)
            run(python, "-m", "doctest", "clone/README.md")
            print(f"From a {label} install, the README's example runs.")

        python = environment(
            folder / "oldest", wheel, *oldest, "pytest", "hypothesis", "mpmath", "ipython"
        )
        shutil.copytree(
            folder / "clone" / "tests",
            folder / "tests",
            ignore=shutil.ignore_patterns("site", "tooling"),
        )
        run(
            python,
            "-m",
            "pytest",
            "-q",
            "--import-mode=importlib",
            "-W",
            "error::RuntimeWarning",
            "tests",
        )
        print(f"The unit tests pass on {', '.join(oldest)}.")


if __name__ == "__main__":
    main()

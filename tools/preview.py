"""Build the given notebooks alone and take screenshots of them, in _build/preview."""

import shutil
import subprocess
import sys
from pathlib import Path

import yaml

from tools import ROOT, browser

SCREEN = 1300


def build(names: list[str], output: Path) -> None:
    """References to pages left out show as warnings."""
    shutil.rmtree(output, ignore_errors=True)
    output.mkdir(parents=True)
    chapters = [{"file": name} for name in [*names, "book/api"]]
    toc = {"format": "jb-book", "root": "book/bibliography", "parts": [{"chapters": chapters}]}
    (output / "_toc.yml").write_text(yaml.safe_dump(toc), encoding="utf-8")
    command = [str(Path(sys.executable).with_name("jupyter-book")), "build", str(ROOT), "-n", "-q"]
    subprocess.run([*command, "--toc", output / "_toc.yml", "--path-output", output], check=True)


def photograph(site: Path, names: list[str], output: Path) -> None:
    with browser.served(site) as address, browser.chromium() as chromium:
        page = chromium.new_page()
        for name in names:
            page.set_viewport_size({"width": 1400, "height": SCREEN})
            browser.open_page(page, f"{address}/{name}.html")
            browser.unfold(page, "details.dropdown, details.sd-dropdown")
            page.wait_for_timeout(500)
            for error in page.locator("mjx-merror, mjx-mtext[style*='color: red']").all():
                print(f"{name}: bad TeX: {error.text_content() or error.get_attribute('title')}")
            height = page.evaluate("document.documentElement.scrollHeight")
            page.set_viewport_size({"width": 1400, "height": height})
            page.wait_for_timeout(500)
            box = page.locator("article.bd-article").bounding_box()
            assert box is not None
            for screen, top in enumerate(range(0, int(box["height"]), SCREEN), start=1):
                path = output / f"{Path(name).name}-{screen}.png"
                height = min(SCREEN, box["height"] - top)
                page.screenshot(path=path, clip={**box, "y": box["y"] + top, "height": height})
                print(path.relative_to(ROOT))


def main() -> None:
    names = [Path(name).with_suffix("").as_posix() for name in sys.argv[1:]]
    output = ROOT / "_build" / "preview" / Path(names[0]).name
    build(names, output)
    photograph(output / "_build" / "html", names, output)


if __name__ == "__main__":
    main()

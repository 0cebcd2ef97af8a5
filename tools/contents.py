"""The book's table of contents."""

import yaml

from tools import ROOT


def parts() -> dict[str, list[str]]:
    """The pages under each caption, in order; the front page has none."""
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    captioned = {
        part["caption"]: [entry["file"] for entry in part["chapters"]] for part in toc["parts"]
    }
    return {"": [toc["root"]], **captioned}

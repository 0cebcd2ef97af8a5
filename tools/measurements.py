"""Tables of measurements, kept in book/measured for the validation page."""

import json
import os
import platform
from collections.abc import Sequence

from tools import ROOT


def machine() -> str:
    system = f"{platform.system()} on {platform.machine()} with {os.cpu_count()} cores"
    return f"{system}, Python {platform.python_version()}"


def record(
    name: str, columns: Sequence[str], rows: Sequence[Sequence[object]], conditions: str
) -> None:
    table = {"columns": columns, "rows": rows, "conditions": conditions}
    path = ROOT / "book" / "measured" / f"{name}.json"
    path.write_text(json.dumps(table, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    for row in [columns, *rows]:
        print(" | ".join(map(str, row)))

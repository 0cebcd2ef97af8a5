"""Commands behind the make targets. Run one as ``python -m tools.<name>`` from the root."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

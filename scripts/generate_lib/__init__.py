"""The generators behind scripts/generate.

A generator is a module or package here with a function `generate() -> dict[str, str]`, which maps
paths from the repository's root to source code. The driver adds the header, and formats Rust.
"""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class SpecError(Exception):
    """A mistake in a generator's data. The message says where."""

"""Finds the generators, and writes or checks their files."""

import argparse
import importlib
import pkgutil
import subprocess
import sys
from pathlib import Path

from . import ROOT, SpecError

HEADER = "// Written by scripts/generate. Change its data and run it; edits here are lost.\n\n"


def formatted(path: str, source: str) -> str:
    """Marks source code as generated, and formats Rust. A page is only generated in part."""
    if path.endswith(".md"):
        return source
    source = HEADER + source
    if not path.endswith(".rs"):
        return source
    command = ["rustfmt", "--edition", "2024", "--config-path", str(ROOT / "rustfmt.toml")]
    try:
        run = subprocess.run(command, input=source, capture_output=True, encoding="utf-8")
    except FileNotFoundError:
        sys.exit("error: rustfmt is not on the path; run `rustup component add rustfmt`")
    if run.returncode:
        raise SpecError(f"rustfmt refused {path}:\n{run.stderr}")
    return run.stdout


def generated_files() -> dict[Path, str]:
    files: dict[Path, str] = {}
    for found in pkgutil.iter_modules([str(Path(__file__).parent)]):
        module = importlib.import_module(f"{__package__}.{found.name}")
        if callable(generate := getattr(module, "generate", None)):
            for path, source in generate().items():
                files[ROOT / path] = formatted(str(path), source)
    return files


def main() -> int:
    parser = argparse.ArgumentParser(description="Rewrites the generated code.")
    parser.add_argument("--check", action="store_true", help="write nothing; fail if any is stale")
    check = parser.parse_args().check
    try:
        wanted = generated_files()
    except SpecError as error:
        sys.exit(f"error: {error}")

    patterns = ["rust/**/*.rs", "scala/**/*.scala", "docs/*.md"]
    sources = [path for pattern in patterns for path in ROOT.glob(pattern)]
    present = {path: path.read_text("utf-8") for path in sources}
    stale = [path for path, text in wanted.items() if present.get(path) != text]
    orphans = [p for p, text in present.items() if text.startswith(HEADER) and p not in wanted]
    if check:
        for path in stale + orphans:
            print(f"{path.relative_to(ROOT)} is stale; run scripts/generate", file=sys.stderr)
        return 1 if stale or orphans else 0
    for path in stale:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(wanted[path], "utf-8")
        print(f"wrote {path.relative_to(ROOT)}")
    for path in orphans:
        path.unlink()
        print(f"removed {path.relative_to(ROOT)}")
    return 0

"""Generates `firesteel::functions` and the Rust side of its parity cases from specs/."""

from . import rust, spec


def generate() -> dict[str, str]:
    groups = spec.load()
    files = {f"rust/src/sql/functions/{g.name}.rs": rust.wrappers(g) for g in groups if g.functions}
    files |= {f"rust/tests/parity/cases/{g.name}.rs": rust.cases(g) for g in groups}
    files["rust/tests/parity/cases/mod.rs"] = rust.case_index(groups)
    return files

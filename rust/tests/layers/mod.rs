//! Holds the code to the tables of allowed dependencies in `docs/architecture.md`.

mod rust;

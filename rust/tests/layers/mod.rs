//! Holds the code to the tables of allowed dependencies in `docs/architecture.md`.

mod operating_system;
mod rust;
mod scala;

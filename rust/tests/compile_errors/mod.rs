//! A wrong signature is a compile error that says what to do.
//!
//! `TRYBUILD=overwrite cargo test --workspace --test spark compile_errors` rewrites the snapshots.

#[rustversion::attr(not(stable(1.95)), ignore = "the snapshots have the wording of Rust 1.95")]
#[test]
fn wrong_signatures_say_what_to_do() {
    trybuild::TestCases::new().compile_fail("compile_errors/cases/*.rs");
}

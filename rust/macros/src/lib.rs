//! The macros of `firesteel`. Use them through that crate, which holds their logic.

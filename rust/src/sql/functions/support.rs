//! The helpers that the generated function wrappers call. They are not generic, so that a wrapper
//! costs its caller little to compile.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU64, Ordering};

pub(super) use super::builders::*;
pub(super) use super::choices::*;
pub(super) use crate::bridge::{Term, ToJvm};
use crate::scala_api;
use crate::sql::args::first_and_rest;
pub(super) use crate::sql::args::{names, text_map};
pub(super) use crate::sql::{
    Column, IntoColumn, IntoColumnOrNumber, IntoColumns, IntoCondition, IntoNames, IntoOperand,
    IntoSchemaColumn, IntoSqlType,
};

/// Calls a method of Spark's `functions` object.
pub(super) fn jvm(name: &str, args: Vec<Term>) -> Column {
    Column::function(name, args)
}

/// Calls a function by its SQL name, with columns as arguments. Spark 3.5's `functions` object
/// wants plain values for some parameters where SQL takes a column, and Spark 4's object does the
/// same as this.
pub(super) fn sql(name: &str, args: Vec<Term>) -> Column {
    Column::function("call_function", (name, args))
}

/// A value that the JVM takes as it is.
pub(super) fn plain(value: impl ToJvm) -> Term {
    value.into_term()
}

/// A value that the JVM takes as a column.
pub(super) fn constant(value: impl ToJvm) -> Term {
    jvm("lit", vec![value.into_term()]).into_term()
}

pub(super) fn prepend<const N: usize>(first: [Term; N], rest: Vec<Column>) -> Term {
    Term::list(first.into_iter().chain(rest.into_iter().map(Column::into_term)))
}

pub(super) fn no_options() -> Term {
    Term::map::<Term, Term>([])
}

pub(super) fn ordered(order: &str, column: Term) -> Column {
    Column::from_term(column.call(order, ()))
}

pub(super) fn distinct_count(columns: Vec<Column>) -> Column {
    Column::function("count_distinct", first_and_rest("count_distinct", columns))
}

/// Seeds are drawn in Rust. A term is evaluated again wherever it is used, so a seed that the JVM
/// drew would differ each time.
fn random() -> u64 {
    RandomState::new().hash_one(())
}

pub(super) fn new_seed() -> Term {
    plain(random() as i64)
}

pub(super) fn new_int_seed() -> Term {
    plain(random() as i32)
}

// The rest is built from Catalyst's classes, which take the same arguments in every Spark. The
// `functions` object has no seed for these before 4.0, and wants a JVM closure for a lambda.

fn catalyst(class: &str, args: Vec<Term>) -> Term {
    Term::construct(&format!("org.apache.spark.sql.catalyst.expressions.{class}"), args)
}

fn shim(method: &str, arg: Term) -> Term {
    Term::call_static(scala_api::CATALYST, method, (arg,))
}

fn seeded(class: &str, mut args: Vec<Term>, seed: Term) -> Column {
    args.push(Term::construct("scala.Some", (seed,)));
    Column::from_term(shim("column", catalyst(class, args)))
}

pub(super) fn uuids(seed: Term) -> Column {
    seeded("Uuid", Vec::new(), seed)
}

pub(super) fn shuffled(array: Term, seed: Term) -> Column {
    seeded("Shuffle", vec![shim("expression", array)], seed)
}

/// Builds a SQL lambda, by calling `body` once on columns that stand for its parameters.
pub(super) fn lambda<const N: usize>(body: impl FnOnce([Column; N]) -> Column) -> Term {
    let variables: [Term; N] = std::array::from_fn(|_| lambda_variable());
    let columns = variables.clone().map(|variable| Column::from_term(shim("column", variable)));
    lambda_function(body(columns), variables.into())
}

/// No two share a name, or an inner lambda's variable would hide an outer one's.
fn lambda_variable() -> Term {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    let name = format!("rust_{}", NEXT.fetch_add(1, Ordering::Relaxed));
    catalyst("UnresolvedNamedLambdaVariable", vec![Term::list([name])])
}

fn lambda_function(body: Column, variables: Vec<Term>) -> Term {
    let hidden = plain(false);
    let args = vec![shim("expression", body.into_term()), Term::list(variables), hidden];
    shim("column", catalyst("LambdaFunction", args))
}

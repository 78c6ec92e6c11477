//! However a function fails, the action names it and the cause, and the session lives on.

use firesteel::arrow::array::{ArrayRef, Decimal128Array, Int64Array};
use firesteel::prelude::*;
use firesteel::{Error, ErrorKind, Result};

use crate::support::spark;

#[track_caller]
fn failure_of(call: Column) -> Error {
    let spark = spark();
    let frame = spark.range_with_partitions(0, 3, 1, 1).unwrap();
    let error = frame.select(call).and_then(|frame| frame.collect()).unwrap_err();
    let doubled = frame.select(udf_fn!(|x: i64| x * 2).call("id")).unwrap();
    assert_eq!(doubled.collect_as::<i64>().unwrap(), [0, 2, 4]);
    error
}

#[track_caller]
fn assert_names(error: &Error, parts: &[&str]) {
    assert!(parts.iter().all(|part| error.message().contains(part)), "{error}");
}

const PORT_LINE: u32 = line!() + 2;
#[udf]
fn port(url: &str) -> anyhow::Result<i32> {
    Ok(url.parse()?)
}

#[test]
fn an_error_names_the_function_its_line_the_task_and_the_caller() -> Result<()> {
    let ports = spark().create_data_frame(["x"])?.select(port::call("value"))?;
    let (error, line) = (ports.collect().unwrap_err(), line!());
    assert_eq!(error.kind(), ErrorKind::Udf);
    let text = error.to_string();
    let (first, second) = text.split_once('\n').unwrap();
    let file = file!();
    assert_eq!(
        first,
        format!("UDF `port` failed at {file}:{PORT_LINE}: invalid digit found in string")
    );
    assert!(second.starts_with("  in task 0 of stage "), "{text}");
    assert!(second.ends_with(&format!(", called from {file}:{line}")), "{text}");
    Ok(())
}

#[test]
fn a_panic_names_its_own_line() {
    let (call, line) =
        (udf_fn!(|x: i64| if x < 2 { x } else { panic!("{x} is too much") }), line!());
    let location = format!("panicked at {}:{line}: 2 is too much", file!());
    assert_names(&failure_of(call.call("id")), &[&location]);
}

#[udf]
fn give_up(how: i32) -> i32 {
    println!("last words");
    match how {
        0 => std::process::abort(),
        // SAFETY: the signal goes to this process alone.
        1 => unsafe { libc::raise(libc::SIGKILL) },
        _ => std::process::exit(how),
    }
}

#[test]
fn a_worker_that_dies_is_reported_with_its_last_output() {
    for (how, cause) in [(0, "SIGABRT"), (1, "SIGKILL"), (3, "exited with status 3")] {
        let error = failure_of(give_up::call(lit(how)));
        assert_names(&error, &["`give_up`", file!(), cause, "last words"]);
    }
}

#[test]
fn a_failed_allocation_is_not_hidden_by_its_backtrace() -> Result<()> {
    let greedy = udf_fn!(|x: i64| std::hint::black_box(vec![1_u8; 1 << 60]).len() as i64 + x);
    for style in ["0", "1", "full"] {
        let (spark, _active) =
            super::workers::with_own_workers(&format!("RUST_BACKTRACE={style}"))?;
        let error = spark.range(1)?.select(greedy.call("id"))?.collect().unwrap_err();
        assert_names(&error, &["SIGABRT", "memory allocation of 1152921504606846976 bytes failed"]);
    }
    Ok(())
}

#[udf]
fn endless(depth: i64) -> i64 {
    if depth < 0 { 0 } else { std::hint::black_box(endless(depth + 1)) + 1 }
}

#[test]
fn a_stack_overflow_is_called_that() {
    assert_names(&failure_of(endless::call("id")), &["`endless`", "stack overflow"]);
}

#[udf(vector)]
fn short(x: &Int64Array) -> Int64Array {
    x.slice(0, 1)
}

#[udf(vector, returns = "double")]
fn mistyped(x: &ArrayRef) -> ArrayRef {
    x.clone()
}

#[udf(vector, returns = "decimal(2,0)")]
fn oversized(x: &Int64Array) -> Result<Decimal128Array> {
    let large: Decimal128Array = x.unary(|x| i128::from(x) + 99);
    Ok(large.with_precision_and_scale(2, 0)?)
}

#[udf(vector)]
fn undeclared(x: &ArrayRef) -> ArrayRef {
    x.clone()
}

#[test]
fn a_result_of_the_wrong_length_type_or_size_is_an_error() {
    assert_names(&failure_of(short::call("id")), &["`short`", "1 values for 3 rows"]);
    assert_names(&failure_of(mistyped::call("id")), &["`mistyped`", "Int64", "Float64"]);
    assert_names(&failure_of(oversized::call("id")), &["`oversized`", "100 is too large"]);
    assert_names(&failure_of(undeclared::call("id")), &["`undeclared`", "returns = "]);
}

#[derive(SparkType)]
struct Point {
    x: i64,
}

#[test]
fn a_struct_that_does_not_fit_names_the_field() {
    let across = udf_fn!(|point: Point| point.x);
    assert_names(&failure_of(across.call(expr("named_struct('x', 'a')"))), &["point.x", "string"]);
    assert_names(
        &failure_of(across.call(expr("named_struct('x', nullif(id, 1))"))),
        &["point.x", "null"],
    );
}

#[udf]
fn unready(#[setup("x".parse()?)] offset: &i64, x: i64) -> i64 {
    x + offset
}

#[test]
fn a_set_up_that_fails_is_reported_like_a_call() {
    assert_names(&failure_of(unready::call("id")), &["`unready` failed", "invalid digit"]);
}

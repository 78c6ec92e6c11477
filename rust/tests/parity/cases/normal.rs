// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"col("s")"#, col("s")),
        case(Select, (3, 5), r#"col("person.name")"#, col("person.name")),
        case(Select, (3, 5), r#"column("i")"#, column("i")),
        case(Select, (3, 5), r#"lit(7)"#, lit(7)),
        case(Select, (3, 5), r#"lit(-2.5)"#, lit(-2.5)),
        case(Select, (3, 5), r#"lit("s")"#, lit("s")),
        case(Select, (3, 5), r#"lit(true)"#, lit(true)),
        case(Select, (3, 5), r#"lit(5_000_000_000_i64)"#, lit(5_000_000_000_i64)),
        case(Select, (3, 5), r#"lit(None::<i32>).alias("none")"#, lit(None::<i32>).alias("none")),
        case(Select, (3, 5), r#"lit(vec![0_u8, 255])"#, lit(vec![0_u8, 255])),
        case(Select, (3, 5), r#"expr("i * j + 1")"#, expr("i * j + 1")),
        case(Select, (3, 5), r#"call_function("power", ("j", "k"))"#, call_function("power", ("j", "k"))),
        case(Select, (3, 5), r#"call_function("pi", ())"#, call_function("pi", ())),
        case(Select, (3, 5), r#"call_udf("upper", "s")"#, call_udf("upper", "s")),
        case(Select, (3, 5), r#"unwrap_udt(lit(Vector::dense([1.0, 2.5]))).alias("parts")"#, unwrap_udt(lit(Vector::dense([1.0, 2.5]))).alias("parts")),
    ]
}

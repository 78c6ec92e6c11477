// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Mathematics.

use super::support::*;

/// The number without its sign.
pub fn abs(col: impl IntoColumn) -> Column {
    jvm("abs", vec![col.column_term()])
}

/// The angle in radians that has this cosine.
pub fn acos(col: impl IntoColumn) -> Column {
    jvm("acos", vec![col.column_term()])
}

/// The inverse of the hyperbolic cosine.
pub fn acosh(col: impl IntoColumn) -> Column {
    jvm("acosh", vec![col.column_term()])
}

/// The angle in radians that has this sine.
pub fn asin(col: impl IntoColumn) -> Column {
    jvm("asin", vec![col.column_term()])
}

/// The inverse of the hyperbolic sine.
pub fn asinh(col: impl IntoColumn) -> Column {
    jvm("asinh", vec![col.column_term()])
}

/// The angle in radians that has this tangent.
pub fn atan(col: impl IntoColumn) -> Column {
    jvm("atan", vec![col.column_term()])
}

/// The angle in radians from the x axis to the point (`x`, `y`).
pub fn atan2(y: impl IntoColumnOrNumber, x: impl IntoColumnOrNumber) -> Column {
    jvm("atan2", vec![y.number_term(), x.number_term()])
}

/// The inverse of the hyperbolic tangent.
pub fn atanh(col: impl IntoColumn) -> Column {
    jvm("atanh", vec![col.column_term()])
}

/// The integer written in base 2.
pub fn bin(col: impl IntoColumn) -> Column {
    jvm("bin", vec![col.column_term()])
}

/// The nearest whole number, with a half going to the even one.
pub fn bround(col: impl IntoColumn) -> Column {
    jvm("bround", vec![col.column_term()])
}

/// As [`bround`], to `scale` decimal places.
pub fn bround_with_scale(col: impl IntoColumn, scale: impl IntoColumnOrNumber) -> Column {
    sql("bround", vec![col.column_term(), scale.number_term()])
}

/// The cube root.
pub fn cbrt(col: impl IntoColumn) -> Column {
    jvm("cbrt", vec![col.column_term()])
}

/// The least whole number that is not below the value.
pub fn ceil(col: impl IntoColumn) -> Column {
    jvm("ceil", vec![col.column_term()])
}

/// The least whole number that is not below the value.
pub fn ceiling(col: impl IntoColumn) -> Column {
    jvm("ceiling", vec![col.column_term()])
}

/// Rounds up to `scale` decimal places.
pub fn ceil_with_scale(col: impl IntoColumn, scale: impl IntoColumnOrNumber) -> Column {
    jvm("ceil", vec![col.column_term(), scale.number_term()])
}

/// Rounds up to `scale` decimal places.
pub fn ceiling_with_scale(col: impl IntoColumn, scale: impl IntoColumnOrNumber) -> Column {
    jvm("ceiling", vec![col.column_term(), scale.number_term()])
}

/// Rewrites a number's digits from one base to another.
pub fn conv(col: impl IntoColumn, from_base: i32, to_base: i32) -> Column {
    jvm("conv", vec![col.column_term(), plain(from_base), plain(to_base)])
}

/// The cosine of an angle in radians.
pub fn cos(col: impl IntoColumn) -> Column {
    jvm("cos", vec![col.column_term()])
}

/// The hyperbolic cosine.
pub fn cosh(col: impl IntoColumn) -> Column {
    jvm("cosh", vec![col.column_term()])
}

/// The cotangent of an angle in radians.
pub fn cot(col: impl IntoColumn) -> Column {
    jvm("cot", vec![col.column_term()])
}

/// The cosecant of an angle in radians.
pub fn csc(col: impl IntoColumn) -> Column {
    jvm("csc", vec![col.column_term()])
}

/// Turns radians into degrees.
pub fn degrees(col: impl IntoColumn) -> Column {
    jvm("degrees", vec![col.column_term()])
}

/// The base of natural logarithms.
pub fn e() -> Column {
    jvm("e", vec![])
}

/// e raised to the value.
pub fn exp(col: impl IntoColumn) -> Column {
    jvm("exp", vec![col.column_term()])
}

/// One less than [`exp`], and more exact near zero.
pub fn expm1(col: impl IntoColumn) -> Column {
    jvm("expm1", vec![col.column_term()])
}

/// The product of the integers from 1 to the value; null outside 0 to 20.
pub fn factorial(col: impl IntoColumn) -> Column {
    jvm("factorial", vec![col.column_term()])
}

/// The greatest whole number that is not above the value.
pub fn floor(col: impl IntoColumn) -> Column {
    jvm("floor", vec![col.column_term()])
}

/// Rounds down to `scale` decimal places.
pub fn floor_with_scale(col: impl IntoColumn, scale: impl IntoColumnOrNumber) -> Column {
    jvm("floor", vec![col.column_term(), scale.number_term()])
}

/// The greatest of two or more values, apart from nulls.
pub fn greatest(cols: impl IntoColumns) -> Column {
    jvm("greatest", vec![plain(cols.into_columns())])
}

/// A number, a string or bytes in hexadecimal.
pub fn hex(col: impl IntoColumn) -> Column {
    jvm("hex", vec![col.column_term()])
}

/// The distance from the origin to the point (`x`, `y`).
pub fn hypot(x: impl IntoColumnOrNumber, y: impl IntoColumnOrNumber) -> Column {
    jvm("hypot", vec![x.number_term(), y.number_term()])
}

/// The least of two or more values, apart from nulls.
pub fn least(cols: impl IntoColumns) -> Column {
    jvm("least", vec![plain(cols.into_columns())])
}

/// The natural logarithm.
pub fn ln(col: impl IntoColumn) -> Column {
    jvm("ln", vec![col.column_term()])
}

/// The natural logarithm.
pub fn log(col: impl IntoColumn) -> Column {
    jvm("log", vec![col.column_term()])
}

/// The logarithm to `base`.
pub fn log_with_base(base: f64, col: impl IntoColumn) -> Column {
    jvm("log", vec![plain(base), col.column_term()])
}

/// The logarithm to base 10.
pub fn log10(col: impl IntoColumn) -> Column {
    jvm("log10", vec![col.column_term()])
}

/// The logarithm to base 2.
pub fn log2(col: impl IntoColumn) -> Column {
    jvm("log2", vec![col.column_term()])
}

/// The natural logarithm of one more than the value.
pub fn log1p(col: impl IntoColumn) -> Column {
    jvm("log1p", vec![col.column_term()])
}

/// The number with its sign reversed.
pub fn negate(col: impl IntoColumn) -> Column {
    jvm("negative", vec![col.column_term()])
}

/// The number with its sign reversed.
pub fn negative(col: impl IntoColumn) -> Column {
    jvm("negative", vec![col.column_term()])
}

/// The ratio of a circle's circumference to its diameter.
pub fn pi() -> Column {
    jvm("pi", vec![])
}

/// The remainder, made positive when the divisor is.
pub fn pmod(dividend: impl IntoColumnOrNumber, divisor: impl IntoColumnOrNumber) -> Column {
    jvm("pmod", vec![dividend.number_term(), divisor.number_term()])
}

/// The number as it is.
pub fn positive(col: impl IntoColumn) -> Column {
    jvm("positive", vec![col.column_term()])
}

/// `base` raised to `exponent`.
pub fn pow(base: impl IntoColumnOrNumber, exponent: impl IntoColumnOrNumber) -> Column {
    jvm("pow", vec![base.number_term(), exponent.number_term()])
}

/// `base` raised to `exponent`.
pub fn power(base: impl IntoColumnOrNumber, exponent: impl IntoColumnOrNumber) -> Column {
    jvm("pow", vec![base.number_term(), exponent.number_term()])
}

/// Turns degrees into radians.
pub fn radians(col: impl IntoColumn) -> Column {
    jvm("radians", vec![col.column_term()])
}

/// A random number from 0 up to 1. The seed is drawn now, so clones of the column agree.
pub fn rand() -> Column {
    jvm("rand", vec![new_seed()])
}

/// A random number from 0 up to 1. The seed is drawn now, so clones of the column agree.
pub fn random() -> Column {
    jvm("rand", vec![new_seed()])
}

/// A random number from 0 up to 1, the same on each run with the same partitions.
pub fn rand_with_seed(seed: i64) -> Column {
    jvm("rand", vec![plain(seed)])
}

/// A random number from 0 up to 1, the same on each run with the same partitions.
pub fn random_with_seed(seed: i64) -> Column {
    jvm("rand", vec![plain(seed)])
}

/// A random number from the standard normal distribution. The seed is drawn now.
pub fn randn() -> Column {
    jvm("randn", vec![new_seed()])
}

/// As [`randn`], the same on each run with the same partitions.
pub fn randn_with_seed(seed: i64) -> Column {
    jvm("randn", vec![plain(seed)])
}

/// The nearest whole number as a double, with a half going to the even one.
pub fn rint(col: impl IntoColumn) -> Column {
    jvm("rint", vec![col.column_term()])
}

/// The nearest whole number, with a half going away from zero.
pub fn round(col: impl IntoColumn) -> Column {
    jvm("round", vec![col.column_term()])
}

/// As [`round`], to `scale` decimal places.
pub fn round_with_scale(col: impl IntoColumn, scale: impl IntoColumnOrNumber) -> Column {
    sql("round", vec![col.column_term(), scale.number_term()])
}

/// The secant of an angle in radians.
pub fn sec(col: impl IntoColumn) -> Column {
    jvm("sec", vec![col.column_term()])
}

/// -1, 0 or 1, as the number is negative, zero or positive.
pub fn sign(col: impl IntoColumn) -> Column {
    jvm("sign", vec![col.column_term()])
}

/// -1, 0 or 1, as the number is negative, zero or positive.
pub fn signum(col: impl IntoColumn) -> Column {
    jvm("signum", vec![col.column_term()])
}

/// The sine of an angle in radians.
pub fn sin(col: impl IntoColumn) -> Column {
    jvm("sin", vec![col.column_term()])
}

/// The hyperbolic sine.
pub fn sinh(col: impl IntoColumn) -> Column {
    jvm("sinh", vec![col.column_term()])
}

/// The square root.
pub fn sqrt(col: impl IntoColumn) -> Column {
    jvm("sqrt", vec![col.column_term()])
}

/// The tangent of an angle in radians.
pub fn tan(col: impl IntoColumn) -> Column {
    jvm("tan", vec![col.column_term()])
}

/// The hyperbolic tangent.
pub fn tanh(col: impl IntoColumn) -> Column {
    jvm("tanh", vec![col.column_term()])
}

/// The sum, or null on overflow.
pub fn try_add(left: impl IntoColumnOrNumber, right: impl IntoColumnOrNumber) -> Column {
    jvm("try_add", vec![left.number_term(), right.number_term()])
}

/// The quotient, or null when `right` is zero.
pub fn try_divide(left: impl IntoColumnOrNumber, right: impl IntoColumnOrNumber) -> Column {
    jvm("try_divide", vec![left.number_term(), right.number_term()])
}

/// The remainder, or null when `right` is zero. Needs Spark 4.0.
pub fn try_mod(left: impl IntoColumnOrNumber, right: impl IntoColumnOrNumber) -> Column {
    jvm("try_mod", vec![left.number_term(), right.number_term()]).since(4, 0, "try_mod")
}

/// The product, or null on overflow.
pub fn try_multiply(left: impl IntoColumnOrNumber, right: impl IntoColumnOrNumber) -> Column {
    jvm("try_multiply", vec![left.number_term(), right.number_term()])
}

/// The difference, or null on overflow.
pub fn try_subtract(left: impl IntoColumnOrNumber, right: impl IntoColumnOrNumber) -> Column {
    jvm("try_subtract", vec![left.number_term(), right.number_term()])
}

/// The bytes that hexadecimal text stands for.
pub fn unhex(col: impl IntoColumn) -> Column {
    jvm("unhex", vec![col.column_term()])
}

/// A random number between two constants, whole if both are. The seed is drawn now. Needs Spark
/// 4.0.
pub fn uniform(min: impl IntoColumnOrNumber, max: impl IntoColumnOrNumber) -> Column {
    jvm("uniform", vec![min.number_term(), max.number_term(), constant(new_seed())])
        .since(4, 0, "uniform")
}

/// As [`uniform`], the same on each run with the same partitions. Needs Spark 4.0.
pub fn uniform_with_seed(
    min: impl IntoColumnOrNumber,
    max: impl IntoColumnOrNumber,
    seed: i64,
) -> Column {
    jvm("uniform", vec![min.number_term(), max.number_term(), constant(seed)]).since(
        4,
        0,
        "uniform_with_seed",
    )
}

/// Which of `buckets` equal steps from `min` to `max` holds the value, from 1.
pub fn width_bucket(
    col: impl IntoColumn,
    min: impl IntoColumnOrNumber,
    max: impl IntoColumnOrNumber,
    buckets: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "width_bucket",
        vec![col.column_term(), min.number_term(), max.number_term(), buckets.number_term()],
    )
}

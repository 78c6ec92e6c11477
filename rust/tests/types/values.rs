//! Decimals, variants, vectors, matrices and rows.

use std::collections::{BTreeMap, HashSet};

use firesteel::prelude::*;
use firesteel::types::{Matrix, Value, Variant, Vector};

use super::{as_text, decimal, fails, is_at_least};
use crate::support::spark;

const NINES: &str = "99999999999999999999999999999999999999";

#[test]
fn decimals_parse_exactly_or_not_at_all() {
    let cases = [("+1.50", "1.50"), ("-.5", "-0.5"), ("1.25e3", "1250"), ("12E-4", "0.0012")];
    for (text, shown) in cases.into_iter().chain([("-0", "0"), ("7.", "7"), (NINES, NINES)]) {
        assert_eq!(decimal(text).to_string(), shown);
    }
    assert_eq!(decimal(&format!("{NINES}.000")).to_string(), NINES);
    for text in ["", "-", ".", "1e", "1,000", " 1", "1.2.3", "NaN", "--1", "1e99999999999"] {
        fails(text.parse::<Decimal>(), &["expected digits"]);
    }
    for text in [&format!("{NINES}9"), &format!("{NINES}.1"), "1e38", "1e-39", "1e2147483647"] {
        fails(text.parse::<Decimal>(), &["38 digits"]);
    }
    assert_eq!(
        format!("{:>8.2}|{:+.3}|{:.0}", decimal("-2.345"), decimal("2"), decimal("0.5")),
        "   -2.35|+2.000|1"
    );
    assert_eq!(Decimal::try_from(0.1).unwrap().to_string(), "0.1");
    assert_eq!((decimal("0.1").to_f64(), decimal(NINES).to_f64()), (0.1, 1e38));
    let json = serde_json::to_string(&decimal("1.50")).unwrap();
    assert_eq!((json.as_str(), serde_json::from_str(&json).unwrap()), ("\"1.50\"", decimal("1.5")));
}

#[test]
fn decimals_compare_by_value_and_never_overflow() {
    let (most, least) = (decimal(NINES), decimal("1e-38"));
    assert_eq!(HashSet::from([decimal("1.5"), decimal("1.500"), decimal("15")]).len(), 2);
    assert!(-most < -least && least < most);
    assert_eq!(most.checked_add(Decimal::ONE), None);
    assert_eq!(most.checked_sub(least), None);
    assert_eq!(most.checked_mul(most), None);
    assert_eq!(least.checked_mul(least), None);
    assert_eq!(most.checked_mul(decimal("1.000")), Some(most));
    assert_eq!(most.checked_div(least, 38), None);
    assert_eq!(most.checked_div(Decimal::ZERO, 0), None);
    assert_eq!(least.checked_div(most, 38), Some(Decimal::ZERO));
    assert_eq!(most.with_scale(1), None);
    assert_eq!(decimal(&format!("-0.{NINES}")).round(0), -Decimal::ONE);
}

#[test]
fn decimal_arithmetic_agrees_with_spark() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut draw = |digits: u32, scale| {
        let size = random.i128(1..10_i128.pow(random.clone().u32(1..=digits)));
        Decimal::new(if random.bool() { size } else { -size }, scale).unwrap()
    };
    let pairs: Vec<_> = (0..2000).map(|_| (draw(18, 6), draw(9, 2))).collect();
    let frame = spark().create_data_frame_with_schema(&pairs, "a decimal(18,6), b decimal(9,2)");
    // Spark gives this quotient a scale of 16.
    let results = ["a + b", "a - b", "a * b", "a / b", "round(a, 1)", "a < b"].map(expr);
    let results: Vec<(_, _, _, _, Decimal, bool)> =
        frame.unwrap().select(results).unwrap().collect_as().unwrap();
    let ours = pairs.iter().map(|&(a, b)| {
        (
            a.checked_add(b),
            a.checked_sub(b),
            a.checked_mul(b),
            a.checked_div(b, 16),
            a.round(1),
            a < b,
        )
    });
    assert_eq!(results, ours.collect::<Vec<_>>());
}

#[test]
fn variants_have_the_bytes_and_the_json_that_spark_gives() {
    let spark = spark();
    let wide: BTreeMap<_, _> =
        (0..300).map(|n| (format!("k{}", n * 7 % 300), "x".repeat(n))).collect();
    let texts = [
        "null",
        " [true, false, [], {}, 127, 128, -32769, 2147483648, 9223372036854775808] ",
        r#"[0.10, -1234567890.5, 0.00000000000000000001, 1e2, 2.5E-1]"#,
        r#"{"z": {"a": "é\n\"\ud83d\udd25", "z": 1}, "a": [{"b": null}], "": ",:]"}"#,
        &serde_json::to_string(&wide).unwrap(),
    ];
    let ours = texts.map(|text| Variant::from_json(text).unwrap());
    if !is_at_least(&spark, 4, 0) {
        return fails(spark.create_data_frame(ours), &["VARIANT", "4.0"]);
    }
    let frame = spark.create_data_frame(texts.iter().zip(&ours)).unwrap();
    let frame = frame.select(["parse_json(_1)", "to_json(_2)"].map(expr)).unwrap();
    for ((parsed, json), ours) in frame.collect_as::<(Variant, String)>().unwrap().iter().zip(&ours)
    {
        assert_eq!((parsed.value(), parsed.metadata()), (ours.value(), ours.metadata()), "{json}");
        assert_eq!(&ours.to_json().unwrap(), json);
    }
    let casts = [
        "DATE'1969-12-31'",
        "TIMESTAMP'2020-01-02 03:04:00.120'",
        "TIMESTAMP_NTZ'2020-01-02 03:04:00'",
        "X'FF00'",
        "X'01020304'",
        "0.1F",
    ];
    let casts = casts.map(|value| format!("CAST({value} AS VARIANT)")).join(", ");
    let frame =
        spark.sql(format!("SELECT v, to_json(v) FROM explode(array({casts})) t(v)")).unwrap();
    for (variant, json) in frame.collect_as::<(Variant, String)>().unwrap() {
        assert_eq!(variant.to_string(), json);
    }
}

#[test]
fn bad_json_and_damaged_variants_are_errors() {
    fails(Variant::from_json("{\"a\": 1,}"), &["line 1 column 9"]);
    fails(Variant::from_json(r#"{"a": 1, "a": 2}"#), &["\"a\" is repeated"]);
    fails(Variant::from_json(&("[".repeat(9999) + &"]".repeat(9999))), &["500 deep"]);
    let deep = "[".repeat(500) + &"]".repeat(500);
    assert_eq!(Variant::from_json(&deep).unwrap().to_json().unwrap(), deep);

    let valid =
        Variant::from_serde(&BTreeMap::from([("a", (1.5, [300, 2])), ("b", (0.0, [0, 0]))]))
            .unwrap();
    assert_eq!(
        valid.to_serde::<BTreeMap<String, (f64, Vec<i32>)>>().unwrap()["a"],
        (1.5, vec![300, 2])
    );
    fails(Variant::from_parts(&valid.value()[..9], valid.metadata()).to_json(), &["damaged"]);
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..20_000 {
        let mut parts = [valid.value().to_vec(), valid.metadata().to_vec()];
        let part = &mut parts[random.usize(..2)];
        *random.choice(part).unwrap() = random.u8(..);
        if let Ok(json) = Variant::from_parts(&*parts[0], &*parts[1]).to_json() {
            serde_json::from_str::<serde::de::IgnoredAny>(&json).unwrap();
        }
    }
}

#[test]
fn matrices_have_the_elements_that_spark_sees() {
    let dense = Matrix::dense(2, 3, [1.0, 0.0, 0.0, 4.0, 5.0, 0.0]).unwrap();
    let sparse = Matrix::sparse(2, 3, [(0, 2, 5.0), (1, 1, 4.0), (0, 0, 1.0)]).unwrap();
    let spark = spark();
    let frame = spark.create_data_frame([(&dense, &sparse)]).unwrap();
    let words = |text: &String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let shown: Vec<_> = as_text(&frame).iter().map(words).collect();
    assert_eq!(shown, ["1.0 0.0 5.0 0.0 4.0 0.0", "2 x 3 CSCMatrix (0,0) 1.0 (1,1) 4.0 (0,2) 5.0"]);

    let (back_dense, back_sparse): (Matrix, Matrix) = frame.first_as().unwrap().unwrap();
    assert_eq!((back_dense.is_sparse(), back_sparse.is_sparse()), (false, true));
    assert_eq!(back_dense.to_rows(), [[1.0, 0.0, 5.0], [0.0, 4.0, 0.0]]);
    assert_eq!(back_sparse, dense);

    let by_rows = "named_struct('t', 0Y, 'r', 2, 'c', 3, 'p', array(0, 2, 3), 'i', array(0, 2, 1), \
                   'v', array(1D, 5D, 4D), 'transposed', true)";
    assert_eq!(
        spark.sql(format!("SELECT {by_rows}")).unwrap().collect_as::<Matrix>().unwrap(),
        [dense]
    );
}

#[test]
fn unsound_vectors_and_matrices_are_refused() {
    fails(Vector::sparse(3, [(3, 1.0)]), &["below its size"]);
    fails(Vector::sparse(3, [(1, 1.0), (1, 2.0)]), &["distinct"]);
    fails(Vector::sparse(usize::MAX, []), &["2147483647"]);
    fails(Vector::dense([1.0]).dot(&Vector::dense([])), &["lengths 1 and 0"]);
    fails(Matrix::dense(2, 2, [1.0]), &["2 by 2"]);
    for entry in [(2, 0, 1.0), (0, 2, 1.0), (1, 1, 1.0)] {
        fails(Matrix::sparse(2, 2, [(1, 1, 1.0), entry]), &["distinct positions"]);
    }
}

#[test]
fn a_row_says_what_it_lacks() {
    let row = Row::named([("id", 1.into()), ("ID", 2.into()), ("name", Value::from("a"))]);
    assert_eq!((row.get::<i32>("id").unwrap(), row.get::<f64>("ID").unwrap()), (1, 2.0));
    fails(row.get::<i32>("Id"), &["more than one", "`Id`"]);
    fails(row.get::<i32>("nme"), &["no field `nme`", "`name`", file!()]);
    fails(row.value(3), &["3 fields", "position 3"]);
    fails(row.get::<i64>("name"), &["`name`", "is string", "needs bigint"]);
}

//! Scoring. `scripts/make-onnx-fixtures` writes the models, and says what each computes.

mod runtime;

use std::path::{Path, PathBuf};

use firesteel::ErrorKind;
use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;

use crate::support::spark;

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("rust/tests/onnx/models/{name}.onnx"))
}

fn model(name: &str) -> OnnxModel {
    OnnxModel::from_file(path(name)).unwrap()
}

/// Rows in one partition, which reach the worker as one batch.
fn values(rows: &str, names: &str) -> DataFrame {
    let df = spark().sql(format!("FROM VALUES {rows} AS t({names}) SELECT *"));
    df.unwrap().repartition(1).unwrap()
}

fn as_text(df: &DataFrame, column: Column) -> firesteel::Result<Vec<String>> {
    df.select(firesteel::functions::coalesce((column.cast("string"), lit("none"))))?.collect_as()
}

#[test]
fn strings_pass_unchanged_and_a_null_stays_null() -> anyhow::Result<()> {
    let df = values("'crème', '한국어', '', NULL, concat('a', char(0), 'b')", "text");
    let same = df.select(model("text").predict("text").field("same_text"))?;
    let expected = [Some("crème"), Some("한국어"), Some(""), None, Some("a\0b")];
    assert_eq!(same.collect_as::<Option<String>>()?, expected.map(|text| text.map(String::from)));
    Ok(())
}

#[test]
fn zip_map_gives_a_label_and_a_map_of_probabilities() -> anyhow::Result<()> {
    let df = values("(2, 0.5), (0, 3.0), (-1, -2.0), (1, 1.5), (-4, -0.5)", "a, b");
    let model = model("zip_map").with_batch_size(2);
    let scored =
        df.select(("a", col("b").cast("double"), model.predict(("a", "b")).alias("out")))?;
    let scored = scored.select(("a", "b", "out.label", "out.odds"))?;
    let rows: Vec<(i32, f64, String, std::collections::HashMap<String, f32>)> =
        scored.collect_as()?;

    assert_eq!(rows.iter().map(|row| &*row.2).collect::<String>(), "abcbc");
    for (a, b, _, odds) in rows {
        let powers = [f64::from(a).exp(), b.exp(), 1.0];
        for (class, power) in ["a", "b", "c"].into_iter().zip(powers) {
            assert!((f64::from(odds[class]) - power / powers.iter().sum::<f64>()).abs() < 1e-5);
        }
        assert!((odds.values().sum::<f32>() - 1.0).abs() < 1e-5 && odds.len() == 3);
    }

    let spark = df.spark_session();
    spark.udf().register("classify", model.with_outputs("label")?.udf())?;
    let alone = spark.sql("SELECT classify(array(0, 1)), classify(1, NULL) IS NULL")?;
    assert_eq!(alone.collect_as::<((String,), bool)>()?, [(("b".to_owned(),), true)]);
    Ok(())
}

#[test]
fn arrays_of_differing_lengths_keep_their_rows() -> anyhow::Result<()> {
    let df = values("array(1, 2), array(3), NULL, array(), array(4, NULL), array(5, 6)", "list");
    let same = as_text(&df, model("ragged").predict("list").field("same_values"))?;
    assert_eq!(same, ["[1, 2]", "[3]", "none", "[]", "none", "[5, 6]"]);
    Ok(())
}

#[test]
fn a_model_with_a_fixed_number_of_rows_takes_any_number() -> anyhow::Result<()> {
    let df = spark().sql("SELECT id, -id AS minus FROM range(0, 4, 1, 1)")?;
    let same =
        as_text(&df, model("grid").predict(("id", lit(7), lit(true), "minus")).field("same_grid"))?;
    assert_eq!(same, [0, 1, 2, 3].map(|id| format!("[[{id}, 7], [1, {}]]", -id)));
    Ok(())
}

#[test]
fn version_one_of_the_metadata_says_what_stands_for_a_null() -> anyhow::Result<()> {
    let rows =
        "(NULL, NULL, NULL, 1), (0.5D, 'w', array('a', NULL, 'b'), 2), (1D, 'w', array(), NULL)";
    let df = values(rows, "x, word, tags, id");
    let same = as_text(&df, model("missing_v1").predict(("x", "word", "tags", "id")))?;
    assert_eq!(same, ["{NaN, ?, [-, -, -], 1}", "{0.5, w, [a, -, b], 2}", "none"]);

    let mut later = std::fs::read(path("missing_v1"))?;
    let at = later.windows(11).position(|bytes| bytes == br#""version":1"#).unwrap();
    later[at + 10] = b'2';
    let error = OnnxModel::from_bytes(later).unwrap_err();
    assert!(error.message().contains("version 2, and this firesteel reads version 1"), "{error}");
    Ok(())
}

#[test]
fn a_column_that_does_not_fit_fails_with_what_was_wanted_and_given() {
    let df = values("('a', 1.5D, array(1, 2, 3), 300)", "text, x, list, n");
    let cases: [(_, &[_], _); 6] = [
        ("zip_map", &["x", "text"], "wants `x`: float[?, 2], and got string as column 2"),
        ("zip_map", &["x"], "wants `x`: float[?, 2], and got the columns (double)"),
        ("zip_map", &["list"], "wants `x`: float[?, 2], and got a row of 3 values"),
        ("ragged", &["x"], "wants `values`: int64[?, ?], and got double as column 1"),
        ("text", &["n"], "wants `text`: string[?], and got int as column 1"),
        ("grid", &["n"; 4], "wants `grid`: int8[3, 2, 2], and got 300"),
    ];
    for (name, columns, expected) in cases {
        let error =
            df.select(model(name).predict(columns)).and_then(|df| df.collect()).unwrap_err();
        assert!(error.message().contains(expected), "{error}");
    }
}

#[test]
fn a_file_that_is_no_model_is_named() -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    let (file, whole) = (folder.path().join("bad.onnx"), std::fs::read(path("line"))?);
    assert_eq!(OnnxModel::from_file(&file).unwrap_err().kind(), ErrorKind::Io);
    for content in [&b""[..], b"version https://git-lfs", &whole[..whole.len() / 2]] {
        std::fs::write(&file, content)?;
        let error = OnnxModel::from_file(&file).unwrap_err();
        assert!(error.message().contains("bad.onnx is not in ONNX format"), "{error}");
    }
    let error = model("line").with_outputs("z").unwrap_err();
    assert!(error.message().contains(r#"outputs are ["y", "draw"]"#), "{error}");
    Ok(())
}

#[test]
fn saving_replaces_a_file_and_leaves_nothing_else() -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("new/model.onnx");
    model("line").save(&file)?;
    model("text").save(&file)?;
    assert_eq!(std::fs::read(&file)?, std::fs::read(path("text"))?);

    assert_eq!(model("line").save(folder.path().join("new")).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(std::fs::read_dir(folder.path())?.count(), 1);
    Ok(())
}

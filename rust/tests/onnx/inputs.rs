//! Which columns a model takes, and what it is given for them.

use firesteel::functions::{array, struct_};
use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;
use firesteel::types::{Metadata, Vector};

use super::{as_text, model, path, values};
use crate::support::spark;

#[test]
fn strings_pass_unchanged_and_a_null_stays_null() -> anyhow::Result<()> {
    let df = values("'crème', '한국어', '', NULL, concat('a', char(0), 'b')", "text");
    let same = df.select(model("text").predict("text").field("same_text"))?;
    let expected = [Some("crème"), Some("한국어"), Some(""), None, Some("a\0b")];
    assert_eq!(same.collect_as::<Option<String>>()?, expected.map(|text| text.map(String::from)));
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
fn an_input_with_no_shape_keeps_arrays_of_one_value_apart() -> anyhow::Result<()> {
    let df = values("array(3), array(4), array(5, 5)", "list").coalesce(1)?;
    let shares = as_text(&df, model("shapeless").predict("list").field("shares"))?;
    assert_eq!(shares, ["[1.0]", "[1.0]", "[0.5, 0.5]"]);
    Ok(())
}

#[test]
fn columns_with_the_inputs_names_in_another_order_are_refused() -> anyhow::Result<()> {
    let (df, price) = (values("(5, 2)", "costs, rebate"), model("price"));
    let df = df.with_column("all", struct_("*"))?;
    for swapped in [
        ["rebate", "costs"].map(col),
        ["REBATE", "Costs"].map(col),
        ["all.rebate", "all.costs"].map(col),
        ["rebate", "costs"].map(|name| col(name).cast("double")),
    ] {
        let error = df.select(price.predict(swapped)).unwrap_err().to_string().to_lowercase();
        assert!(error.contains("`rebate` in the place of `costs`"), "{error}");
    }
    assert_eq!(as_text(&df, price.predict(("COSTS", "Rebate")).field("price"))?, ["3.0"]);
    let swapped = price.predict_by_name([("costs", "rebate"), ("rebate", "costs")]);
    assert_eq!(as_text(&df, swapped.field("price"))?, ["-3.0"]);
    assert_eq!(as_text(&df, price.predict(price.input_names()).field("price"))?, ["3.0"]);
    Ok(())
}

#[test]
fn a_borrowed_struct_is_scored_by_name() -> anyhow::Result<()> {
    #[derive(SparkType)]
    struct Sale {
        rebate: f32,
        costs: f32,
    }
    let sales = [Sale { rebate: 2.0, costs: 5.0 }];
    assert_eq!(model("price").score_all::<_, f64>(&sales)?, [3.0]);
    Ok(())
}

#[test]
fn a_number_that_would_become_infinite_is_refused() -> anyhow::Result<()> {
    let model = model("elements");
    let predict = |position: usize, value: &str| {
        let mut columns = ["0"; 13];
        (columns[0], columns[position]) = ("false", value);
        let columns = Vec::from_iter(columns.map(expr));
        as_text(&values("(1)", "one"), model.predict(columns))
    };
    // The inputs at 9, 10 and 11 are of float16, bfloat16 and float.
    for (position, value) in [(9, "70000"), (10, "1e39"), (11, "1e39"), (11, "-1e39")] {
        let error = predict(position, value).unwrap_err();
        assert!(error.message().contains(&format!("got {value}, which is outside")), "{error}");
    }
    assert!(predict(11, "3.4e38")?[0].contains("3.4E38"));
    assert!(predict(11, "double('inf')")?[0].contains("Infinity"));
    Ok(())
}

#[test]
fn an_input_with_a_size_of_zero_is_refused() {
    let error = OnnxModel::from_bytes(std::fs::read(path("no_rows")).unwrap()).unwrap_err();
    assert!(error.message().contains("`x`, with a size of 0"), "{error}");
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
fn each_type_of_element_keeps_its_extremes() -> anyhow::Result<()> {
    let least = "false, -128, -32768, -2147483648, -9223372036854775808, 0, 0, 0, 0, -65504, -0.5, \
                 float('-inf'), -1.7976931348623157E308";
    let most = "true, 127, 32767, 2147483647, 9223372036854775807, 255, 65535, 4294967295, \
                18446744073709551615, 65504, 256, float('nan'), 0.1D";
    let model = model("elements");
    let names: Vec<_> = (0..13).map(|index| format!("c{index}")).collect();
    let df = values(&format!("({least}), ({most})"), &names.join(", "));
    let expected = [
        "{false, -128, -32768, -2147483648, -9223372036854775808, 0, 0, 0, 0, -65504.0, -0.5, \
         -Infinity, -1.7976931348623157E308}",
        "{true, 127, 32767, 2147483647, 9223372036854775807, 255, 65535, 4294967295, \
         18446744073709551615, 65504.0, 256.0, NaN, 0.1}",
    ];
    assert_eq!(as_text(&df, model.predict(names))?, expected);

    let schema = model.output_schema()?;
    let types: Vec<_> = schema.iter().map(|field| field.data_type().to_string()).collect();
    let expected = "boolean tinyint smallint int bigint smallint int bigint decimal(20,0) float \
                    float float double";
    assert_eq!(types.join(" "), expected);
    Ok(())
}

#[test]
fn inputs_go_by_position_or_by_name() -> anyhow::Result<()> {
    let df = values("(1, 2.5, 10), (4, NULL, 1), (5, 6, 0)", "a, b, Rebate");
    let (model, spark) = (model("price"), df.spark_session());
    spark.udf().register("price", model.udf())?;
    let calls = [
        model.predict(("a", "b", "rebate")),
        model.predict((array(("a", "b")), "rebate")),
        model.predict((struct_(("a", "b")), "rebate")),
        model.predict_by_name([("rebate", vec!["rebate"]), ("costs", vec!["a", "b"])]),
        expr("price(struct(Rebate, 'unused' AS other, array(a, b) AS costs))"),
    ];
    let prices = array(calls.map(|call| call.field("price")));
    let expected = ["-6.5", "null", "11.0"].map(|price| format!("[{}]", [price; 5].join(", ")));
    assert_eq!(as_text(&df, prices)?, expected);

    let null_struct = expr("price(if(a = 1, NULL, struct(array(a) AS costs, rebate))).price");
    assert_eq!(as_text(&df, null_struct)?, ["none", "3.0", "5.0"]);
    Ok(())
}

#[test]
fn a_field_with_the_name_of_the_only_input_hides_no_other() -> anyhow::Result<()> {
    #[derive(SparkType)]
    struct Point {
        x: f64,
        y: f64,
        values: i64,
    }
    let point = || Point { x: 1.0, y: 2.0, values: 3 };
    assert_eq!(model("outside").score::<_, f32>(point())?, 321.5);
    assert_eq!(model("line").with_outputs("y")?.score::<_, f64>(point())?, 3.0);
    let error = model("ragged").score::<_, Vec<i64>>(point()).unwrap_err();
    assert!(error.message().contains("either field `values` or all the fields"), "{error}");
    Ok(())
}

#[test]
fn dense_and_sparse_vectors_are_tensors() -> anyhow::Result<()> {
    let vectors = [
        Some(Vector::dense([1.0, 2.0, 3.0])),
        Some(Vector::sparse(3, [(1, 5.0)])?),
        None,
        Some(Vector::sparse(3, [])?),
    ];
    let df = spark().create_data_frame_with_names(vectors.map(|vector| (vector,)), "x")?;
    let y = model("outside").predict("x").field("y");
    assert_eq!(as_text(&df.coalesce(1)?, y)?, ["321.5", "50.5", "none", "0.5"]);

    let sizes = [Vector::sparse(1 << 22, [(7, 2.0)])?, Vector::dense([3.0]), Vector::dense([])];
    let prices: Vec<f64> = model("price").score_all(sizes.map(|vector| (vector, 1)))?;
    assert_eq!(prices, [1.0, 2.0, -1.0]);
    Ok(())
}

#[test]
fn nested_arrays_fill_several_open_dimensions() -> anyhow::Result<()> {
    let wide = vec![vec![vec![1.0_f32, 2.0]], vec![vec![3.0, 4.0]]];
    let tall = vec![vec![vec![5.0], vec![6.0]], vec![vec![7.0], vec![8.0]]];
    let images = [Some(tall.clone()), Some(wide.clone()), None, Some(tall)];
    let model = model("image");
    let same: Vec<Option<Vec<Vec<Vec<f32>>>>> = model.score_all(images.clone())?;
    assert_eq!(same, images);

    let why = |image| model.score::<_, Vec<Vec<Vec<f32>>>>((image,)).unwrap_err().to_string();
    assert!(why(vec![wide[0].clone()]).contains("and got a row of the shape [1, 1, 2]"));
    assert!(why(vec![wide[0].clone(), vec![vec![0.0]]]).contains("arrays of differing lengths"));
    Ok(())
}

#[test]
fn a_model_of_one_scalar_runs_for_each_row() -> anyhow::Result<()> {
    let same: Vec<Option<i64>> = model("scalar").score_all([Some(4), None, Some(-1)])?;
    assert_eq!(same, [Some(4), None, Some(-1)]);
    Ok(())
}

#[test]
fn a_column_that_does_not_fit_fails_before_any_job() -> anyhow::Result<()> {
    let df = values("('a', 1.5D, array(1, 2, 3), 300, date'2020-01-01')", "text, x, list, n, day");
    let size = Metadata::from_json(r#"{"ml_attr": {"num_attrs": 3}}"#)?;
    let df = df.with_column("sized", col("list"))?.with_metadata("sized", &size)?;
    let (pair, price) = (model("zip_map"), model("price"));
    let cases = [
        (pair.predict(("x", "text")), "wants `x`: float[?, 2], and got string as column 2"),
        (pair.predict(("day", "x")), "wants `x`: float[?, 2], and got date as column 1"),
        (pair.predict("x"), "wants `x`: float[?, 2], and got the columns (double)"),
        (pair.predict(["x"; 3]), "and got the columns (double, double, double)"),
        (pair.predict(array(["x"; 3])), "wants `x`: float[?, 2], and got a row of 3 values"),
        (pair.predict("sized"), "wants `x`: float[?, 2], and got a row of 3 values"),
        (model("ragged").predict("x"), "wants `values`: int64[?, ?], and got double as column 1"),
        (model("text").predict("n"), "wants `text`: string[?], and got int as column 1"),
        (model("image").predict("list"), "float[?, 2, ?, ?], and got array<int> as column 1"),
        (price.predict_by_name([("costs", "list")]), "got no `rebate` among the names"),
        (price.predict_by_name([("cost", "list")]), r#"["costs", "rebate"], and it has no `cost`"#),
    ];
    // `select` only analyses.
    for (call, expected) in cases {
        let error = df.select(call).unwrap_err();
        assert!(error.message().contains(expected), "{error}");
    }

    let spark = df.spark_session();
    spark.udf().register("pair", pair.udf())?;
    let error = spark.sql("SELECT pair('a', 1)").unwrap_err();
    assert!(error.message().contains("float[?, 2], and got string as column 1"), "{error}");
    Ok(())
}

#[test]
fn a_value_that_does_not_fit_fails_its_task() {
    let df = values("(array(1, 2), 1), (array(1), 300)", "list, n");
    let cases = [
        (model("zip_map").predict("list"), "wants `x`: float[?, 2], and got a row of 1 values"),
        (model("grid").predict(["n"; 4]), "wants `grid`: int8[3, 2, 2], and got 300"),
    ];
    for (call, expected) in cases {
        let error = df.select(call).unwrap().collect().unwrap_err();
        assert!(error.message().contains(expected), "{error}");
    }
}

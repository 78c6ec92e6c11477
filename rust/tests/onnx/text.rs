//! Text models, against what transformers and Python's ONNX Runtime give for each text alone.

use std::fs;
use std::path::Path;

use firesteel::functions::struct_;
use firesteel::onnx::{Pooling, TextModel};
use firesteel::prelude::*;
use serde_json::{Value as Json, json};

use super::{as_json, assert_close, exported, path, predictions};
use crate::support::spark;

fn texts(all: &Json) -> Vec<&str> {
    all.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

/// One batch of the texts, after a null.
fn frame(texts: Vec<&str>) -> firesteel::Result<DataFrame> {
    spark().create_data_frame([None].into_iter().chain(texts.into_iter().map(Some)))?.coalesce(1)
}

fn after_null(values: &Json) -> Json {
    [&Json::Null].into_iter().chain(values.as_array().unwrap()).cloned().collect()
}

fn copy(from: &Path, to: &Path) -> std::io::Result<()> {
    fs::create_dir_all(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let path = entry?.path();
        let target = to.join(path.file_name().unwrap());
        if path.is_dir() { copy(&path, &target) } else { fs::copy(&path, target).map(drop) }
    })
}

#[test]
fn minilm_from_the_hub_equals_python() -> anyhow::Result<()> {
    let python = predictions("text.json");
    let df = frame(texts(&python["sentences"]))?;
    let model = TextModel::from_pretrained("Xenova/all-MiniLM-L6-v2")?;
    df.spark_session().udf().register("embed", model.embed_udf())?;
    let found = as_json(&df, expr("embed(value)"))?;
    assert_close("embeddings", &found, &after_null(&python["minilm"]), 1e-4);
    Ok(())
}

#[test]
fn each_pooling_ignores_padding_and_long_texts_are_cut() -> anyhow::Result<()> {
    let python = predictions("text.json");
    let usual = TextModel::from_pretrained(exported("encoder"))?;
    let raw = |pooling| usual.clone().with_pooling(pooling).with_normalize(false);
    let cases = [
        ("first_normalised", usual.clone()),
        ("mean", raw(Pooling::Mean)),
        ("mean", raw(Pooling::Mean).with_batch_size(1)),
        ("max", raw(Pooling::Max)),
        ("last", raw(Pooling::LastToken)),
        ("mean_of_five", raw(Pooling::Mean).with_max_tokens(5)?),
    ];
    for (name, model) in cases {
        let found = json!(model.embed_texts(&texts(&python["texts"]))?);
        assert_close(name, &found, &python[name], 1e-4);
    }
    assert!(usual.embed_texts(&[""; 0])?.is_empty());
    Ok(())
}

#[test]
fn texts_of_about_one_length_share_a_run() -> anyhow::Result<()> {
    // With its two marks, whose ids total 5, a text has this many tokens. The id of "good" is 7.
    let lengths = [18, 3, 24, 16, 4, 17];
    let texts = lengths.map(|length| "good ".repeat(length - 2));
    let cases = [
        ("tokens_masked", [18, 3, 24, 18, 4, 18]),
        ("tokens_unmasked", lengths),
        ("tokens_fixed", [17; 6]),
    ];
    for (graph, padded) in cases {
        let folder = tempfile::tempdir()?;
        copy(&exported("encoder"), folder.path())?;
        fs::copy(path(graph), folder.path().join("other.onnx"))?;
        let model = TextModel::builder(folder.path()).file("other.onnx").load()?;
        let found = model.with_pooling(Pooling::Mean).with_normalize(false).embed_texts(&texts)?;
        let mean = |tokens: usize| (5 + 7 * (tokens - 2)) as f64 / tokens as f64;
        let expected = lengths.iter().zip(padded).map(|(n, row)| json!([mean(row.min(*n)), row]));
        assert_close(graph, &json!(found), &expected.collect(), 1e-5);
    }
    Ok(())
}

#[test]
fn the_kind_of_problem_decides_what_a_score_is() -> anyhow::Result<()> {
    let (python, folder) = (predictions("text.json"), tempfile::tempdir()?);
    copy(&exported("classifier"), folder.path())?;
    let scores = |problem: &str| -> anyhow::Result<Vec<f32>> {
        fs::write(folder.path().join("config.json"), json!({"problem_type": problem}).to_string())?;
        let model = TextModel::from_pretrained(folder.path())?;
        let scores = model.classify_texts(&texts(&python["texts"])[..1])?.remove(0).scores;
        Ok(["LABEL_0", "LABEL_1", "LABEL_2"].map(|name| scores[name]).to_vec())
    };
    let logits = scores("regression")?;
    let total: f32 = logits.iter().map(|logit| logit.exp()).sum();
    let softmax: Vec<_> = logits.iter().map(|logit| logit.exp() / total).collect();
    let expected = ["bad", "fair", "good"].map(|name| &python["classes"][0]["scores"][name]);
    assert_close("softmax", &json!(softmax), &json!(expected), 1e-4);

    let sigmoid: Vec<_> = logits.iter().map(|logit| 1.0 / (1.0 + (-logit).exp())).collect();
    assert_close("sigmoid", &json!(scores("multi_label_classification")?), &json!(sigmoid), 1e-6);
    Ok(())
}

#[udf]
fn label(#[state] model: &TextModel, text: &str) -> firesteel::Result<String> {
    Ok(model.classify_texts(&[text])?.remove(0).label)
}

#[test]
fn class_scores_equal_those_of_a_transformers_pipeline() -> anyhow::Result<()> {
    let python = predictions("text.json");
    let df = frame(texts(&python["texts"]))?;
    let folder = format!("file:{}", exported("classifier").display());
    let model = TextModel::builder(folder).session(df.spark_session()).load()?;
    let classes = after_null(&python["classes"]);
    assert_close("classes", &as_json(&df, model.classify("value"))?, &classes, 1e-4);

    let pairs =
        as_json(&df.filter("value != ''")?, model.classify_pair(lit("good soup"), "value"))?;
    assert_close("pairs", &pairs, &python["pairs"], 1e-4);

    // Both pairs are cut to the same tokens, and what is cut off must not fill the memory.
    let long = spark().create_data_frame([1000, 30_000])?;
    let repeated = |word: &str| expr(format!("repeat('{word} ', value)"));
    let cut = as_json(&long, model.classify_pair(repeated("good"), repeated("soup")))?;
    assert_close("long pairs", &cut[1], &cut[0], 1e-6);

    let labels = df.select(label::with(model).call("value"))?.collect_as::<Option<String>>()?;
    let expected = classes.as_array().unwrap().iter().map(|row| row["label"].clone());
    assert_eq!(json!(labels), expected.collect::<Json>());
    Ok(())
}

#[test]
fn a_batch_of_nulls_gives_nulls() -> anyhow::Result<()> {
    let encoder = TextModel::from_pretrained(exported("encoder"))?;
    let classifier = TextModel::from_pretrained(exported("classifier"))?;
    let both = struct_((encoder.embed("value"), classifier.classify("value")));
    assert_eq!(super::as_text(&frame(vec![])?, both)?, ["{null, null}"]);
    Ok(())
}

#[test]
fn the_wrong_task_or_column_fails_before_any_job() -> anyhow::Result<()> {
    let df = spark().sql("SELECT 'a' AS text, array(1) AS list")?;
    let encoder = TextModel::from_pretrained(exported("encoder"))?;
    let classifier = TextModel::from_pretrained(exported("classifier"))?;
    let cases = [
        (encoder.classify("text"), "export it for text classification"),
        (classifier.embed("text"), "export it for feature extraction"),
        (encoder.embed("list"), r#"requires the "STRING" type"#),
    ];
    for (call, expected) in cases {
        let error = df.select(call).unwrap_err();
        assert!(error.message().contains(expected), "{error}");
    }
    let error = encoder.with_max_tokens(33).unwrap_err();
    assert!(error.message().contains("takes at most 32 tokens, not 33"), "{error}");
    Ok(())
}

#[test]
fn a_folder_that_is_no_whole_model_is_named_with_its_fault() -> anyhow::Result<()> {
    let other = fs::read(path("line"))?;
    let cases = [
        ("tokenizer.json", None, "has no tokenizer.json in"),
        ("tokenizer.json", Some(&b"{}"[..]), "has a tokenizer.json that can't be read"),
        ("config.json", Some(b"<html>"), "has a config.json that is not JSON"),
        ("onnx/model.onnx", None, "has no onnx/model.onnx or model.onnx in"),
        ("onnx/model.onnx", Some(&other), "wants `x`: double[?, 1], and a text gives only"),
        ("onnx/model.onnx_data", None, "has no file of weights `onnx/model.onnx_data`"),
        ("1_Pooling/config.json", Some(br#"{"pooling_mode": "weightedmean"}"#), "`with_pooling`"),
    ];
    for (file, content, expected) in cases {
        let folder = tempfile::tempdir()?;
        copy(&exported("encoder"), folder.path())?;
        fs::remove_file(folder.path().join(file))?;
        content.map(|content| fs::write(folder.path().join(file), content)).transpose()?;
        let model = TextModel::from_pretrained(folder.path());
        let error = model.and_then(|model| model.embed_texts(&["a"])).unwrap_err();
        assert!(error.message().contains(expected), "{error}");
    }
    let error = TextModel::from_pretrained("./no/such/folder").unwrap_err();
    assert!(error.message().contains("is neither a local folder nor a name on the hub"), "{error}");
    Ok(())
}

#[test]
fn a_file_that_the_hub_lacks_is_named() {
    let builder = TextModel::builder("Xenova/all-MiniLM-L6-v2").file("absent.onnx");
    let error = builder.load().unwrap_err();
    assert!(error.message().contains("has no absent.onnx on the hub"), "{error}");
}

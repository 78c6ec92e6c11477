//! Where models come from, and how they are saved.

use std::fs;

use firesteel::ErrorKind;
use firesteel::functions::array;
use firesteel::onnx::OnnxModel;

use super::{as_text, model, path, values};

const WEIGHTS: [&str; 2] = ["outside_constant.weights", "outside_factors.weights"];

#[test]
fn a_file_that_is_no_model_is_named() -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    let (file, whole) = (folder.path().join("bad.onnx"), fs::read(path("line"))?);
    assert_eq!(OnnxModel::from_file(&file).unwrap_err().kind(), ErrorKind::Io);
    for content in [&b""[..], b"version https://git-lfs", &whole[..whole.len() / 2]] {
        fs::write(&file, content)?;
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
    assert_eq!(fs::read(&file)?, fs::read(path("text"))?);

    assert_eq!(model("line").save(folder.path().join("new")).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(fs::read_dir(folder.path())?.count(), 1);
    Ok(())
}

#[test]
fn a_save_that_fails_replaces_none_of_the_earlier_files() -> anyhow::Result<()> {
    let (source, target) = (tempfile::tempdir()?, tempfile::tempdir()?);
    model("outside").save(source.path().join("model.onnx"))?;
    let broken = OnnxModel::from_file(source.path().join("model.onnx"))?;
    fs::remove_file(source.path().join(WEIGHTS[1]))?;

    fs::write(target.path().join(WEIGHTS[0]), "earlier")?;
    assert!(broken.save(target.path().join("model.onnx")).is_err());
    assert_eq!(fs::read_to_string(target.path().join(WEIGHTS[0]))?, "earlier");
    assert_eq!(fs::read_dir(&target)?.count(), 1);
    Ok(())
}

#[test]
fn weights_in_other_files_come_along_from_each_source() -> anyhow::Result<()> {
    let (df, folder) = (values("(1, 2, 3)", "a, b, c"), tempfile::tempdir()?);
    let (saved, spark) = (folder.path().join("a b/copy.onnx"), df.spark_session());
    model("outside").save(&saved)?;
    let hadoop = OnnxModel::load(spark, format!("file://{}", saved.display()))?;
    fs::remove_dir_all(folder.path().join("a b"))?;

    let weights =
        WEIGHTS.map(|name| (name, fs::read(path("outside").with_file_name(name)).unwrap()));
    let bytes = OnnxModel::from_bytes_with_weights(fs::read(path("outside"))?, weights)?;
    let models = [model("outside"), hadoop, bytes];
    let ys = array(models.each_ref().map(|model| model.predict(("a", "b", "c")).field("y")));
    assert_eq!(as_text(&df, ys)?, ["[321.5, 321.5, 321.5]"]);
    for model in models {
        assert_eq!(model.score::<_, f32>((1, 2, 3))?, 321.5);
    }

    let error = OnnxModel::load(spark, &saved).unwrap_err();
    assert!(error.message().contains("copy.onnx: it is not a file"), "{error}");
    Ok(())
}

#[test]
fn weights_that_are_absent_changed_or_elsewhere_are_an_error() -> anyhow::Result<()> {
    let (df, folder) = (values("(1, 2, 3)", "a, b, c"), tempfile::tempdir()?);
    let (file, weights) = (folder.path().join("copy.onnx"), folder.path().join(WEIGHTS[0]));
    model("outside").save(&file)?;
    let copy = OnnxModel::from_file(&file)?;
    fs::write(&weights, b"retrained")?;
    let changed = df.select(copy.predict(("a", "b", "c"))).unwrap_err();
    fs::remove_file(&weights)?;

    let mut climbing = fs::read(&file)?;
    let at = climbing.windows(9).position(|bytes| bytes == b"outside_c").unwrap();
    climbing[at..at + 3].copy_from_slice(b"../");
    let cases = [
        (changed, "outside_constant.weights has changed or gone"),
        (OnnxModel::from_file(&file).unwrap_err(), "has no file of weights `outside_constant"),
        (OnnxModel::from_bytes(copy.as_bytes()).unwrap_err(), "to `from_bytes_with_weights`"),
        (OnnxModel::from_bytes(climbing).unwrap_err(), "outside its folder"),
    ];
    for (error, expected) in cases {
        assert!(error.message().contains(expected), "{error}");
    }
    Ok(())
}

#[test]
fn metadata_is_read_by_its_key() {
    let model = model("missing_v1");
    assert!(model.metadata("firesteel.missing").unwrap().starts_with(r#"{"version":1,"#));
    assert_eq!(model.metadata("author"), None);
}

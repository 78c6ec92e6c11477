//! Reads the params and the fitted values of a stage from the JVM.

use crate::bridge::{FromJvm, JvmObject};
use crate::{Error, ErrorKind, Result};

/// The error for a stage that can't be exported.
pub(super) fn export_error(why: impl Into<String>) -> Error {
    Error::new(ErrorKind::Model, why)
}

/// The value of a param that has no default, if it was set.
pub(super) fn optional<T: FromJvm>(stage: &JvmObject, param: &str) -> Result<Option<T>> {
    stage.call("get", (stage.term().call("getParam", (param,)),))
}

/// The entries of a model's vector, or those of its matrix column by column.
pub(super) fn numbers(model: &JvmObject, attribute: &str) -> Result<Vec<f64>> {
    model.jvm().eval(&model.term().call(attribute, ()).call("toArray", ()))
}

/// The input and output columns of a stage that takes one column or several.
pub(super) fn column_pairs(stage: &JvmObject) -> Result<Vec<(String, String)>> {
    let Some(inputs) = optional::<Vec<String>>(stage, "inputCols")? else {
        return Ok(vec![(stage.call("getInputCol", ())?, stage.call("getOutputCol", ())?)]);
    };
    Ok(inputs.into_iter().zip(stage.call::<Vec<String>>("getOutputCols", ())?).collect())
}

//! A model as a Spark function: how the driver describes it, and how a worker makes it ready.

use std::path::PathBuf;

use anyhow::{Context, bail};
use arrow_schema::DataType as ArrowType;
use serde::{Deserialize, Serialize};

use super::runtime::{self, Library};
use super::scorer::Scorer;
use super::signature::{Element, Form, Input, Output};
use super::{OnnxModel, binding};
use crate::sql::{Column, IntoColumns};
use crate::types::{DataType, StructField, StructType};
use crate::udf::Udf;
use crate::udf::code::Code;
use crate::worker::{Entry, FUNCTIONS, Factory, Kernel, Setup};
use crate::{Error, ErrorKind, Result, launch};

/// Its files are the model, and then the library unless the executors have their own.
#[derive(Serialize, Deserialize)]
struct State {
    inputs: Vec<Input>,
    forms: Vec<Form>,
    threads: usize,
    batch_size: usize,
    library: PathBuf,
}

#[linkme::distributed_slice(FUNCTIONS)]
static SCORE: Entry = Entry {
    name: "onnx",
    file: file!(),
    line: line!(),
    scope: || module_path!(),
    version: Some(env!("CARGO_PKG_VERSION")),
    mark: "",
    factory: Factory::Scalar(ready),
};

impl OnnxModel {
    /// Scores each row. The result is a struct with a field for each output.
    ///
    /// The columns go to the inputs in order. An input takes one array, or a column for each value
    /// in its rows. A null gives a null result, unless the model says what stands for one.
    #[track_caller]
    pub fn predict(&self, columns: impl IntoColumns) -> Column {
        self.udf().call(columns)
    }

    /// [`predict`](Self::predict) as a function, for `spark.udf().register(name, model.udf())`.
    ///
    /// The first use on a machine installs ONNX Runtime, unless `ORT_DYLIB_PATH` names it.
    #[track_caller]
    pub fn udf(&self) -> Udf {
        let (mut code, result) = match self.describe() {
            Ok((code, result)) => (code, Ok(result)),
            Err(error) => (Code::new(&SCORE, &()), Err(error)),
        };
        let caller = std::panic::Location::caller();
        code.location = format!("{}:{}", caller.file(), caller.line());
        Udf::__new(code, None, result).named(&self.name)
    }

    fn describe(&self) -> Result<(Code, DataType)> {
        let forms = self.chosen.iter().map(form).collect::<Result<Vec<_>>>()?;
        let field =
            |(output, form): (&Output, &Form)| StructField::new(&output.name, spark_type(*form));
        let result = DataType::Struct(StructType::new(self.chosen.iter().zip(&forms).map(field)));
        let state = State {
            inputs: self.signature.inputs.clone(),
            forms,
            threads: self.threads,
            batch_size: self.batch_size,
            library: self.library.clone().map_or_else(launch::onnx_runtime, Ok)?,
        };
        let code = Code::new(&SCORE, &state).with_bytes(self.bytes.to_vec());
        Ok((if self.library.is_some() { code } else { code.with_file(&state.library) }, result))
    }
}

fn form(output: &Output) -> Result<Form> {
    output.form.ok_or_else(|| {
        let name = &output.name;
        let why =
            format!("no column can hold the output `{name}`; choose others with `with_outputs`");
        Error::new(ErrorKind::Model, why)
    })
}

/// Spark has no unsigned integers, so those widen.
fn spark_type(form: Form) -> DataType {
    match form {
        Form::Map(key) => DataType::map(spark_type(Form::Tensor(key, 0)), DataType::Float),
        Form::Tensor(element, depth) => {
            let value = match element {
                Element::Bool => DataType::Boolean,
                Element::Int8 => DataType::Byte,
                Element::Uint8 | Element::Int16 => DataType::Short,
                Element::Uint16 | Element::Int32 => DataType::Integer,
                Element::Uint32 | Element::Int64 => DataType::Long,
                Element::Float => DataType::Float,
                Element::Double => DataType::Double,
                Element::String => DataType::String,
            };
            (0..depth).fold(value, |inner, _| DataType::array(inner))
        }
    }
}

fn ready(setup: &Setup) -> anyhow::Result<Box<dyn Kernel>> {
    let State { inputs, forms, threads, batch_size, library } = setup.state()?;
    let ArrowType::Struct(fields) = setup.result.to_arrow()? else { bail!("it gives no struct") };
    let positions = binding::bind(&inputs, &setup.arguments)?;
    let library = Library { path: setup.files.get(1).unwrap_or(&library), shown: &library };
    let model = setup.files.first().context("the model was not shipped")?;
    let session = runtime::session(&library, model, threads)?;
    let inputs = inputs.into_iter().zip(positions).collect();
    Ok(Box::new(Scorer { session, inputs, fields, forms, batch_size }))
}

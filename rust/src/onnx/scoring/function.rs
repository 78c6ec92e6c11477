//! Exposes a model as a Spark UDF: the driver declares the function, and a worker creates its
//! kernel.

use super::binding;
use super::network::{Network, model_error};
use super::onnx_model::OnnxModel;
use super::scorer::Scorer;
use crate::onnx::model::signature::ModelInput;

use crate::functions::{lit, named_struct, struct_};
use crate::sql::{Column, IntoColumns};
use crate::types::{DataType, StructType};
use crate::udf::Udf;
use crate::udf::code::Code;
use crate::worker::{Entry, FUNCTIONS, Factory, Kernel, Setup};
use crate::{Result, udf_fn};

/// The registry's entry for the scoring function. Its state is the serialised model.
#[linkme::distributed_slice(FUNCTIONS)]
pub(crate) static SCORE: Entry = Entry {
    name: "onnx",
    file: file!(),
    line: line!(),
    scope: || module_path!(),
    version: Some(env!("CARGO_PKG_VERSION")),
    mark: "",
    factory: Factory::Scalar(create_kernel),
};

impl OnnxModel {
    /// Scores each row. The result is a struct with a field for each output.
    ///
    /// The columns go to the inputs in order. An input takes one array or vector, or a column for
    /// each value in its rows. A null gives a null result, unless the model says what stands for
    /// one. Columns that don't fit fail the call that uses them, before any job starts. So does one
    /// that has the name of another input than the one that it would feed.
    #[track_caller]
    pub fn predict(&self, columns: impl IntoColumns) -> Column {
        self.udf().call(columns)
    }

    /// Like [`predict`](Self::predict), with the column or columns for each input under its name.
    #[track_caller]
    pub fn predict_by_name(
        &self,
        inputs: impl IntoIterator<Item = (impl AsRef<str>, impl IntoColumns)>,
    ) -> Column {
        let field = |(name, columns): (_, _)| {
            let mut columns = IntoColumns::into_columns(columns);
            let value = if columns.len() == 1 { columns.remove(0) } else { struct_(columns) };
            (AsRef::<str>::as_ref(&name).to_owned(), value)
        };
        let (fields, known): (Vec<_>, _) =
            (inputs.into_iter().map(field).collect(), self.input_names());
        if let Some((name, _)) = fields.iter().find(|(name, _)| !known.contains(&name.as_str())) {
            let error = model_error(format!("its inputs are {known:?}, and it has no `{name}`"));
            return self.network.function::<(), ()>(|| Err(error)).call();
        }
        let fields = fields.into_iter().flat_map(|(name, value)| [lit(name), value]);
        self.predict(named_struct(fields.collect::<Vec<_>>()))
    }

    /// [`predict`](Self::predict) as a function, for `spark.udf().register(name, model.udf())`.
    ///
    /// The first use on a machine installs ONNX Runtime, unless `ORT_DYLIB_PATH` names it.
    #[track_caller]
    pub fn udf(&self) -> Udf {
        self.network.function(|| {
            let result = DataType::Struct(self.output_schema()?);
            let mut udf = Udf::__new(Code::new(&SCORE, self), None, Ok(result))
                .__with_parameter_names(&self.input_names());
            let inputs = self.network.signature.inputs.clone();
            let argument_check =
                udf_fn!([inputs: Vec<ModelInput>] |json: &str| check_arguments(inputs.as_slice(), json));
            udf.argument_check = Some(argument_check.term());
            Ok(udf)
        })
    }
}

/// Returns why the arguments don't fit the model, or `None` if they do. `arguments` is a struct
/// type in JSON.
fn check_arguments(inputs: &[ModelInput], arguments: &str) -> Result<Option<String>> {
    let arguments = StructType::from_json(arguments)?;
    Ok(binding::bind(inputs, arguments.fields()).err().map(|why| why.to_string()))
}

fn create_kernel(setup: &Setup) -> anyhow::Result<Box<dyn Kernel>> {
    let model: OnnxModel = setup.state()?;
    let scorer = Scorer::new(&model, &setup.arguments)?;
    setup.kernel(move |batch| scorer.score(&model, batch.args, batch.rows))
}

impl Network {
    /// Returns the UDF that `make` builds, named after the model and located at the user's line.
    ///
    /// ONNX Runtime is installed first, so that a failure there is reported as what it is.
    #[track_caller]
    pub(crate) fn function<Args, Output>(
        &self,
        make: impl FnOnce() -> Result<Udf<Args, Output>>,
    ) -> Udf<Args, Output> {
        let made = self.options.library.locate().and_then(|_| make());
        let mut udf =
            made.unwrap_or_else(|error| Udf::__new(Code::new(&SCORE, &()), None, Err(error)));
        let caller = std::panic::Location::caller();
        udf.code.location = format!("{}:{}", caller.file(), caller.line());
        udf.named(&self.name)
    }
}

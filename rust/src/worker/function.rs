//! A function as the executor describes it, and as it stays ready between tasks.

use std::any::Any;
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Context, bail, ensure};
use arrow_array::{Array, ArrayRef};
use arrow_schema::DataType as ArrowType;
use serde::de::DeserializeOwned;

use super::cache::{self, Cache, Footprint};
use super::failure::Failure;
use super::{Batch, Entry, Factory, crash, registry, shared};
use crate::codec;
use crate::codec::stored::Storage;
use crate::protocol::Encode;
use crate::protocol::function::FunctionSpec;
use crate::types::DataType;
use crate::types::resolution::check_resolution;

/// A scalar function that is ready to run. It lasts from one task to the next.
pub trait Kernel {
    /// Gives a value for each row of the batch, which has at least one, or for those that it notes
    /// as done.
    fn call(&mut self, batch: &Batch<'_>) -> anyhow::Result<ArrayRef>;
}

/// What a function is made from.
pub struct Setup<'a> {
    pub(super) entry: &'static Entry,
    name: String,
    location: String,
    state: &'a [u8],
    /// Where the files that it was shipped with are, in their order. Their names are their hashes.
    files: Vec<PathBuf>,
    pub(crate) arguments: Vec<DataType>,
    pub(crate) result: DataType,
    broadcasts: Vec<i64>,
    /// Where the states of its groups are kept, if it has any.
    pub(crate) storage: Storage,
}

impl<'a> Setup<'a> {
    /// Looks the function up, and notes that the current task uses its broadcasts.
    pub(super) fn new(FunctionSpec { signature, state }: &FunctionSpec<'a>) -> crate::Result<Self> {
        let arguments = signature.argument_types.iter().map(|json| DataType::from_json(json));
        let setup = Self {
            entry: registry::find(signature.key)?,
            name: signature.name.into(),
            location: signature.location.into(),
            files: signature.files.iter().map(PathBuf::from).collect(),
            arguments: arguments.collect::<crate::Result<_>>()?,
            result: DataType::from_json(signature.result_type)?,
            broadcasts: signature.broadcasts.clone(),
            storage: if signature.is_checkpointed { Storage::Checkpoint } else { Storage::Query },
            state,
        };
        shared::mark_used(&setup.broadcasts);
        Ok(setup)
    }

    /// For a function that has been made, and so holds its state in its own form.
    pub(super) fn without_state(self) -> Setup<'static> {
        let Self { entry, name, location, files, arguments, result, broadcasts, storage, .. } =
            self;
        Setup { entry, name, location, files, arguments, result, broadcasts, storage, state: &[] }
    }

    /// The value that the driver sent.
    pub fn state<T: DeserializeOwned>(&self) -> anyhow::Result<T> {
        let state = super::files::offer(&self.files, || codec::decode(self.state));
        state.context("its state does not deserialise")
    }

    /// A kernel that gives each batch to `run`.
    pub fn kernel(
        &self,
        run: impl FnMut(&Batch<'_>) -> anyhow::Result<ArrayRef> + 'static,
    ) -> anyhow::Result<Box<dyn Kernel>> {
        struct Closure<F>(F);
        impl<F: FnMut(&Batch<'_>) -> anyhow::Result<ArrayRef>> Kernel for Closure<F> {
            fn call(&mut self, batch: &Batch<'_>) -> anyhow::Result<ArrayRef> {
                (self.0)(batch)
            }
        }
        Ok(Box::new(Closure(run)))
    }

    /// Runs the user's code, and names the function if it fails or panics.
    pub(super) fn guarded<T>(
        &self,
        code: impl FnOnce() -> anyhow::Result<T>,
    ) -> Result<T, Failure> {
        Ok(crash::guarded(&self.name, &self.location, code)?)
    }
}

pub(super) struct Scalar {
    setup: Setup<'static>,
    kernel: RefCell<Box<dyn Kernel>>,
    pub(super) result: ArrowType,
}

impl Scalar {
    fn new(setup: Setup) -> Result<Self, Failure> {
        let kernel = setup.guarded(|| match setup.entry.factory {
            Factory::Scalar(make) => make(&setup),
            Factory::Aggregate(make) => Ok(Box::new(make(&setup)?) as Box<dyn Kernel>),
            _ => bail!("it is no scalar function"),
        })?;
        Ok(Self {
            kernel: kernel.into(),
            result: setup.result.to_arrow()?,
            setup: setup.without_state(),
        })
    }

    pub(super) fn call(&self, args: &[ArrayRef], rows: usize) -> Result<ArrayRef, Failure> {
        self.run(&Batch::new(args, rows, &self.result))
    }

    /// Gives the results of the first rows: all, or at least one if they reach the batch's limit.
    pub(super) fn run(&self, batch: &Batch<'_>) -> Result<ArrayRef, Failure> {
        self.setup.guarded(|| {
            let values = self.kernel.borrow_mut().call(batch)?;
            let (count, rows) = (values.len(), batch.done.get());
            ensure!(count == rows, "it returned {count} values for {rows} rows; give one for each");
            self.check(&values)?;
            Ok(values)
        })
    }

    pub(super) fn check(&self, values: &ArrayRef) -> anyhow::Result<()> {
        check_type(values, &self.result)?;
        Ok(check_resolution(values, &self.setup.result)?)
    }
}

/// The JVM reads the buffers by the declared type, so any other would give wrong values.
pub(super) fn check_type(values: &dyn Array, declared: &ArrowType) -> anyhow::Result<()> {
    ensure!(
        has_layout_of(values.data_type(), declared),
        "it returned an array of {}, but its declared result needs {declared}",
        values.data_type()
    );
    check_decimals(&values.to_data())
}

/// Nullability, time zones and the names of a list's or map's parts don't show in the buffers.
fn has_layout_of(found: &ArrowType, declared: &ArrowType) -> bool {
    use ArrowType::{List, Map, Struct, Timestamp};
    let fields = |a: &ArrowType, b: &ArrowType, by_name: bool| match (a, b) {
        (Struct(a), Struct(b)) if a.len() == b.len() => a.iter().zip(b).all(|(a, b)| {
            (!by_name || a.name() == b.name()) && has_layout_of(a.data_type(), b.data_type())
        }),
        _ => false,
    };
    match (found, declared) {
        (Timestamp(a, _), Timestamp(b, _)) => a == b,
        (List(a), List(b)) => has_layout_of(a.data_type(), b.data_type()),
        (Map(a, _), Map(b, _)) => fields(a.data_type(), b.data_type(), false),
        _ => found == declared || fields(found, declared, true),
    }
}

/// Arrow lets a decimal array hold more digits than its type says.
fn check_decimals(data: &arrow_data::ArrayData) -> anyhow::Result<()> {
    if let ArrowType::Decimal128(precision, _) = data.data_type() {
        arrow_array::Decimal128Array::from(data.clone()).validate_decimal_precision(*precision)?;
    }
    data.child_data().iter().try_for_each(check_decimals)
}

/// The functions that are ready to run, by their encoded `FunctionSignature`s.
pub(super) type Kernels = Cache<Vec<u8>, Ready>;

pub(super) struct Ready {
    kernel: Rc<dyn Any>,
    broadcasts: Vec<i64>,
}

impl Kernels {
    /// Drops the functions that would keep any of these broadcasts in memory.
    pub(super) fn forget(&mut self, broadcasts: &[i64]) {
        self.remove_if(|_, ready| ready.broadcasts.iter().any(|id| broadcasts.contains(id)));
    }

    pub(super) fn get_or_make<T: Any>(
        &mut self,
        spec: &FunctionSpec<'_>,
        make: impl FnOnce(Setup) -> Result<T, Failure>,
    ) -> Result<Rc<T>, Failure> {
        let (setup, key) = (Setup::new(spec)?, spec.signature.to_bytes()?);
        if let Some(kernel) = self.find(&key).and_then(|ready| ready.kernel.clone().downcast().ok())
        {
            return Ok(kernel);
        }
        let (broadcasts, files) = (setup.broadcasts.clone(), setup.files.clone());
        let (kernel, growth) = cache::measuring(|| make(setup));
        let kernel = Rc::new(kernel?);
        let footprint = Footprint::new(growth.max(spec.state.len()), &files);
        self.insert(key, Ready { kernel: kernel.clone(), broadcasts }, footprint);
        Ok(kernel)
    }

    pub(super) fn get(&mut self, spec: &FunctionSpec<'_>) -> Result<Rc<Scalar>, Failure> {
        self.get_or_make(spec, Scalar::new)
    }
}

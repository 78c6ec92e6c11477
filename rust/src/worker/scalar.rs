//! A prepared scalar function, whose failures are caught and whose results are checked.

use std::cell::RefCell;

use anyhow::ensure;
use arrow_array::{Array, ArrayRef};
use arrow_schema::DataType as ArrowType;

use super::batch::Batch;
use super::failure::Failure;
use super::result_type::check_type;
use super::setup::{Kernel, Setup};
use crate::types::resolution::check_resolution;

pub(super) struct ScalarFunction {
    setup: Setup<'static>,
    kernel: RefCell<Box<dyn Kernel>>,
    pub(super) result: ArrowType,
}

impl ScalarFunction {
    pub(super) fn new(setup: Setup, kernel: Box<dyn Kernel>) -> Result<Self, Failure> {
        Ok(Self {
            kernel: kernel.into(),
            result: setup.result.to_arrow()?,
            setup: setup.without_state(),
        })
    }

    pub(super) fn call(&self, args: &[ArrayRef], rows: usize) -> Result<ArrayRef, Failure> {
        self.run(&Batch::new(args, rows, &self.result))
    }

    /// Returns the results of all the rows, or of the first ones if they reach the batch's size
    /// limit.
    pub(super) fn run(&self, batch: &Batch<'_>) -> Result<ArrayRef, Failure> {
        self.setup.run_user_code(|| {
            let values = self.kernel.borrow_mut().call(batch)?;
            let (count, rows) = (values.len(), batch.rows_done.get());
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

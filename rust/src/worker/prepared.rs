//! Prepares functions with their factories, and caches them from one task to the next.

use std::any::Any;
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::bail;

use super::cache::{self, Cache, Footprint};
use super::failure::Failure;
use super::flow::FlowCode;
use super::registry::{self, Factory};
use super::scalar::ScalarFunction;
use super::setup::{Kernel, Setup};
use crate::protocol::Encode;
use crate::protocol::function::FunctionSpec;

/// The prepared functions, by their encoded `FunctionSignature`s.
pub(super) type FunctionCache = Cache<Vec<u8>, PreparedFunction>;

pub(super) struct PreparedFunction {
    function: Rc<dyn Any>,
    broadcasts: Vec<i64>,
}

impl FunctionCache {
    /// Drops the functions that would keep any of these broadcasts in memory.
    pub(super) fn remove_users_of(&mut self, broadcasts: &[i64]) {
        self.remove_if(|_, cached| cached.broadcasts.iter().any(|id| broadcasts.contains(id)));
    }

    pub(super) fn scalar(
        &mut self,
        spec: &FunctionSpec<'_>,
    ) -> Result<Rc<ScalarFunction>, Failure> {
        let factory = &registry::find(spec.signature.key)?.factory;
        self.get_or_prepare(spec, |setup| {
            let kernel = setup.run_user_code(|| match factory {
                Factory::Scalar(make) => make(&setup),
                Factory::Aggregate(make) => Ok(Box::new(make(&setup)?) as Box<dyn Kernel>),
                Factory::Flow(_) => bail!("it is not a scalar function"),
            })?;
            ScalarFunction::new(setup, kernel)
        })
    }

    pub(super) fn flow(&mut self, spec: &FunctionSpec<'_>) -> Result<FlowCode, Failure> {
        let Factory::Flow(make) = registry::find(spec.signature.key)?.factory else {
            return self.scalar(spec).map(FlowCode::Reducer);
        };
        let prepare = |setup: Setup| setup.run_user_code(|| make(&setup).map(RefCell::new));
        self.get_or_prepare(spec, prepare).map(FlowCode::Function)
    }

    fn get_or_prepare<T: Any>(
        &mut self,
        spec: &FunctionSpec<'_>,
        prepare: impl FnOnce(Setup) -> Result<T, Failure>,
    ) -> Result<Rc<T>, Failure> {
        let (setup, key) = (Setup::new(spec)?, spec.signature.to_bytes()?);
        let cached = self.find(&key).and_then(|cached| cached.function.clone().downcast().ok());
        if let Some(function) = cached {
            return Ok(function);
        }
        let (function, growth) = cache::measure_memory_growth(|| prepare(setup));
        let function = Rc::new(function?);
        let files: Vec<_> = spec.signature.files.iter().map(PathBuf::from).collect();
        let footprint = Footprint::new(growth.max(spec.state.len()), &files);
        let broadcasts = spec.signature.broadcasts.clone();
        self.insert(key, PreparedFunction { function: function.clone(), broadcasts }, footprint);
        Ok(function)
    }
}

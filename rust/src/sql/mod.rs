//! Spark SQL: sessions, frames and the expressions over their columns.

pub(crate) mod args;
mod builder;
mod collect;
mod column;
mod conf;
mod create;
mod dataframe;
mod dataset;
pub mod functions;
mod grouped;
mod na;
pub(crate) mod options;
mod reader;
mod registration;
mod session;
mod window;
mod writer;

pub use args::{IntoNames, IntoPaths, NamesOrColumns};
pub use builder::SparkSessionBuilder;
pub use collect::{ArrowReader, LocalIterator};
pub use column::{Column, IntoColumn, IntoColumns, IntoCondition, IntoOperand};
pub use column::{IntoColumnOrNumber, IntoSchemaColumn, IntoSqlType};
pub use conf::RuntimeConfig;
pub use dataframe::{
    DataFrame, ExplainMode, JoinType, NearestBy, ShowOptions, StorageLevel, Weights,
};
pub use dataset::Dataset;
pub use grouped::GroupedData;
pub use na::{DataFrameNaFunctions, PlainValue};
pub use reader::DataFrameReader;
pub use registration::UdfRegistration;
pub use session::SparkSession;
pub use window::{Window, WindowSpec};
pub use writer::{DataFrameWriter, SaveMode};

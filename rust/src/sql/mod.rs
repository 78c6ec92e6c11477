//! Spark SQL: sessions, frames and the expressions over their columns.
//!
#![doc = include_str!("../../../docs/sql.md")]
#![doc = include_str!("../../../docs/from-pyspark.md")]

mod action;
mod alignment;
pub(crate) mod args;
mod builder;
mod catalog;
mod collect;
mod column;
mod conf;
pub(crate) mod conform;
mod context;
mod create;
mod dataframe;
mod dataset;
pub mod functions;
mod grouped;
mod merge;
mod na;
mod observation;
pub(crate) mod options;
mod reader;
mod records;
mod registration;
mod session;
mod stat;
mod statement;
mod tvf;
mod window;
mod writer;
mod writer_v2;

pub use action::Action;
pub use args::{IntoNames, IntoPaths};
pub use builder::SparkSessionBuilder;
pub use catalog::{Catalog, CatalogInfo, ColumnInfo, DatabaseInfo, DropOptions, FunctionInfo};
pub use catalog::{PartitionInfo, TableInfo, TableOptions};
pub use collect::{ArrowReader, LocalIterator};
pub use column::{Column, IntoColumn, IntoColumns, IntoCondition, IntoOperand};
pub use column::{IntoColumnOrNumber, IntoSchemaColumn, IntoSqlType, NamesOrColumns, SqlArgs};
pub use conf::RuntimeConfig;
pub use context::{ExecutorInfo, FileStatus, FileSystem, JobInfo, JobStatus, LogLevel};
pub use context::{SparkContext, StageInfo, StatusTracker};
pub use dataframe::{
    DataFrame, ExplainMode, JoinType, NearestBy, ShowOptions, StorageLevel, Weights,
};
pub use dataset::Dataset;
pub use grouped::GroupedData;
pub use merge::{MergeIntoWriter, WhenMatched, WhenNotMatched, WhenNotMatchedBySource};
pub use na::{DataFrameNaFunctions, PlainValue};
pub use observation::Observation;
pub use reader::DataFrameReader;
pub use registration::UdfRegistration;
pub use session::SparkSession;
pub use stat::DataFrameStatFunctions;

pub use tvf::TableValuedFunction;
pub use window::{Window, WindowSpec};
pub use writer::{DataFrameWriter, SaveMode};
pub use writer_v2::DataFrameWriterV2;

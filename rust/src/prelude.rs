//! What nearly every program uses: `use firesteel::prelude::*`.

pub use crate::functions::{col, expr, lit, when};
pub use crate::sql::Column;
pub use crate::sql::{DataFrame, JoinType, SaveMode, SparkSession};

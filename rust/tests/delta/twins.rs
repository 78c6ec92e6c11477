//! Rust functions behave as their Scala twins do in statements that change a table.

#[allow(dead_code)]
#[path = "../twins/check/mod.rs"]
mod check;

use firesteel::prelude::*;

use self::check::{Checker, Family};

crate::trials!(merge_update_and_delete_agree_with_scala);

fn merge_update_and_delete_agree_with_scala(spark: &SparkSession) -> anyhow::Result<()> {
    Checker::new(spark)?.assert_agree(Family::Changes, 0..4);
    Ok(())
}

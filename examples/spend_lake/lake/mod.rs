//! Takes a file through the lake's three zones, or sets it aside.

pub(crate) mod curated;
mod published;
pub(crate) mod structured;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use firesteel::chrono::Utc;
use firesteel::prelude::*;

pub(crate) struct Lake {
    pub(crate) spark: SparkSession,
    pub(crate) root: PathBuf,
}

/// The command's flags of the same names.
#[derive(Clone, Copy, Default)]
pub(crate) struct LoadOptions {
    pub(crate) day_first: bool,
    pub(crate) replace: bool,
}

/// What one load found and did.
#[derive(Debug)]
pub(crate) struct Load {
    /// Such as `2011-10`.
    pub(crate) month: String,
    pub(crate) rows: i64,
    /// How many of the rows are dated in another month.
    pub(crate) strays: i64,
    pub(crate) total: Decimal,
    pub(crate) suppliers: i64,
    pub(crate) rejected: i64,
    /// Whether the fact table has a new version.
    pub(crate) changed: bool,
    /// The fact table's rows, of all months.
    pub(crate) published: i64,
}

impl Lake {
    /// Nothing is written to a zone until the file has passed. Each write then replaces its month,
    /// so a load that was cut off is completed by running it again.
    pub(crate) fn load(&self, input: &Path, options: LoadOptions) -> Result<Load> {
        ensure!(self.spark.file_system().exists(input)?, "there is no file {}", input.display());
        let curated_zone = self.root.join("curated");
        let checked = structured::read(&self.spark, input, options.day_first).and_then(|file| {
            let valid = curated::validate(&file)?;
            if !options.replace {
                curated::check_reissue(&file, valid.month, &curated_zone)?;
            }
            Ok((valid, file))
        });
        let (valid, file) = checked.map_err(|reason| self.set_aside(input, reason))?;

        let month = valid.month.format("%Y-%m").to_string();
        let folder = |zone| self.root.join(zone).join(&month);
        let rejected = file.write(&folder("structured"), &folder("rejected"))?;
        let payments = curated::write(&file.payments, valid.month, &curated_zone)?;
        let (changed, published) =
            published::write(&payments, valid.month, &self.root.join("published"))?;

        let curated::Valid { rows, strays, total, suppliers, .. } = valid;
        Ok(Load { month, rows, strays, total, suppliers, rejected, changed, published })
    }

    fn set_aside(&self, input: &Path, reason: anyhow::Error) -> anyhow::Error {
        let files = self.spark.file_system();
        let folder = self.root.join("failed").join(Utc::now().format("%FT%H%M%S%.3fZ").to_string());
        let keep = || {
            files.write(folder.join("reason.txt"), format!("{reason:#}\n"))?;
            files.copy(input, folder.join(files.status(input)?.name))
        };
        let place = match keep().context("it could not be set aside") {
            Ok(()) => format!("a copy is in {}", folder.display()),
            Err(error) => format!("{error:#}"),
        };
        reason.context(format!("{} was not loaded ({place})", input.display()))
    }
}

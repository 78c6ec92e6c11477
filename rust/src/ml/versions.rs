// Written by scripts/generate. Change its data and run it; edits here are lost.

//! The classes that came after Spark 3.5, each with its first Spark version.

pub(super) const SINCE: &[(&str, u32, u32)] =
    &[("TargetEncoder", 4, 0), ("TargetEncoderModel", 4, 0)];

// Written by scripts/generate. Change its data and run it; edits here are lost.

pub(super) mod choices;
pub mod classification;
pub mod evaluation;
pub mod feature;

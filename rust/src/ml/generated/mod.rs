// Written by scripts/generate. Change its data and run it; edits here are lost.

pub(super) mod choices;
pub mod classification;
pub mod clustering;
pub mod evaluation;
pub mod feature;
pub mod fpm;
pub mod recommendation;
pub mod regression;
pub mod tuning;

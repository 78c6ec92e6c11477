// Written by scripts/generate. Change its data and run it; edits here are lost.

mod aggregate;
mod array;
mod bitwise;
mod collection;
mod column;
mod conditional;
mod csv;
mod datetime;
mod generator;
mod geospatial;
mod hash;
mod json;
mod map;
mod math;
mod misc;
mod normal;
mod partition;
mod predicate;
mod sketch;
mod sort;
mod string;
mod structs;
mod url;
mod variant;
mod window;
mod xml;

use firesteel::chrono::Weekday;
use firesteel::functions::*;
use firesteel::sql::Window;
use firesteel::types::Vector;

use super::Mode::*;
use super::{Case, case};

pub(super) fn groups() -> Vec<(&'static str, Vec<Case>)> {
    vec![
        ("aggregate", aggregate::cases()),
        ("array", array::cases()),
        ("bitwise", bitwise::cases()),
        ("collection", collection::cases()),
        ("column", column::cases()),
        ("conditional", conditional::cases()),
        ("csv", csv::cases()),
        ("datetime", datetime::cases()),
        ("generator", generator::cases()),
        ("geospatial", geospatial::cases()),
        ("hash", hash::cases()),
        ("json", json::cases()),
        ("map", map::cases()),
        ("math", math::cases()),
        ("misc", misc::cases()),
        ("normal", normal::cases()),
        ("partition", partition::cases()),
        ("predicate", predicate::cases()),
        ("sketch", sketch::cases()),
        ("sort", sort::cases()),
        ("string", string::cases()),
        ("structs", structs::cases()),
        ("url", url::cases()),
        ("variant", variant::cases()),
        ("window", window::cases()),
        ("xml", xml::cases()),
    ]
}

//! Parses the text of a single field. Both the layout and the column types are inferred with this.

pub(super) mod class;
pub(super) mod datetime;
pub(super) mod field_type;
pub(super) mod number;
pub(super) mod text;

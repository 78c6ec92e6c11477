//! The constants of the variant encoding.

/// Values are walked by recursion, so their depth must be bounded.
pub(super) const MAX_DEPTH: usize = 500;

// The low two bits of a value's first byte. The other six describe it further.
pub(super) const PRIMITIVE: u8 = 0;
pub(super) const SHORT_STRING: u8 = 1;
pub(super) const OBJECT: u8 = 2;
pub(super) const ARRAY: u8 = 3;

// The kinds of primitive. Integers and decimals each have a run of codes, narrowest first.
pub(super) const NULL: u8 = 0;
pub(super) const TRUE: u8 = 1;
pub(super) const FALSE: u8 = 2;
pub(super) const INT8: u8 = 3;
pub(super) const INT64: u8 = 6;
pub(super) const DOUBLE: u8 = 7;
pub(super) const DECIMAL32: u8 = 8;
pub(super) const DECIMAL128: u8 = 10;
pub(super) const DATE: u8 = 11;
pub(super) const TIMESTAMP: u8 = 12;
pub(super) const TIMESTAMP_NTZ: u8 = 13;
pub(super) const FLOAT: u8 = 14;
pub(super) const BINARY: u8 = 15;
pub(super) const STRING: u8 = 16;
pub(super) const UUID: u8 = 20;

/// The low four bits of the metadata's first byte.
pub(super) const VERSION: u8 = 1;

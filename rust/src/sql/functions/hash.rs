// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Hashes and checksums.

use super::support::*;

/// The CRC-32 checksum of bytes.
pub fn crc32(col: impl IntoColumn) -> Column {
    jvm("crc32", vec![col.column_term()])
}

/// A 32-bit Murmur3 hash of the values.
pub fn hash(cols: impl IntoColumns) -> Column {
    jvm("hash", vec![plain(cols.into_columns())])
}

/// The MD5 digest in hexadecimal.
pub fn md5(col: impl IntoColumn) -> Column {
    jvm("md5", vec![col.column_term()])
}

/// The SHA-1 digest in hexadecimal.
pub fn sha(col: impl IntoColumn) -> Column {
    jvm("sha", vec![col.column_term()])
}

/// The SHA-1 digest in hexadecimal.
pub fn sha1(col: impl IntoColumn) -> Column {
    jvm("sha1", vec![col.column_term()])
}

/// The SHA-2 digest in hexadecimal.
pub fn sha2(col: impl IntoColumn, length: Sha2Length) -> Column {
    jvm("sha2", vec![col.column_term(), plain(length as i32)])
}

/// A 64-bit xxHash of the values.
pub fn xxhash64(cols: impl IntoColumns) -> Column {
    jvm("xxhash64", vec![plain(cols.into_columns())])
}

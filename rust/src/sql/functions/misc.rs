// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Encryption, assertions, and facts about the session and the task.

use super::support::*;

/// Decrypts bytes with a key of 16, 24 or 32 bytes; in GCM mode unless told otherwise.
pub fn aes_decrypt(input: impl IntoColumn, key: impl IntoColumn) -> AesDecrypt {
    AesDecrypt::new(input.column_term(), key.column_term())
}

/// Encrypts bytes with a key of 16, 24 or 32 bytes; in GCM mode with a random IV unless told
/// otherwise.
pub fn aes_encrypt(input: impl IntoColumn, key: impl IntoColumn) -> AesEncrypt {
    AesEncrypt::new(input.column_term(), key.column_term())
}

/// Null where the value is true; otherwise the query fails.
pub fn assert_true(condition: impl IntoColumn) -> Column {
    jvm("assert_true", vec![condition.column_term()])
}

/// As [`assert_true`], failing with `message`.
pub fn assert_true_with_message(condition: impl IntoColumn, message: impl IntoOperand) -> Column {
    jvm("assert_true", vec![condition.column_term(), message.operand_term()])
}

/// The integer's position within its bitmap.
pub fn bitmap_bit_position(col: impl IntoColumn) -> Column {
    jvm("bitmap_bit_position", vec![col.column_term()])
}

/// Which bitmap the integer belongs in.
pub fn bitmap_bucket_number(col: impl IntoColumn) -> Column {
    jvm("bitmap_bucket_number", vec![col.column_term()])
}

/// How many bits of a bitmap are set.
pub fn bitmap_count(bitmap: impl IntoColumn) -> Column {
    jvm("bitmap_count", vec![bitmap.column_term()])
}

/// The name of the session's catalog.
pub fn current_catalog() -> Column {
    jvm("current_catalog", vec![])
}

/// The name of the session's database.
pub fn current_database() -> Column {
    jvm("current_database", vec![])
}

/// The name of the session's database.
pub fn current_schema() -> Column {
    jvm("current_schema", vec![])
}

/// The schemas that Spark searches for a name, in order. Needs Spark 4.2.
pub fn current_path() -> Column {
    jvm("current_path", vec![]).since(4, 2, "current_path")
}

/// The name of the user who runs the query.
pub fn current_user() -> Column {
    jvm("current_user", vec![])
}

/// The name of the user who runs the query.
pub fn user() -> Column {
    jvm("user", vec![])
}

/// The length, in bytes, of the part of a file that the row came from, or -1.
pub fn input_file_block_length() -> Column {
    jvm("input_file_block_length", vec![])
}

/// The start, in bytes, of the part of a file that the row came from, or -1.
pub fn input_file_block_start() -> Column {
    jvm("input_file_block_start", vec![])
}

/// The file that the row came from, or empty text.
pub fn input_file_name() -> Column {
    jvm("input_file_name", vec![])
}

/// Calls a static Java method for each row, and gives its result as text.
pub fn java_method(
    class: impl AsRef<str>,
    method: impl AsRef<str>,
    args: impl IntoColumns,
) -> Column {
    jvm(
        "java_method",
        vec![prepend([constant(class.as_ref()), constant(method.as_ref())], args.into_columns())],
    )
}

/// Calls a static Java method for each row, and gives its result as text.
pub fn reflect(class: impl AsRef<str>, method: impl AsRef<str>, args: impl IntoColumns) -> Column {
    jvm(
        "reflect",
        vec![prepend([constant(class.as_ref()), constant(method.as_ref())], args.into_columns())],
    )
}

/// A unique number for each row, rising within a partition, with gaps between partitions.
pub fn monotonically_increasing_id() -> Column {
    jvm("monotonically_increasing_id", vec![])
}

/// Fails the query with `message`.
pub fn raise_error(message: impl IntoOperand) -> Column {
    jvm("raise_error", vec![message.operand_term()])
}

/// The name of the user who opened the session. Needs Spark 4.0.
pub fn session_user() -> Column {
    jvm("session_user", vec![]).since(4, 0, "session_user")
}

/// The number of the partition that holds the row.
pub fn spark_partition_id() -> Column {
    jvm("spark_partition_id", vec![])
}

/// As [`aes_decrypt`], but null for what can't be decrypted.
pub fn try_aes_decrypt(input: impl IntoColumn, key: impl IntoColumn) -> AesDecrypt {
    AesDecrypt::null_on_failure(input.column_term(), key.column_term())
}

/// As [`reflect`], but null where the method throws. Needs Spark 4.0.
pub fn try_reflect(
    class: impl AsRef<str>,
    method: impl AsRef<str>,
    args: impl IntoColumns,
) -> Column {
    jvm(
        "try_reflect",
        vec![prepend([constant(class.as_ref()), constant(method.as_ref())], args.into_columns())],
    )
    .since(4, 0, "try_reflect")
}

/// The value's type, as SQL.
pub fn typeof_(col: impl IntoColumn) -> Column {
    jvm("typeof", vec![col.column_term()])
}

/// A random UUID as text. The seed is drawn now, so clones of the column agree.
pub fn uuid() -> Column {
    uuids(new_seed())
}

/// As [`uuid`], the same on each run with the same partitions.
pub fn uuid_with_seed(seed: i64) -> Column {
    uuids(plain(seed))
}

/// Spark's version, a space, and the commit that it was built from.
pub fn version() -> Column {
    jvm("version", vec![])
}

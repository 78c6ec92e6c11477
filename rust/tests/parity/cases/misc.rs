// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"aes_decrypt(aes_encrypt("s", "key"), "key")"#, aes_decrypt(aes_encrypt("s", "key"), "key")),
        case(Select, (3, 5), r#"aes_decrypt(aes_encrypt("s", "key").aad("t"), "key").aad("t")"#, aes_decrypt(aes_encrypt("s", "key").aad("t"), "key").aad("t")),
        case(Select, (3, 5), r#"aes_decrypt(aes_encrypt("s", "key").mode(AesMode::Cbc), "key").mode(AesMode::Cbc).padding(AesPadding::Pkcs)"#, aes_decrypt(aes_encrypt("s", "key").mode(AesMode::Cbc), "key").mode(AesMode::Cbc).padding(AesPadding::Pkcs)),
        case(Select, (3, 5), r#"aes_encrypt("s", "key").mode(AesMode::Ecb).padding(AesPadding::Default)"#, aes_encrypt("s", "key").mode(AesMode::Ecb).padding(AesPadding::Default)),
        case(Select, (3, 5), r#"aes_encrypt("s", "key").mode(AesMode::Gcm).padding(AesPadding::None).iv(lit("twelve bytes")).aad("t")"#, aes_encrypt("s", "key").mode(AesMode::Gcm).padding(AesPadding::None).iv(lit("twelve bytes")).aad("t")),
        case(Fails, (3, 5), r#"assert_true("flag")"#, assert_true("flag")),
        case(Fails, (3, 5), r#"assert_true_with_message("flag", "s")"#, assert_true_with_message("flag", "s")),
        case(Select, (3, 5), r#"bitmap_bit_position("big")"#, bitmap_bit_position("big")),
        case(Select, (3, 5), r#"bitmap_bucket_number("big")"#, bitmap_bucket_number("big")),
        case(Select, (3, 5), r#"bitmap_count("bitmap")"#, bitmap_count("bitmap")),
        case(Select, (3, 5), r#"current_catalog()"#, current_catalog()),
        case(Select, (3, 5), r#"current_database()"#, current_database()),
        case(Select, (3, 5), r#"current_schema()"#, current_schema()),
        case(Select, (4, 2), r#"current_path()"#, current_path()),
        case(Select, (3, 5), r#"current_user().like("_%")"#, current_user().like("_%")),
        case(Select, (3, 5), r#"user().like("_%")"#, user().like("_%")),
        case(Select, (3, 5), r#"input_file_block_length()"#, input_file_block_length()),
        case(Select, (3, 5), r#"input_file_block_start()"#, input_file_block_start()),
        case(Select, (3, 5), r#"input_file_name()"#, input_file_name()),
        case(Select, (3, 5), r#"java_method("java.lang.Math", "floorMod", ("j", "k"))"#, java_method("java.lang.Math", "floorMod", ("j", "k"))),
        case(Select, (3, 5), r#"reflect("java.lang.Math", "floorMod", ("j", "k"))"#, reflect("java.lang.Math", "floorMod", ("j", "k"))),
        case(Select, (3, 5), r#"monotonically_increasing_id()"#, monotonically_increasing_id()),
        case(Fails, (3, 5), r#"raise_error("s")"#, raise_error("s")),
        case(Select, (4, 0), r#"session_user().like("_%")"#, session_user().like("_%")),
        case(Select, (3, 5), r#"spark_partition_id()"#, spark_partition_id()),
        case(Select, (3, 5), r#"try_aes_decrypt(aes_encrypt("s", "key").aad("g"), "key").aad(lit("a"))"#, try_aes_decrypt(aes_encrypt("s", "key").aad("g"), "key").aad(lit("a"))),
        case(Select, (4, 0), r#"try_reflect("java.lang.Math", "floorMod", ("j", "z"))"#, try_reflect("java.lang.Math", "floorMod", ("j", "z"))),
        case(Select, (3, 5), r#"typeof_("scores")"#, typeof_("scores")),
        case(Select, (3, 5), r#"uuid().rlike("^[0-9a-f-]{36}$").alias("fits")"#, uuid().rlike("^[0-9a-f-]{36}$").alias("fits")),
        case(Select, (3, 5), r#"uuid_with_seed(42)"#, uuid_with_seed(42)),
        case(Select, (3, 5), r#"version().rlike("^[0-9.]+ ")"#, version().rlike("^[0-9.]+ ")),
    ]
}

# Encryption, assertions, and facts about the session and the task.

aes_decrypt(input, key) -> AesDecrypt = rust:AesDecrypt::new(input, key) -- Decrypts bytes with a key of 16, 24 or 32 bytes; in GCM mode unless told otherwise.
  (aes_encrypt("s", "key"), "key")
  (aes_encrypt("s", "key").aad("t"), "key").aad("t") => (aes_encrypt("s", "key", aad="t"), "key", aad="t")
  (aes_encrypt("s", "key").mode(AesMode::Cbc), "key").mode(AesMode::Cbc).padding(AesPadding::Pkcs) => (aes_encrypt("s", "key", lit("CBC")), "key", lit("CBC"), lit("PKCS"))
aes_encrypt(input, key) -> AesEncrypt = rust:AesEncrypt::new(input, key) -- Encrypts bytes with a key of 16, 24 or 32 bytes; in GCM mode with a random IV unless told otherwise.
  ("s", "key").mode(AesMode::Ecb).padding(AesPadding::Default) => ("s", "key", lit("ECB"), lit("DEFAULT"))
  ("s", "key").mode(AesMode::Gcm).padding(AesPadding::None).iv(lit("twelve bytes")).aad("t") => ("s", "key", lit("GCM"), lit("NONE"), lit("twelve bytes"), "t")
assert_true(condition) -- Null where the value is true; otherwise the query fails.
  [fails] ("flag")
assert_true_with_message(condition, message: val) -- As [`assert_true`], failing with `message`.
  [fails] ("flag", "s")
bitmap_bit_position(col) -- The integer's position within its bitmap.
  ("big")
bitmap_bucket_number(col) -- Which bitmap the integer belongs in.
  ("big")
bitmap_count(bitmap) -- How many bits of a bitmap are set.
  ("bitmap")
current_catalog() -- The name of the session's catalog.
  ()
%T() -- The name of the session's database. for each current_database current_schema
  ()
current_path() @4.2 -- The schemas that Spark searches for a name, in order.
  ()
%T() -- The name of the user who runs the query. for each current_user user
  ().like("_%")
input_file_block_%T() -- The %T, in bytes, of the part of a file that the row came from, or -1. for each length start
  ()
input_file_name() -- The file that the row came from, or empty text.
  ()
%T(class: str, method: str, args: rest) = jvm:%T(prepend([constant(class), constant(method)], args)) -- Calls a static Java method for each row, and gives its result as text. for each java_method reflect
  ("java.lang.Math", "floorMod", ("j", "k")) => (lit("java.lang.Math"), lit("floorMod"), "j", "k")
monotonically_increasing_id() -- A unique number for each row, rising within a partition, with gaps between partitions.
  ()
raise_error(message: val) -- Fails the query with `message`.
  [fails] ("s")
session_user() @4.0 -- The name of the user who opened the session.
  ().like("_%")
spark_partition_id() -- The number of the partition that holds the row.
  ()
try_aes_decrypt(input, key) -> AesDecrypt = rust:AesDecrypt::null_on_failure(input, key) -- As [`aes_decrypt`], but null for what can't be decrypted.
  (aes_encrypt("s", "key").aad("g"), "key").aad(lit("a")) => (aes_encrypt("s", "key", aad="g"), "key", aad=lit("a"))
try_reflect(class: str, method: str, args: rest) @4.0 = jvm:try_reflect(prepend([constant(class), constant(method)], args)) -- As [`reflect`], but null where the method throws.
  ("java.lang.Math", "floorMod", ("j", "z")) => (lit("java.lang.Math"), lit("floorMod"), "j", "z")
typeof_(col) -- The value's type, as SQL.
  ("scores")
uuid() = rust:uuids(new_seed()) -- A random UUID as text. The seed is drawn now, so clones of the column agree.
  ().rlike("^[0-9a-f-]{36}$").alias("fits")
uuid_with_seed(seed: i64) = rust:uuids(seed) -- As [`uuid`], the same on each run with the same partitions.
  (42)
version() -- Spark's version, a space, and the commit that it was built from.
  ().rlike("^[0-9.]+ ")

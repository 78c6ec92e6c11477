# Hashes and checksums.

crc32(col) -- The CRC-32 checksum of bytes.
  ("bytes")
hash(cols: cols) -- A 32-bit Murmur3 hash of the values.
  (("i", "s"))
md5(col) -- The MD5 digest in hexadecimal.
  ("bytes")
%T(col) -- The SHA-1 digest in hexadecimal. for each sha sha1
  ("bytes")
sha2(col, length: Sha2Length) -- The SHA-2 digest in hexadecimal.
  ("bytes", Sha2Length::Bits%T) => ("bytes", %T) for each 224 256 384 512
xxhash64(cols: cols) -- A 64-bit xxHash of the values.
  (("i", "s"))

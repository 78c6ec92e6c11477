// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"crc32("bytes")"#, crc32("bytes")),
        case(Select, (3, 5), r#"hash(("i", "s"))"#, hash(("i", "s"))),
        case(Select, (3, 5), r#"md5("bytes")"#, md5("bytes")),
        case(Select, (3, 5), r#"sha("bytes")"#, sha("bytes")),
        case(Select, (3, 5), r#"sha1("bytes")"#, sha1("bytes")),
        case(Select, (3, 5), r#"sha2("bytes", Sha2Length::Bits224)"#, sha2("bytes", Sha2Length::Bits224)),
        case(Select, (3, 5), r#"sha2("bytes", Sha2Length::Bits256)"#, sha2("bytes", Sha2Length::Bits256)),
        case(Select, (3, 5), r#"sha2("bytes", Sha2Length::Bits384)"#, sha2("bytes", Sha2Length::Bits384)),
        case(Select, (3, 5), r#"sha2("bytes", Sha2Length::Bits512)"#, sha2("bytes", Sha2Length::Bits512)),
        case(Select, (3, 5), r#"xxhash64(("i", "s"))"#, xxhash64(("i", "s"))),
    ]
}

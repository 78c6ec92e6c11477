//! Tests of the variant encoder and decoder.

use serde::de::IgnoredAny;

use super::format::*;
use super::*;
use crate::fuzz;

const JSON: [&str; 3] = [
    r#"{"b": [1, -200, 70000, 5000000000, 0.10, 1e300, null], "a": {"é\u00e9\"": true, "": false}}"#,
    r#"[[], {}, "a text that is too long for the short form, which has sixty-three bytes at most"]"#,
    "-12345678901234567890.123456789",
];

#[test]
fn damaged_json_is_an_error_or_a_variant_that_prints_back() {
    fuzz::run_text(&JSON, 5000, |text| {
        let Ok(variant) = Variant::from_json(text) else { return false };
        let printed = variant.to_json().unwrap();
        let again = Variant::from_json(&printed).unwrap().to_json().unwrap();
        let read = |text: &str| serde_json::from_str::<serde_json::Value>(text).ok();
        assert!(read(text).is_none_or(|given| same(&given, &read(&printed).unwrap())));
        assert!(read(&printed).is_none_or(|first| same(&first, &read(&again).unwrap())));
        true
    });
}

/// `1.0` prints as `1`.
fn same(a: &serde_json::Value, b: &serde_json::Value) -> bool {
    use serde_json::Value::{Array, Number, Object};
    match (a, b) {
        (Number(a), Number(b)) => a.as_f64() == b.as_f64(),
        (Array(a), Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
        (Object(a), Object(b)) => a.len() == b.len() && a.iter().all(|(key, a)| same(a, &b[key])),
        _ => a == b,
    }
}

#[test]
fn a_damaged_variant_is_an_error_or_json() {
    let parsed = JSON.map(|text| Variant::from_json(text).unwrap());
    let others = [DATE, TIMESTAMP, TIMESTAMP_NTZ, FLOAT, BINARY, UUID]
        .map(|kind| Variant::from_parts([&[kind << 2, 2][..], &[0; 15]].concat(), [1, 0, 0]));
    let joined = |v: &Variant| [&[v.metadata.len() as u8], v.metadata(), v.value()].concat();
    fuzz::run(&Vec::from_iter(parsed.iter().chain(&others).map(joined)), 10_000, |bytes| {
        let parts = bytes.split_first().and_then(|(&at, rest)| rest.split_at_checked(at.into()));
        let json = parts.and_then(|(keys, value)| Variant::from_parts(value, keys).to_json().ok());
        json.inspect(|json| _ = serde_json::from_str::<IgnoredAny>(json).unwrap()).is_some()
    });
}

#[test]
fn offsets_that_repeat_a_long_string_are_damage() {
    let array_of = |count: u32| {
        let mut value = vec![ARRAY | 1 << 4];
        value.extend(count.to_le_bytes());
        value.extend(vec![0; count as usize + 1]);
        value.push(PRIMITIVE | STRING << 2);
        value.extend(10_000_u32.to_le_bytes().into_iter().chain([b'x'; 10_000]));
        Variant::from_parts(value, [1, 0, 0])
    };
    assert_eq!(array_of(1).to_json().unwrap().len(), 10_004);
    assert!(array_of(10_000).to_json().unwrap_err().message().contains("damaged"));
}

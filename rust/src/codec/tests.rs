//! Tests of the MessagePack writer and reader.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::net::Ipv4Addr;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use super::stored::Storage::Checkpoint;
use super::{decode, encode};
use crate::fuzz;

type Twice = Option<Option<i32>>;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Unit;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Wrapper(Option<i32>);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Plain,
    One(Twice),
    Two(Twice, i8),
    Named { value: Twice },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Fields { value: Twice, unit: Unit },
    Number(i32),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flattened {
    first: Twice,
    #[serde(flatten)]
    rest: BTreeMap<String, Twice>,
}

#[track_caller]
fn survives<T: Debug + PartialEq + Serialize + DeserializeOwned>(value: T) {
    assert_eq!(decode::<T>(&encode(&value).unwrap()).unwrap(), value);
}

#[test]
fn a_nil_keeps_its_somes_wherever_it_stands() {
    survives([None, Some(None), Some(Some(None)), Some(Some(Some(1)))]);
    survives((Some(()), None::<()>, Some(Unit), None::<Unit>, Some(Some(())), ()));
    survives([Some(Wrapper(None)), Some(Wrapper(Some(1))), None]);
    survives([Some(serde_json::Value::Null), None]);
    for value in [None, Some(None), Some(Some(7))] {
        survives([Shape::Plain, Shape::One(value), Shape::Two(value, -1), Shape::Named { value }]);
        survives([Untagged::Fields { value, unit: Unit }, Untagged::Number(3)]);
        survives(Flattened { first: value, rest: [("other".into(), value)].into() });
        survives(BTreeMap::from([(value, vec![value])]));
    }
}

#[test]
fn numbers_and_lengths_of_every_width_survive() {
    for bits in 0..64 {
        survives((1_u64 << bits, u64::MAX >> bits, i64::MIN >> bits, (i64::MIN >> bits) + 1));
    }
    survives((i128::MIN, u128::MAX, 'é', true, false, Ipv4Addr::LOCALHOST));
    for length in [0, 15, 16, 31, 32, 255, 256, 65_535, 65_536] {
        let bytes = std::ffi::CString::new("x".repeat(length)).unwrap();
        let map = BTreeMap::from_iter((0..length).map(|i| (i, ())));
        survives(("x".repeat(length), vec![1_u8; length], bytes, map));
    }
}

#[test]
fn a_float_keeps_its_bits() {
    for wide in [f64::NAN, f64::from_bits(0xfff8_0000_0000_0123), f64::NEG_INFINITY, -0.0, 5e-324] {
        let back: (f64, f32) = decode(&encode(&(wide, wide as f32)).unwrap()).unwrap();
        assert_eq!((back.0.to_bits(), back.1.to_bits()), (wide.to_bits(), (wide as f32).to_bits()));
    }
}

#[test]
fn nothing_is_dropped_or_rounded_to_make_a_value_fit() {
    fn refusal<T: Debug + DeserializeOwned>(value: impl Serialize) -> String {
        decode::<T>(&encode(&value).unwrap()).unwrap_err().to_string()
    }
    assert_eq!(refusal::<(i32, i32)>((1, 2, 3)), "3 items, where the type has 2");
    assert_eq!(refusal::<f32>(0.1), "an f32 can't hold 0.1");
    assert_eq!(refusal::<f32>(16_777_217), "an f32 can't hold 16777217");
    assert_eq!(refusal::<f64>(u64::MAX), "an f64 can't hold 18446744073709551615");
    assert_eq!(
        decode::<(f32, f64)>(&encode(&(-3, 1_u64 << 60)).unwrap()).unwrap(),
        (-3.0, 2_f64.powi(60))
    );
    assert!(refusal::<i8>(300).contains("expected i8"));
    assert!(refusal::<Option<i32>>(Some(None::<i32>)).contains("expected i32"));
    let renamed = serde_json::json!({ "Named": { "value": "text" } });
    assert!(refusal::<Shape>(renamed).starts_with("in `Named.value`: invalid type"));

    let whole = encode(&Shape::Two(Some(None), -100)).unwrap();
    assert!((0..whole.len()).all(|length| decode::<Shape>(&whole[..length]).is_err()));
}

#[test]
fn damaged_bytes_are_an_error_or_a_value_that_survives() {
    type All = (Vec<Shape>, Vec<Untagged>, Flattened, (i128, char, String), BTreeMap<u64, Unit>);
    let value = Some(None);
    let all: All = (
        vec![Shape::Plain, Shape::One(value), Shape::Two(None, -100), Shape::Named { value }],
        vec![Untagged::Fields { value, unit: Unit }, Untagged::Number(70_000)],
        Flattened { first: value, rest: [("other".into(), Some(Some(300)))].into() },
        (i128::MIN, 'é', "x".repeat(40)),
        (0..20).map(|n| (1 << (3 * n), Unit)).collect(),
    );
    fuzz::run(&[encode(&all).unwrap()], 5000, |bytes| {
        let is_well_formed = decode::<IgnoredAny>(bytes).is_ok();
        let is_taken = decode::<All>(bytes).map(survives).is_ok();
        assert!(is_well_formed || !is_taken);
        is_taken
    });
}

#[test]
fn what_is_written_nests_no_deeper_than_what_is_read() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Tree {
        Leaf,
        One(Box<Tree>),
        Named { inner: Option<Box<Tree>> },
    }
    let named = |inner| Tree::Named { inner: Some(inner) };
    for (step, times) in [(Tree::One as fn(_) -> _, 500), (named, 250)] {
        let build = || (0..times).fold(Tree::Leaf, |inner, _| step(Box::new(inner)));
        survives(build());
        assert!(encode(&[build()]).unwrap_err().to_string().contains("over 500 deep"));
    }
    let endless = decode::<IgnoredAny>(&[0x91; 100_000]).unwrap_err();
    assert!(endless.to_string().contains("over 500 deep"));
}

#[test]
fn neither_a_count_nor_a_some_is_taken_on_trust() {
    #[derive(Debug, Deserialize)]
    struct Peano(#[expect(dead_code)] Option<Box<Peano>>);
    assert!(decode::<Peano>(&[1]).unwrap_err().to_string().contains("no end"));
    let (billions, peak) = fuzz::peak_of(|| decode::<Vec<u64>>(b"\xdd\xff\xff\xff\xff\x01"));
    assert!(billions.is_err() && peak < 1000, "{peak} bytes");
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Mean {
    sum: f64,
    count: i64,
}

// Checkpoints hold these bytes, so every later version must read them.
const VERSION_2: &[u8] =
    b"\x02\x94\x82\xa3sum\xcb\x7f\xf0\0\0\0\0\0\0\xa5count\x03\x81\xa3One\xd4\x01\x01\xa5Plain\xc0";

#[test]
fn a_state_is_stored_as_the_fixtures_have_it() {
    let mean = || Mean { sum: f64::INFINITY, count: 3 };
    let state = (mean(), Shape::One(Some(None)), Shape::Plain, Unit);
    assert_eq!(Checkpoint.to_vec(&state).unwrap(), VERSION_2);
    assert_eq!(Checkpoint.decode::<(Mean, Shape, Shape, Unit)>(VERSION_2).unwrap(), state);
}

#[test]
fn a_state_of_another_version_or_type_is_refused() {
    let refusal = |bytes| Checkpoint.decode::<i64>(bytes).unwrap_err().to_string();
    assert!(refusal(b"\x03\x03").contains("newer firesteel"));
    assert!(refusal(VERSION_2).contains("does not fit `i64`"));
}

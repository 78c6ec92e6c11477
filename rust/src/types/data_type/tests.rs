//! Damaged text, and types and values past their limits.

use std::sync::Arc;

use arrow_schema::{DataType as ArrowType, Field};

use crate::fuzz;
use crate::types::batches::encode_rows;
use crate::types::{DataType, Decimal, IntoDataType, Row, StructType, Value};

const DDL: [&str; 6] = [
    r"id BIGINT NOT NULL COMMENT 'it''s \u00e9\101\n', `a ``b` map<string, array<decimal(38, 2)>>",
    "struct<a: struct<>, b: char(3), c: varchar(9) /* why */, d: string collate utf8_lcase> -- end",
    "a timestamp with local time zone, b timestamp without time zone, c time(3), d variant",
    "a interval year to month, b interval hour to second, c interval, é void comment \"x\"",
    "map<string collate system.builtin.de_AT, binary>",
    "dec(5)",
];

#[test]
fn damaged_ddl_is_an_error_or_a_type_that_prints_back() {
    fuzz::run_text(&DDL, 4000, |text| {
        let Ok(parsed) = DataType::from_ddl(text) else { return false };
        assert_eq!(DataType::from_ddl(&parsed.to_ddl()).unwrap(), parsed);
        assert_eq!(DataType::from_json(&parsed.to_json()).unwrap(), parsed);
        true
    });
}

#[test]
fn damaged_json_is_an_error_or_a_type_that_prints_back() {
    let types = DDL.map(|text| DataType::from_ddl(text).unwrap());
    let seeds = Vec::from_iter(types.iter().chain([&DataType::vector()]).map(DataType::to_json));
    fuzz::run_text(&seeds, 4000, |text| {
        let Ok(parsed) = DataType::from_json(text) else { return false };
        assert_eq!(DataType::from_json(&parsed.to_json()).unwrap(), parsed);
        let schema = StructType::default().add("x", parsed);
        assert!(schema.tree_string().starts_with("root\n |-- x: "));
        if let Ok(arrow) = schema.to_arrow() {
            assert_eq!(StructType::from_arrow(&arrow).unwrap().to_arrow().unwrap(), arrow);
        }
        true
    });
}

#[test]
fn a_damaged_decimal_is_an_error_or_the_number_that_it_says() {
    let seeds = ["-12.50", "1.25e3", "+.5E-37", "0e99", "99999999999999999999999999999999999999"];
    fuzz::run_text(&seeds, 10_000, |text| {
        let Ok(number) = text.parse::<Decimal>() else { return false };
        assert_eq!(number.to_f64(), text.parse::<f64>().unwrap());
        assert_eq!(number.to_string().parse::<Decimal>().unwrap().unscaled(), number.unscaled());
        assert_eq!(number.checked_sub(number), Some(Decimal::ZERO));
        if let Some(square) = number.checked_mul(number).filter(|_| number != Decimal::ZERO) {
            assert_eq!(square.checked_div(number, number.scale()), Some(number));
        }
        true
    });
}

fn record(types: impl IntoIterator<Item = DataType>) -> DataType {
    types.into_iter().fold(StructType::default(), |all, field| all.add("a", field)).into()
}

#[track_caller]
fn assert_too_large<T: std::fmt::Debug>(outcome: crate::Result<T>) {
    let error = outcome.unwrap_err();
    assert!(error.message().contains("over 40 deep"), "{error}");
}

#[test]
fn no_loop_of_constructors_builds_a_type_that_is_too_large_to_walk() {
    let steps: [fn(DataType) -> DataType; 4] = [
        DataType::array,
        |inner| DataType::map(DataType::String, inner),
        |inner| record([inner]),
        |inner| record(vec![inner; 3]),
    ];
    for step in steps {
        let built = (0..100_000).fold(DataType::Long, |inner, _| step(inner));
        assert!(format!("{built} {built:?} {} {}", built.to_ddl(), built.to_json()).len() < 5000);
        assert_too_large(built.to_arrow());
        assert_too_large(built.into_data_type());
    }
}

#[test]
fn a_column_nests_forty_deep_in_every_form() {
    let nested = |depth| (0..depth).fold(DataType::Long, |inner, _| record([inner]));
    let deepest = StructType::default().add("x", nested(40));
    assert_eq!(StructType::from_ddl(&deepest.to_ddl()).unwrap(), deepest);
    assert_eq!(StructType::from_json(&deepest.to_json()).unwrap(), deepest);
    assert_eq!(StructType::from_arrow(&deepest.to_arrow().unwrap()).unwrap(), deepest);
    assert_too_large(StructType::default().add("x", nested(41)).to_arrow());

    for depth in [41, 200] {
        let list = |inner, _| ArrowType::List(Arc::new(Field::new("element", inner, true)));
        assert_too_large(DataType::from_arrow(&(0..depth).fold(ArrowType::Int8, list)));
        let open = r#"{"type":"array","containsNull":true,"elementType":"#.repeat(depth);
        assert_too_large(DataType::from_json(&format!("{open}\"long\"{}", "}".repeat(depth))));
    }
}

#[test]
fn a_value_that_no_type_could_hold_is_refused() {
    let nested = |depth| (0..depth).fold(Value::Long(1), |inner, _| Value::Array(vec![inner]));
    let schema = StructType::default().add("x", nested(40).data_type().unwrap());
    assert!(encode_rows([Row::new([nested(40)])], schema.clone()).is_ok());
    for depth in [41, 2000] {
        assert_too_large(encode_rows([Row::new([nested(depth)])], schema.clone()).map(drop));
        assert_too_large(nested(depth).data_type().unwrap().to_arrow());
    }
}

#[test]
fn names_are_found_alike_among_few_and_many() {
    for others in [0, 10_000] {
        let names = (0..others).map(|n| format!("c{n}"));
        let names =
            Vec::from_iter(names.chain(["É", "aB", "Ab", "twice", "twice"].map(String::from)));
        let schema = names.iter().fold(StructType::default(), |all, n| all.add(n, DataType::Long));
        let row = Row::named(names.iter().zip((0..).map(Value::Long)));
        let find = |name: &str| {
            let position = schema.index_of(name).map_err(|error| error.message().to_owned());
            assert_eq!(
                row.get::<i64>(name).ok(),
                position.clone().ok().map(|position| position as i64)
            );
            position
        };
        assert!((0..others).all(|n| find(&format!("C{n}")) == Ok(n)));
        assert_eq!(["é", "aB", "Ab"].map(find), [0, 1, 2].map(|n| Ok(others + n)));
        assert!(["ab", "twice"].iter().all(|n| find(n).unwrap_err().contains("more than one")));
        let absent = find("none").unwrap_err();
        assert!(absent.contains("no field `none`") && absent.len() < 1000, "{absent}");
    }
}

//! Fields that have names are never paired by position with another of those names.

use std::collections::BTreeMap;

use firesteel::prelude::*;

use super::{decimal, fails};
use crate::support::spark;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, SparkType)]
struct Place {
    lat: i32,
    lon: i32,
}

const OSLO: Place = Place { lat: 59, lon: 10 };
const IN_ORDER: &str = "named_struct('lat', 59, 'lon', 10)";
const SWAPPED: &str = "named_struct('LON', 10, 'lat', 59)";

/// The same rows, with each `PLACE` in `columns` written in either order.
fn both_ways<T: SparkType>(columns: &str) -> [Dataset<T>; 2] {
    [IN_ORDER, SWAPPED].map(|place| {
        let frame = spark().sql(format!("SELECT {}", columns.replace("PLACE", place)));
        frame.unwrap().as_dataset().unwrap()
    })
}

#[test]
fn set_operations_pair_nested_fields_by_name() -> anyhow::Result<()> {
    #[derive(Clone, Debug, PartialEq, SparkType)]
    struct Shop {
        at: Place,
        stops: Vec<Option<Place>>,
    }
    let shop = Shop { at: OSLO, stops: vec![Some(OSLO), None] };
    let [a, b] = both_ways::<Shop>("PLACE AS at, array(PLACE, NULL) AS stops, PLACE AS unread");
    for union in [a.union(&b)?, b.union_all(&a)?, a.union_by_name(&b)?] {
        assert_eq!(union.collect()?, [shop.clone(), shop.clone()]);
        assert_eq!(union.select("unread.lat")?.collect_as::<i32>()?, [59, 59]);
    }
    assert_eq!((a.intersect(&b)?.count()?, a.intersect_all(&b)?.count()?), (1, 1));
    assert_eq!((a.subtract(&b)?.count()?, a.except_all(&b)?.count()?), (0, 0));

    // A frame's union stays positional.
    let positional = a.to_df().union(&b)?.select("at.lat")?;
    assert_eq!(positional.collect_as::<i32>()?, [59, 10]);
    Ok(())
}

#[test]
fn a_union_pairs_structs_by_name_wherever_the_type_has_them() -> anyhow::Result<()> {
    let [a, b] = both_ways::<Place>("PLACE AS only");
    assert_eq!(a.union(b)?.collect()?, [OSLO; 2]);
    let [a, b] = both_ways::<Option<Place>>("PLACE AS only");
    assert_eq!(a.union(b)?.collect()?, [Some(OSLO); 2]);
    let [a, b] = both_ways::<(i32, Place)>("1 AS twice, PLACE AS twice");
    assert_eq!(a.union(b)?.collect()?, [(1, OSLO); 2]);
    let [a, b] = both_ways::<BTreeMap<Place, Place>>("map(PLACE, PLACE) AS routes");
    for union in [a.union(&b)?, a.union_by_name(&b)?] {
        assert_eq!(union.collect()?, vec![BTreeMap::from([(OSLO, OSLO)]); 2]);
    }
    let [a, b] = both_ways::<(i32, (i32, i32))>("1, PLACE");
    assert_eq!(a.union(b)?.collect()?, [(1, (59, 10)), (1, (10, 59))]);
    Ok(())
}

#[test]
fn a_union_keeps_the_numbers_of_both_sides() -> anyhow::Result<()> {
    let spark = spark();
    spark.conf().set("spark.sql.ansi.enabled", false)?;
    let one = |value: &str| spark.sql(format!("SELECT {value}"));
    let floats = one("0.5F")?.as_dataset::<f64>()?.union(one("16777217")?.as_dataset()?)?;
    assert_eq!(floats.collect()?, [0.5, 16_777_217.0]);

    let fine = spark.create_dataset([decimal("1.5")])?;
    let whole = |digits| one(&format!("CAST({digits} AS DECIMAL(38, 0))"))?.as_dataset();
    assert_eq!(fine.union(whole("7")?)?.collect()?, [decimal("1.5"), decimal("7")]);
    let huge = "123456789012345678901234567890";
    fails(fine.union(whole(huge)?)?.collect(), &["combined datasets", huge]);
    Ok(())
}

#[test]
fn a_schema_takes_a_struct_by_name_or_renames_it_but_never_swaps_it() -> anyhow::Result<()> {
    #[derive(SparkType)]
    struct Shop {
        id: i32,
        lat: i32,
        lon: i32,
    }
    let (spark, shop) = (spark(), || [Shop { id: 1, lat: 59, lon: 10 }]);
    let with_schema = |ddl| spark.create_data_frame_with_schema(shop(), ddl)?.collect_as();
    let rows: Vec<(i32, i32, i32)> = with_schema("LON INT, id INT, lat INT")?;
    assert_eq!(rows, [(10, 1, 59)]);
    assert_eq!(with_schema("a INT, b INT, c INT")?, [(1, 59, 10)]);
    assert_eq!(with_schema("shop_id INT, lat INT, lon INT")?, [(1, 59, 10)]);
    fails(with_schema("shop_id INT, lon INT, lat INT"), &["`lon`", "same order"]);

    let nested = "stops ARRAY<STRUCT<lon: INT, north: INT>>";
    fails(spark.create_data_frame_with_schema([vec![OSLO]], nested), &["`lon`", "same order"]);

    let with_names = |names: [&str; 3]| spark.create_data_frame_with_names(shop(), names);
    assert_eq!(with_names(["shop", "lat", "east"])?.collect()?, [row![1, 59, 10]]);
    fails(with_names(["shop", "lon", "lat"]), &["`lon`", "same order"]);
    fails(with_names(["id", "lon", "lat"]), &["another order", "select"]);
    Ok(())
}

#[test]
fn a_cogroup_refuses_keys_whose_names_cross() -> anyhow::Result<()> {
    let places = spark().create_dataset([OSLO])?;
    let matched = |keys: [Column; 2]| {
        let pairs = places.group_by(("lat", "lon")).cogroup(&places.group_by(keys));
        let left_if_matched = udf_fn!(|left: Batches, mut right: Batches| {
            let is_matched = right.next().is_some();
            left.filter(move |_| is_matched)
        });
        pairs.apply_in_arrow(left_if_matched, "lat INT, lon INT")?.count()
    };
    fails(matched([col("lon"), col("lat")]), &["by position", "alias"]);
    assert_eq!(matched([col("lat").alias("north"), col("lon")])?, 1);
    assert_eq!(matched([col("lon").alias("a"), col("lat").alias("b")])?, 0);

    // A key with names is read by them on each side.
    let by = |keys| places.group_by_columns::<Place>(keys);
    let sizes = udf_fn!(|at: Place, a: Rows<Place>, b: Rows<Place>| {
        vec![(at, a.count() as i32, b.count() as i32)]
    });
    let groups = by(("lat", "lon"))?.cogroup(&by(("lon", "lat"))?, sizes)?;
    assert_eq!(groups.collect()?, [(OSLO, 1, 1)]);
    Ok(())
}

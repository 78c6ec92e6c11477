// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Geometries and geographies. Spark may need `spark.sql.geospatial.enabled` set for these.

use super::support::*;

/// The shape as little-endian well-known binary (WKB). Needs Spark 4.1.
pub fn st_asbinary(shape: impl IntoColumn) -> Column {
    jvm("st_asbinary", vec![shape.column_term()]).since(4, 1, "st_asbinary")
}

/// The shape as well-known binary in a byte order. Needs Spark 4.2.
pub fn st_asbinary_with_endianness(shape: impl IntoColumn, order: Endianness) -> Column {
    jvm("st_asbinary", vec![shape.column_term(), plain(order.name())]).since(
        4,
        2,
        "st_asbinary_with_endianness",
    )
}

/// Reads a geography from well-known binary. Needs Spark 4.1.
pub fn st_geogfromwkb(wkb: impl IntoColumn) -> Column {
    jvm("st_geogfromwkb", vec![wkb.column_term()]).since(4, 1, "st_geogfromwkb")
}

/// Reads a geometry from well-known binary, with SRID 0. Needs Spark 4.1.
pub fn st_geomfromwkb(wkb: impl IntoColumn) -> Column {
    jvm("st_geomfromwkb", vec![wkb.column_term()]).since(4, 1, "st_geomfromwkb")
}

/// Reads a geometry from well-known binary, in a spatial reference system. Needs Spark 4.2.
pub fn st_geomfromwkb_with_srid(wkb: impl IntoColumn, srid: impl IntoColumnOrNumber) -> Column {
    jvm("st_geomfromwkb", vec![wkb.column_term(), srid.number_term()]).since(
        4,
        2,
        "st_geomfromwkb_with_srid",
    )
}

/// The same coordinates, marked as in another spatial reference system. Needs Spark 4.1.
pub fn st_setsrid(shape: impl IntoColumn, srid: impl IntoColumnOrNumber) -> Column {
    jvm("st_setsrid", vec![shape.column_term(), srid.number_term()]).since(4, 1, "st_setsrid")
}

/// The number of the shape's spatial reference system. Needs Spark 4.1.
pub fn st_srid(shape: impl IntoColumn) -> Column {
    jvm("st_srid", vec![shape.column_term()]).since(4, 1, "st_srid")
}

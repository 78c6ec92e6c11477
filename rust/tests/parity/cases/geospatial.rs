// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (4, 1), r#"st_asbinary("geometry")"#, st_asbinary("geometry")),
        case(Select, (4, 2), r#"st_asbinary_with_endianness("geometry", Endianness::Big)"#, st_asbinary_with_endianness("geometry", Endianness::Big)),
        case(Select, (4, 2), r#"st_asbinary_with_endianness("geometry", Endianness::Little)"#, st_asbinary_with_endianness("geometry", Endianness::Little)),
        case(Select, (4, 1), r#"st_srid(st_geogfromwkb("wkb"))"#, st_srid(st_geogfromwkb("wkb"))),
        case(Select, (4, 1), r#"st_srid(st_geomfromwkb("wkb"))"#, st_srid(st_geomfromwkb("wkb"))),
        case(Select, (4, 2), r#"st_srid(st_geomfromwkb_with_srid("wkb", 3857))"#, st_srid(st_geomfromwkb_with_srid("wkb", 3857))),
        case(Select, (4, 1), r#"st_srid(st_setsrid("geometry", 3857))"#, st_srid(st_setsrid("geometry", 3857))),
        case(Select, (4, 1), r#"st_srid("geometry")"#, st_srid("geometry")),
    ]
}

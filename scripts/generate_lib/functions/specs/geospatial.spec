# Geometries and geographies. Spark may need `spark.sql.geospatial.enabled` set for these.

st_asbinary(shape) @4.1 -- The shape as little-endian well-known binary (WKB).
  ("geometry")
st_asbinary_with_endianness(shape, order: Endianness) @4.2 -- The shape as well-known binary in a byte order.
  ("geometry", Endianness::Big) => ("geometry", "XDR")
  ("geometry", Endianness::Little) => ("geometry", "NDR")
st_geogfromwkb(wkb) @4.1 -- Reads a geography from well-known binary.
  st_srid(st_geogfromwkb("wkb"))
st_geomfromwkb(wkb) @4.1 -- Reads a geometry from well-known binary, with SRID 0.
  st_srid(st_geomfromwkb("wkb"))
st_geomfromwkb_with_srid(wkb, srid: num) @4.2 -- Reads a geometry from well-known binary, in a spatial reference system.
  st_srid(st_geomfromwkb_with_srid("wkb", 3857)) => st_srid(st_geomfromwkb("wkb", 3857))
st_setsrid(shape, srid: num) @4.1 -- The same coordinates, marked as in another spatial reference system.
  st_srid(st_setsrid("geometry", 3857))
st_srid(shape) @4.1 -- The number of the shape's spatial reference system.
  ("geometry")

# XML text in a column. Options are those of the XML reader and writer.

from_xml(col, schema: schema) @4.0 = jvm:from_xml(col, schema, no_options()) -- Reads XML as a struct.
  ("xml", "b ARRAY<DOUBLE>, _n INT")
from_xml_with_options(col, schema: schema, options: options) @4.0 -- As [`from_xml`], with options.
  ("xml", "at_n INT", [("attributePrefix", "at_")]) => ("xml", "at_n INT", {"attributePrefix": "at_"})
schema_of_xml(sample: val) @4.0 -- The schema, as DDL, that Spark infers from constant XML.
  ("<a n='1'><b>2</b></a>")
schema_of_xml_with_options(sample: val, options: options) @4.0 -- As [`schema_of_xml`], with options.
  ("<a n='1'><b>2</b></a>", [("excludeAttribute", true)]) => ("<a n='1'><b>2</b></a>", {"excludeAttribute": True})
to_xml(col) @4.0 -- Writes a struct as XML.
  ("person")
to_xml_with_options(col, options: options) @4.0 -- As [`to_xml`], with options.
  ("person", [("rowTag", "person")]) => ("person", {"rowTag": "person"})
xpath(xml, path) -- The text of every node that a constant XPath finds.
  ("xml", lit("a/b/text()"))
xpath_%T(xml, path) -- What a constant XPath gives, as a value of type %T. for each boolean double float int long short string
  ("xml", lit("a/b[2]"))
xpath_number(xml, path) -- Another name for [`xpath_double`].
  ("xml", lit("sum(a/b)"))

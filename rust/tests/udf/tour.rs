//! The example `udfs`. Its six orders cost 1 to 6, and go to two shops in turn.

use crate::support::example;

#[test]
fn the_tour_shows_each_kind_at_work() {
    let output = example("udfs").output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success(), "{out}\n{err}");
    let squeezed = out.replace(' ', "");
    for row in ["|corner-cafe|1.25|7|", "|tea-house|2.5|10|", "|tea|4|", "|TeaHouse|4.0|3|"] {
        assert!(squeezed.contains(row), "no {row} in\n{out}");
    }
    let lines = r#"Takings by partition: [6.0, 15.0]
First price of each partition: [1.0, 4.0]
Median prices: [("Corner Cafe", 3.0), ("Tea House", 4.0)]
Shops with no orders: ["Pie Stall"]
Items that are not on the menu: 2
The sink wrote 8 lines.
"#;
    assert!(out.ends_with(lines), "{out}");
}

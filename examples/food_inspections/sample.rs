//! Made-up inspections, in the layout of the city's file.

const HEADER: &str = "Inspection ID,DBA Name,AKA Name,License #,Facility Type,Risk,Address,City,\
    State,Zip,Inspection Date,Inspection Type,Results,Violations,Latitude,Longitude,Location";

const MINOR: [&str; 4] = [
    "55. FLOORS AND WALLS - Comments: DUST BEHIND THE SHELVES, CLEAN IT.",
    "37. LABELS - Comments: A TUB MARKED \"\"FLOUR\"\" HOLDS SUGAR.",
    "56. LIGHTING - Comments: A BULB IN THE STORE ROOM HAS NO SHIELD.",
    "51. PLUMBING - Comments: A TAP DRIPS, REPAIR IT.",
];
const SERIOUS: [&str; 3] = [
    "38. PESTS - Comments: MOUSE DROPPINGS UNDER THE SINK. CITATION ISSUED.",
    "22. COLD HOLDING - Comments: CHICKEN AT 55F, DISCARDED. CITATION ISSUED.",
    "10. HAND SINKS - Comments: NO HOT WATER OR SOAP.",
];

pub(crate) fn csv() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = format!("{HEADER}\n");
    for id in 1..=400 {
        // The chance of a serious violation, in percent.
        let (result, grave) = match random.u32(..20) {
            0..10 => ("Pass", 0),
            10..14 => ("Fail", 90),
            14..17 => ("Pass w/ Conditions", 20),
            17..19 => ("Out of Business", 0),
            _ => ("No Entry", 0),
        };
        let was_inspected = result.starts_with("Pass") || result == "Fail";
        let mut notes: Vec<_> =
            MINOR.into_iter().filter(|_| was_inspected && random.bool()).collect();
        if random.u32(..100) < grave {
            notes.push(SERIOUS[random.usize(..SERIOUS.len())]);
        }
        text += &format!(
            "{id},\"DINER {id}, INC.\",DINER {id},{id},Restaurant,Risk 1 (High),{id} W SAMPLE ST ,\
             CHICAGO,IL,60601,01/15/2024,Canvass,{result},\"{}\",41.88,-87.63,\"(41.88, -87.63)\"\n",
            notes.join(" | ")
        );
    }
    text
}

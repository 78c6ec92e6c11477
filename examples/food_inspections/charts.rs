//! The report's two charts, as SVG.

use svg::Document;
use svg::node::element::{Rectangle, Text};

const WIDTH: i64 = 640;
const BLUE: &str = "#1f5fa8";
const ORANGE: &str = "#c2570c";
/// Results beyond the commonest few share one bar.
const MAX_BARS: usize = 12;
const MAX_NAME_LENGTH: usize = 22;

fn page(title: &str, height: i64) -> Document {
    Document::new()
        .set("viewBox", (0, 0, WIDTH, height))
        .set("width", WIDTH)
        .set("height", height)
        .set("font-family", "sans-serif")
        .set("font-size", 14)
        .add(block((0, 0), (WIDTH, height), "white"))
        .add(text(title, (WIDTH / 2, 32), "middle").set("font-size", 18).set("font-weight", "bold"))
}

fn block((x, y): (i64, i64), (width, height): (i64, i64), colour: &str) -> Rectangle {
    let corner = Rectangle::new().set("x", x).set("y", y);
    corner.set("width", width).set("height", height).set("fill", colour)
}

fn text(words: &str, (x, y): (i64, i64), anchor: &str) -> Text {
    // XML has no way to write a control character.
    let words = words.replace(char::is_control, " ");
    Text::new(words).set("x", x).set("y", y).set("text-anchor", anchor)
}

fn percent(part: i64, whole: i64) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}

/// A bar for each result. `counts` has the commonest first.
pub(crate) fn results(counts: &[(String, i64)]) -> String {
    let (common, rare) = counts.split_at(counts.len().min(MAX_BARS));
    let others = ("all others".to_owned(), rare.iter().map(|(_, count)| count).sum());
    let bars: Vec<_> = common.iter().chain((!rare.is_empty()).then_some(&others)).collect();
    let total = bars.iter().map(|(_, count)| count).sum();
    let most = bars.iter().map(|(_, count)| *count).max().unwrap_or(1);

    let mut chart =
        page(&format!("The results of {total} inspections"), 72 + 34 * bars.len() as i64);
    for (y, (name, count)) in (56..).step_by(34).zip(bars) {
        let name = match name.char_indices().nth(MAX_NAME_LENGTH) {
            Some((end, _)) => format!("{}…", &name[..end]),
            None if name.is_empty() => "no result".to_owned(),
            None => name.clone(),
        };
        let length = (310 * count / most).max(1);
        let amount = format!("{count} ({})", percent(*count, total));
        chart = chart
            .add(text(&name, (190, y + 18), "end"))
            .add(block((200, y), (length, 26), BLUE))
            .add(text(&amount, (208 + length, y + 18), "start"));
    }
    chart.to_string()
}

/// A cell for each true result and prediction. The larger its share of its row, the darker it is.
pub(crate) fn confusion(counts: [[i64; 2]; 2]) -> String {
    let (right, total) = (counts[0][0] + counts[1][1], counts.iter().flatten().sum());
    let title = format!("{right} of {total} predictions are right ({})", percent(right, total));
    let mut chart = page(&title, 350);
    for (row, (name, plural)) in [("fail", "failures"), ("pass", "passes")].into_iter().enumerate()
    {
        let (y, whole) = (90 + 120 * row as i64, counts[row].iter().sum::<i64>());
        chart = chart
            .add(text(&format!("Predicted to {name}"), (258 + 220 * row as i64, 78), "middle"))
            .add(text(&format!("Actual {plural}"), (138, y + 63), "end"));
        for (column, count) in counts[row].into_iter().enumerate() {
            let (x, share) = (150 + 220 * column as i64, count as f64 / whole.max(1) as f64);
            let cell = block((x, y), (216, 116), if row == column { BLUE } else { ORANGE });
            let note = format!("{} of {plural}", percent(count, whole));
            chart = chart
                .add(cell.set("fill-opacity", format!("{:.2}", 0.08 + 0.47 * share)))
                .add(text(&count.to_string(), (x + 108, y + 56), "middle").set("font-size", 28))
                .add(text(&note, (x + 108, y + 82), "middle"));
        }
    }
    chart.to_string()
}

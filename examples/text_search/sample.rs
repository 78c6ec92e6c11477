//! Made-up plays, in the layout of the published files.

use std::path::PathBuf;

use anyhow::Result;

use crate::common::{self, Output};

/// Each title, and the words that its lines are drawn from besides the common ones.
const PLAYS: [(&str, &str); 4] = [
    ("A Night&#8217;s Wandering", "lovers woods moon fairy dream"),
    ("The Apothecary", "lovers poison tomb feud dagger"),
    ("The Heath", "witches dagger blood crown hands"),
    ("Wind &amp; Water", "ship storm island spirit crown"),
];
const COMMON: &str = "the and in on of my thy to is not";

/// Writes a file for each play, and returns their folder.
pub(crate) fn write(output: &Output) -> Result<PathBuf> {
    common::print_sample_notice();
    let mut random = fastrand::Rng::with_seed(1);
    for (number, (title, own)) in PLAYS.into_iter().enumerate() {
        let words: Vec<_> = own.split(' ').chain(COMMON.split(' ')).collect();
        let mut xml = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<play>\n  <titleStmt>\n    \
             <title type=\"common\">{title}</title>\n  </titleStmt>\n"
        );
        for _ in 0..40 {
            let line: Vec<_> = (0..9).map(|_| words[random.usize(..words.len())]).collect();
            xml += &format!("  <sp><speaker>CHORUS.</speaker><l>{}</l></sp>\n", line.join(" "));
        }
        output.write_file(&format!("sample/play_{number}.xml"), xml + "</play>\n")?;
    }
    Ok(output.path("sample"))
}

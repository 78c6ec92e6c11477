//! Made-up inspections in the layout of the published file.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::output::Output;

const HEADER: &str = "CAMIS,DBA,BORO,BUILDING,STREET,ZIPCODE,PHONE,CUISINE DESCRIPTION,\
    INSPECTION DATE,ACTION,VIOLATION CODE,VIOLATION DESCRIPTION,CRITICAL FLAG,SCORE,GRADE,\
    GRADE DATE,RECORD DATE,INSPECTION TYPE";
const TYPES: [&str; 2] =
    ["Cycle Inspection / Initial Inspection", "Cycle Inspection / Re-inspection"];
const VIOLATIONS: [(&str, &str); 6] = [
    ("02G", "Critical"),
    ("04L", "Critical"),
    ("06D", "Critical"),
    ("08A", "Not Critical"),
    ("10B", "Not Critical"),
    ("10F", "Not Critical"),
];

pub(crate) fn write(output: &Output) -> Result<PathBuf> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut csv = format!("{HEADER}\n");
    for id in 0..600 {
        let score = random.u32(2..14) + random.u32(0..3) * random.u32(0..18);
        let grade = match (id % 10, score) {
            (0, _) => "",
            (1, _) => "Z",
            (_, ..=13) => "A",
            (_, ..=27) => "B",
            _ => "C",
        };
        let kind = TYPES[random.usize(..TYPES.len())];
        let date = format!("{:02}/{:02}/2024", random.u32(1..=12), random.u32(1..=28));
        for _ in 0..random.u32(1..=4) {
            let (code, flag) = VIOLATIONS[random.usize(..VIOLATIONS.len())];
            let place = format!("{id},\"CAFE \"\"{id}\"\"\",Queens,1,MAIN ST,11101,,\"Tea, Cake\"");
            let finding = format!("Violations were cited.,{code},Made up.,{flag},{score},{grade}");
            writeln!(csv, "{place},{date},{finding},{date},01/01/2025,{kind}")?;
        }
    }
    let path = output.0.join("sample.csv");
    let written = fs::create_dir_all(&output.0).and_then(|()| fs::write(&path, csv));
    written.with_context(|| format!("can't write {}", path.display()))?;
    println!("No --input was given, so this run uses a generated sample.");
    Ok(path)
}

//! Embeds `scala/` and its hash. The sources are compiled later, by the Spark that will run them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=scala");
    let mut files = Vec::new();
    find_sources(Path::new("scala"), &mut files)?;
    files.sort();

    let mut code = String::from("const SOURCES: &[(&str, &str)] = &[\n");
    let mut content = String::new();
    for file in &files {
        let source = (file.to_string_lossy().replace('\\', "/"), fs::read_to_string(file)?);
        writeln!(code, "{source:?},")?;
        content.extend([source.0, source.1]);
    }
    code.push_str("];\n");
    println!("cargo::rustc-env=RUNNER_SOURCE_HASH={:016x}", fnv1a(content.as_bytes()));
    fs::write(Path::new(&env::var("OUT_DIR")?).join("scala.rs"), code)?;
    Ok(())
}

/// The standard library's hash may differ between compilers, and an app must match a runner jar
/// that a command from another compiler wrote.
fn fnv1a(bytes: &[u8]) -> u64 {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}

fn find_sources(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            find_sources(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "scala") {
            found.push(path);
        }
    }
    Ok(())
}

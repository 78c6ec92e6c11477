//! Embeds `scala/` and its hash. The sources are compiled later, by the Spark that will run them.

use std::fmt::Write;
use std::hash::Hasher;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut files = Vec::new();
    // Cargo watches all that is below a folder, and editors write their own files into `scala/`.
    for entry in fs::read_dir("scala")? {
        let entry = entry?;
        if entry.path().is_dir() && is_source_folder(&entry.file_name().to_string_lossy()) {
            println!("cargo::rerun-if-changed={}", entry.path().display());
            find_sources(&entry.path(), &mut files)?;
        }
    }
    files.sort();

    let mut code = String::from("const SOURCES: &[(&str, &str)] = &[\n");
    // An app must match a runner jar that a command from another compiler wrote, so the standard hasher
    // won't do. The hash only tells versions apart, which needs no cryptographic one.
    let mut hash = fnv::FnvHasher::default();
    for file in &files {
        let source = (file.to_string_lossy().replace('\\', "/"), fs::read_to_string(file)?);
        writeln!(code, "{source:?},")?;
        hash.write(source.0.as_bytes());
        hash.write(source.1.as_bytes());
    }
    code.push_str("];\n");
    println!("cargo::rustc-env=RUNNER_SOURCE_HASH={:016x}", hash.finish());
    fs::write(Path::new(&env::var("OUT_DIR")?).join("scala.rs"), code)?;
    Ok(())
}

/// Leaves out the unit tests, and the folders that build tools and editors create.
fn is_source_folder(name: &str) -> bool {
    !name.starts_with('.') && !["tests", "target"].contains(&name)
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

//! Embeds `scala/` and its hash. The sources are compiled later, by the Spark that will run them.

use std::fmt::Write;
use std::hash::Hasher;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=scala");
    let mut files = Vec::new();
    find_sources(Path::new("scala"), &mut files)?;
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

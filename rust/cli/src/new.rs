//! The subcommand `firesteel new`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};

const TEMPLATES: [(&str, &str); 3] = [
    ("Cargo.toml", include_str!("../templates/Cargo.toml.in")),
    (".gitignore", include_str!("../templates/gitignore.in")),
    ("src/main.rs", include_str!("../templates/main.rs.in")),
];

/// Names that cargo refuses for a binary, or that would hide a dependency.
const RESERVED_NAMES: [&str; 8] =
    ["anyhow", "build", "deps", "examples", "firesteel", "incremental", "serde", "test"];

/// Make a project with a UDF and a test
#[derive(clap::Args)]
#[command(
    after_help = "It takes firesteel from where this command came from, unless told otherwise."
)]
pub(crate) struct New {
    /// The project's folder, whose last part is its name
    name: PathBuf,
    /// Depend on the firesteel checkout in this folder
    #[arg(long, value_name = "FOLDER", conflicts_with = "git")]
    path: Option<PathBuf>,
    /// Depend on firesteel in this git repository
    #[arg(long, value_name = "URL")]
    git: Option<String>,
}

impl New {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let name = self.name.file_name().unwrap_or_default().to_string_lossy();
        let is_valid = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
        ensure!(
            is_valid,
            "`{name}` can't name a project; start with a letter, then use letters, digits, - or _"
        );
        ensure!(
            !RESERVED_NAMES.contains(&&*name),
            "`{name}` can't name a project, since cargo needs it; choose another"
        );
        let folder = self.name.display();
        let is_empty_or_absent =
            fs::read_dir(&self.name).map_or(!self.name.exists(), |mut f| f.next().is_none());
        ensure!(is_empty_or_absent, "{folder} exists already; choose another name");

        let source = match (&self.path, &self.git) {
            (Some(path), _) => path_dependency(path)?,
            (_, Some(url)) => format!("git = {}", quoted(url)),
            _ => own_dependency()?,
        };
        for (file, template) in TEMPLATES {
            let (path, text) = (self.name.join(file), template.replace("{name}", &name));
            fs::create_dir_all(path.parent().unwrap_or(&self.name))
                .and_then(|()| fs::write(&path, text.replace("{source}", &source)))
                .with_context(|| format!("could not write {}", path.display()))?;
        }
        eprintln!("made {folder}; in it, try `cargo run` and `cargo test`");
        Ok(())
    }
}

/// Quotes `text` for Cargo.toml. A JSON string is also a valid TOML string.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn path_dependency(checkout: &Path) -> anyhow::Result<String> {
    let manifest = fs::read_to_string(checkout.join("Cargo.toml")).unwrap_or_default();
    if !manifest.contains("\nname = \"firesteel\"") {
        bail!(
            "{} is no checkout of firesteel; name one with --path, or use --git",
            checkout.display()
        );
    }
    Ok(format!("path = {}", quoted(&checkout.canonicalize()?.to_string_lossy())))
}

/// The dependency on the firesteel that this command was built from. For an install from git,
/// `.crates.toml` beside the `bin` folder has `"firesteel-cli VERSION (git+URL?QUERY#COMMIT)"`.
fn own_dependency() -> anyhow::Result<String> {
    let from_git = || {
        let record = std::env::current_exe().ok()?.parent()?.with_file_name(".crates.toml");
        let record = fs::read_to_string(record).ok()?;
        let line = record.lines().find(|line| line.starts_with("\"firesteel-cli "))?;
        let (url, commit) = line.split_once("(git+")?.1.split_once(")\"")?.0.rsplit_once('#')?;
        Some(format!("git = {}, rev = {}", quoted(url.split('?').next()?), quoted(commit)))
    };
    from_git()
        .map_or_else(|| path_dependency(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")), Ok)
}

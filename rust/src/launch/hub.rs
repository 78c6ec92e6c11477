//! Fetches a model's files from the Hugging Face hub, once.
//!
//! The hub's Python client does the fetching, so the user's token, mirror, proxy and cache apply.
//!
//! The `hf-hub` crate can't replace it yet. Its 1.0 needs Rust 1.95, adds about 150 crates and a C build,
//! and ignores `HF_HUB_OFFLINE`, `HF_HUB_DISABLE_XET` and the timeouts. Its 0.5 ignores `HF_TOKEN` and
//! the system's certificates.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::notice::notice;
use super::pip::Package;
use super::{cache, tool};
use crate::settings::OFFLINE;
use crate::{Error, Result};

const CLIENT_REQUIREMENT: &str = "huggingface_hub>=0.30,<3";

/// `SCRIPT` prints this before the path of the folder that it filled. That folder's name is the commit.
const SNAPSHOT_PREFIX: &str = "snapshot=";

const SCRIPT: &str = r#"
import glob, sys
client, mark, name, revision, *files = sys.argv[1:]
sys.path.insert(0, client)
from huggingface_hub import snapshot_download
try:
    folder = snapshot_download(name, revision=revision, allow_patterns=list(map(glob.escape, files)))
except Exception as error:
    sys.exit(str(error))
print("\n" + mark + folder)
"#;

/// One revision of one model.
pub(crate) struct Repository<'a> {
    name: &'a str,
    revision: &'a str,
}

/// A folder that is being filled from a repository.
pub(crate) struct Download<'a> {
    name: &'a str,
    /// After the first download this is a commit, so that later files match even if a branch moves.
    revision: String,
    python: PathBuf,
    client: PathBuf,
    pub(crate) folder: &'a Path,
}

impl<'a> Repository<'a> {
    /// Gives nothing if `name` can't be a model's: it is one or two plain words, as in `owner/model`.
    pub(crate) fn new(name: &'a str, revision: &'a str) -> Result<Option<Self>> {
        if name.split('/').count() > 2 || !name.split('/').all(is_safe_name) {
            return Ok(None);
        }
        if !revision.split('/').all(is_safe_name) {
            return Err(Error::invalid(format!("`{revision}` is no branch, tag or commit")));
        }
        Ok(Some(Self { name, revision }))
    }

    /// The cached folder of the model's `variant`. If there is none yet, `fill` makes it.
    pub(crate) fn cached(
        &self,
        variant: &str,
        fill: impl FnOnce(&mut Download<'_>) -> Result<()>,
    ) -> Result<PathBuf> {
        let Self { name, revision } = *self;
        let entry = format!("model-{name}@{revision}@{variant}").replace('/', "--");
        cache::entry(&entry, Path::is_dir, |folder| {
            let cache = folder.parent().unwrap_or(folder).display();
            if OFFLINE.is_on()? {
                return Err(Error::setup(format!(
                    "`{name}` is no folder and is not in {cache}, and FIRESTEEL_OFFLINE forbids \
                     fetching it; unset that for one run, or name a folder that holds the model"
                )));
            }
            let (python, client) = install_client()?;
            notice(format_args!("fetching the model {name} into {cache}; this happens once"));
            fill(&mut Download { name, revision: revision.to_owned(), python, client, folder })
        })
    }
}

impl Download<'_> {
    /// Fetches those of `files` that the model has.
    pub(crate) fn get(&mut self, files: &[impl AsRef<str>]) -> Result<()> {
        let Self { name, revision, folder, .. } = self;
        let files = || files.iter().map(AsRef::as_ref);
        let mut python = Command::new(&self.python);
        python.args(["-I", "-c", SCRIPT]).arg(&self.client).args([SNAPSHOT_PREFIX, name, revision]);
        python.args(files());
        let (_, output) =
            tool::run_showing_progress(python).map_err(|e| Error::io("run Python", e))?;
        let Some(snapshot) = output.lines().find_map(|line| line.strip_prefix(SNAPSHOT_PREFIX))
        else {
            return Err(Error::setup(format!(
                "`{name}` is no folder, and the hub did not give such a model at `{revision}`:{}\n  \
                 check the name and the network, and set HF_TOKEN for a private or gated model",
                tool::last_lines(&output)
            )));
        };
        let snapshot = Path::new(snapshot);
        *revision = snapshot.file_name().unwrap_or_default().to_string_lossy().into_owned();
        for file in files().filter(|file| snapshot.join(file).is_file()) {
            let target = folder.join(file);
            link_or_copy(&snapshot.join(file), &target)
                .map_err(|error| Error::io(format!("write {}", target.display()), error))?;
        }
        Ok(())
    }
}

fn link_or_copy(source: &Path, target: &Path) -> io::Result<()> {
    // A copy onto an earlier link would empty the file that both name.
    if target.exists() {
        return Ok(());
    }
    fs::create_dir_all(target.parent().unwrap_or(target))?;
    fs::hard_link(fs::canonicalize(source)?, target).or_else(|_| fs::copy(source, target).map(drop))
}

/// A Python, and a folder with the client in it. The client has compiled parts, so the cache has one for
/// each version of Python, named by its tag, such as `cpython-312`.
fn install_client() -> Result<(PathBuf, PathBuf)> {
    let with_tag = |name| {
        let python = which::which(name).ok()?;
        let print_tag = ["-I", "-c", "import sys; print(sys.implementation.cache_tag)"];
        let tag =
            String::from_utf8(Command::new(&python).args(print_tag).output().ok()?.stdout).ok()?;
        is_safe_name(tag.trim()).then(|| (python, tag.trim().to_owned()))
    };
    let (python, tag) = ["python3", "python"].into_iter().find_map(with_tag).ok_or_else(|| {
        Error::setup(
            "no `python3` or `python` found, which is needed once to fetch a model by its name; \
             install Python 3 with pip, or name a folder that holds the model",
        )
    })?;
    let package = Package {
        title: "the Hugging Face client",
        arguments: &[CLIENT_REQUIREMENT],
        override_with: "`from_pretrained`",
    };
    let is_valid = |folder: &Path| folder.join("huggingface_hub").is_dir();
    let install = |folder: &Path| package.install_with_flags(&[], folder);
    Ok((python, cache::entry(&format!("huggingface-hub-{tag}"), is_valid, install)?))
}

/// Whether `word` is safe to use as a file's name.
fn is_safe_name(word: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    !word.is_empty() && !word.starts_with('.') && word.chars().all(is_allowed)
}

//! Fetches a package with the user's own pip, so that their mirror and proxy apply.

use std::io::{IsTerminal, Write};
use std::path::Path;
use std::process::Command;

use super::{notice, process};
use crate::{Error, Result};

const CANDIDATES: [&[&str]; 4] =
    [&["python3", "-m", "pip"], &["python", "-m", "pip"], &["pip3"], &["pip"]];

pub(super) struct Package<'a> {
    /// What a user calls it.
    pub(super) title: &'a str,
    /// The requirement, and any flags for pip.
    pub(super) arguments: &'a [&'a str],
    /// The variable by which a user supplies their own copy.
    pub(super) variable: &'a str,
}

impl Package<'_> {
    /// Unpacks the package, without its dependencies, into `folder`.
    pub(super) fn install(&self, folder: &Path) -> Result<()> {
        self.install_with(&["--no-deps"], folder)
    }

    pub(super) fn install_with(&self, flags: &[&str], folder: &Path) -> Result<()> {
        let Self { title, arguments, variable: own_copy } = self;
        let cache = folder.parent().unwrap_or(folder).display();
        if super::is_offline() {
            return Err(Error::setup(format!(
                "{title} is not in {cache}, and FIRESTEEL_OFFLINE forbids fetching it; unset that \
                 for one run, or point {own_copy} at a copy"
            )));
        }
        let mut pip = find().ok_or_else(|| {
            let tried = CANDIDATES.map(|words| format!("`{}`", words.join(" "))).join(", ");
            Error::setup(format!(
                "no pip found, which is needed once to fetch {title}\n  tried {tried}\n  install \
                 Python 3 with pip, or point {own_copy} at a copy"
            ))
        })?;

        notice(format_args!("fetching {title} with pip into {cache}; this happens once"));
        pip.args(["install", "--no-compile", "--no-input", "--target"]).arg(folder).args(flags);
        // Where the user has pip install is about packages that Python imports. The flags override
        // pip's files, and the variables would also reach the pip that fetches build tools.
        pip.args(*arguments).args(["--prefix=", "--root=/"]);
        pip.env_remove("PIP_PREFIX").env_remove("PIP_ROOT").env_remove("PIP_TARGET");
        pip.env("PIP_USER", "0").env("PIP_REQUIRE_VIRTUALENV", "0");
        pip.env("PIP_ROOT_USER_ACTION", "ignore").env("PIP_DISABLE_PIP_VERSION_CHECK", "1");
        // pip unpacks all of Spark first. The usual folder may be small, and would keep what a
        // killed pip leaves.
        let scratch = tempfile::tempdir_in(folder).map_err(|e| Error::io("make a folder", e))?;
        pip.env("TMPDIR", scratch.path());
        let mut terminal = Some(std::io::stderr()).filter(IsTerminal::is_terminal);
        if terminal.is_some() {
            // Makes pip draw its progress bar, though it writes to a pipe.
            pip.env("FORCE_COLOR", "1");
        }
        let show = |piece: &[u8]| _ = terminal.as_mut().map(|terminal| terminal.write_all(piece));
        let (status, output) = process::run(pip, show).map_err(|e| Error::io("run pip", e))?;
        if !status.success() {
            return Err(Error::setup(format!(
                "pip could not fetch {title}:{}\n  check the network and pip's settings, or point \
                 {own_copy} at a copy",
                process::tail(&output)
            )));
        }
        Ok(())
    }
}

fn find() -> Option<Command> {
    let command = |words: &[&str]| {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]);
        command
    };
    let works = |words: &&[&str]| {
        command(words).arg("--version").output().is_ok_and(|output| output.status.success())
    };
    CANDIDATES.into_iter().find(works).map(command)
}

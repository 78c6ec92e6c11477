//! Fetches a package with the user's own pip, so that their mirror and proxy apply.

use std::io::IsTerminal;
use std::path::Path;
use std::process::Command;

use super::notice::notice;
use super::tool;
use crate::settings::OFFLINE;
use crate::{Error, Result};

/// The commands that may run pip, in order of preference.
const CANDIDATES: [&[&str]; 4] =
    [&["python3", "-m", "pip"], &["python", "-m", "pip"], &["pip3"], &["pip"]];

/// A package on PyPI.
pub(super) struct Package<'a> {
    /// Its name in messages.
    pub(super) title: &'a str,
    /// The requirement, and any flags for pip.
    pub(super) arguments: &'a [&'a str],
    /// What a user can point at their own copy, such as an environment variable.
    pub(super) override_with: &'a str,
}

impl Package<'_> {
    /// Unpacks the package, without its dependencies, into `folder`.
    pub(super) fn install(&self, folder: &Path) -> Result<()> {
        self.install_with_flags(&["--no-deps"], folder)
    }

    pub(super) fn install_with_flags(&self, flags: &[&str], folder: &Path) -> Result<()> {
        let Self { title, arguments, override_with } = self;
        let cache = folder.parent().unwrap_or(folder).display();
        if OFFLINE.is_on()? {
            return Err(Error::setup(format!(
                "{title} is not in {cache}, and FIRESTEEL_OFFLINE forbids fetching it; unset that \
                 for one run, or point {override_with} at a copy"
            )));
        }
        let mut pip = find_pip().ok_or_else(|| {
            let tried = CANDIDATES.map(|words| format!("`{}`", words.join(" "))).join(", ");
            Error::setup(format!(
                "no pip found, which is needed once to fetch {title}\n  tried {tried}\n  install \
                 Python 3 with pip, or point {override_with} at a copy"
            ))
        })?;

        notice(format_args!("fetching {title} with pip into {cache}; this happens once"));
        pip.args(["install", "--no-compile", "--no-input", "--target"]).arg(folder).args(flags);
        // The user's settings for where pip installs would conflict with `--target`. The flags override
        // pip's configuration files. The variables also reach the nested pip that fetches build tools.
        pip.args(*arguments).args(["--prefix=", "--root=/"]);
        pip.env_remove("PIP_PREFIX").env_remove("PIP_ROOT").env_remove("PIP_TARGET");
        pip.env("PIP_USER", "0").env("PIP_REQUIRE_VIRTUALENV", "0");
        pip.env("PIP_ROOT_USER_ACTION", "ignore").env("PIP_DISABLE_PIP_VERSION_CHECK", "1");
        // pip unpacks all of Spark into its temporary folder. The default one may be too small, and
        // nothing would clean it up after a pip that was killed.
        let scratch = tempfile::tempdir_in(folder).map_err(|e| Error::io("make a folder", e))?;
        pip.env("TMPDIR", scratch.path());
        if std::io::stderr().is_terminal() {
            // Makes pip draw its progress bar, though it writes to a pipe.
            pip.env("FORCE_COLOR", "1");
        }
        let (status, output) =
            tool::run_showing_progress(pip).map_err(|e| Error::io("run pip", e))?;
        if !status.success() {
            return Err(Error::setup(format!(
                "pip could not fetch {title}:{}\n  check the network and pip's settings, or point \
                 {override_with} at a copy",
                tool::last_lines(&output)
            )));
        }
        Ok(())
    }
}

fn find_pip() -> Option<Command> {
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

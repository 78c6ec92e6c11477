//! The subcommand `firesteel completions`.

use std::io::Write;

/// Print a shell's completions, as for `source <(firesteel completions bash)`
#[derive(clap::Args)]
pub(crate) struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub(crate) fn run(self, mut definition: clap::Command) -> anyhow::Result<()> {
        // The generator would panic on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "firesteel", &mut script);
        Ok(std::io::stdout().write_all(&script)?)
    }
}

//! Builds the app in the working directory, for the subcommands that need its binary.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, bail, ensure};
use cargo_metadata::Message;

#[derive(clap::Args)]
#[command(next_help_heading = "Build")]
pub(crate) struct Build {
    /// The binary to build, if the package has several
    #[arg(long, value_name = "NAME", conflicts_with = "example")]
    bin: Option<String>,
    /// Build this example instead
    #[arg(long, value_name = "NAME")]
    example: Option<String>,
    /// The workspace's package to build
    #[arg(long, short, value_name = "NAME")]
    package: Option<String>,
    /// Cargo's features, with commas between
    #[arg(long, value_name = "NAMES")]
    features: Option<String>,
    /// Cargo's profile
    #[arg(long, value_name = "NAME", default_value = "release")]
    profile: String,
    /// Build for another platform, such as x86_64-unknown-linux-gnu
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// Use a binary that is built already, as by cross or cargo-zigbuild
    #[arg(long, value_name = "FILE", conflicts_with_all = ["bin", "example", "package", "features"])]
    binary: Option<PathBuf>,
}

impl Build {
    pub(crate) fn binary(&self) -> anyhow::Result<PathBuf> {
        if let Some(binary) = &self.binary {
            ensure!(binary.is_file(), "there is no binary at {}", binary.display());
            return Ok(std::path::absolute(binary)?);
        }
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo.args([
            "build",
            "--message-format=json-render-diagnostics",
            "--profile",
            &self.profile,
        ]);
        let Self { bin, example, package, features, target, .. } = self;
        let flags = ["--bin", "--example", "--package", "--features", "--target"];
        for (flag, value) in flags.into_iter().zip([bin, example, package, features, target]) {
            cargo.args(value.iter().flat_map(|value| [flag, value]));
        }
        let output = cargo.stderr(Stdio::inherit()).output();
        let output =
            output.context("could not run cargo; install Rust, or name a built --binary")?;
        ensure!(output.status.success(), "the app did not build");

        let executable = |message| match message {
            Message::CompilerArtifact(built) => Some((built.target.name, built.executable?)),
            _ => None,
        };
        let messages = Message::parse_stream(&output.stdout[..]).flatten();
        let (names, paths): (Vec<_>, Vec<_>) = messages.filter_map(executable).unzip();
        match &paths[..] {
            [only] => Ok(only.into()),
            [] => bail!("the package has no binary; add src/main.rs, or name an --example"),
            _ => bail!("choose one binary with --bin: {}", names.join(", ")),
        }
    }
}

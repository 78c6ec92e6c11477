//! The `firesteel` command. Each subcommand has a file, whose struct holds its options and its help.

mod build;
mod completions;
mod debug;
mod doctor;
mod history;
mod jar;
mod new;
mod package;
mod process;
mod run;
mod setup;
mod spark_choice;
mod spark_options;
mod submit;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use firesteel::__private::{full_message, settings};

/// Makes, runs and deploys Spark applications written in Rust
#[derive(Parser)]
#[command(name = "firesteel", version)]
enum Subcommand {
    New(new::New),
    Setup(setup::Setup),
    Doctor(doctor::Doctor),
    Run(run::Run),
    Submit(submit::Submit),
    Debug(debug::Debug),
    Package(package::Package),
    Jar(jar::Jar),
    History(history::History),
    Completions(completions::Completions),
}

fn main() -> ExitCode {
    // What follows `--` is the app's. clap can't tell it from the options for spark-submit.
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let has_app = arguments.get(1).is_some_and(|command| command == "submit");
    let end = arguments.iter().position(|argument| has_app && argument == "--");
    let app_arguments: Vec<_> =
        end.map_or_else(Vec::new, |end| arguments.drain(end..).skip(1).collect());

    let subcommand = Subcommand::parse_from(arguments);
    let outcome =
        settings::check_environment().map_err(Into::into).and_then(|()| match subcommand {
            Subcommand::New(command) => command.run(),
            Subcommand::Setup(command) => command.run(),
            Subcommand::Doctor(command) => command.run(),
            Subcommand::Run(command) => command.run(),
            Subcommand::Submit(command) => command.run(&app_arguments),
            Subcommand::Debug(command) => command.run(),
            Subcommand::Package(command) => command.run(),
            Subcommand::Jar(command) => command.run(),
            Subcommand::History(command) => command.run(),
            Subcommand::Completions(command) => command.run(Subcommand::command()),
        });
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {}", full_message(&*error));
            ExitCode::FAILURE
        }
    }
}

// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::setting::{Setting, one_of};
use crate::Result;

/// The Spark to fetch: a line such as `3.5`, or a release such as `3.5.6`.
pub const SPARK_VERSION: Setting<String, &str> = Setting {
    name: "FIRESTEEL_SPARK_VERSION",
    default: "4.2",
    takes: "any text",
    parse: |text| text.parse().ok(),
};

/// `1` refuses to fetch anything.
pub const OFFLINE: Setting<bool, bool> = Setting {
    name: "FIRESTEEL_OFFLINE",
    default: false,
    takes: "1 or 0",
    parse: |text| one_of(text, &[("1", true), ("0", false), ("true", true), ("false", false)]),
};

/// The folder for Spark, ONNX Runtime, text models, runner jars and class archives. If you delete
/// it, they are all made again, but the logs of past runs are lost.
pub const CACHE_DIR: Setting<String, ()> = Setting {
    name: "FIRESTEEL_CACHE_DIR",
    default: (),
    takes: "any text",
    parse: |text| text.parse().ok(),
};

/// `0` starts Spark without a class archive, and makes none.
pub const CLASS_ARCHIVE: Setting<bool, bool> = Setting {
    name: "FIRESTEEL_CLASS_ARCHIVE",
    default: true,
    takes: "1 or 0",
    parse: |text| one_of(text, &[("1", true), ("0", false), ("true", true), ("false", false)]),
};

/// The debug backend's port. Unless this is set, an app attaches only to a backend that runs in the
/// app's folder. With `0`, an app never attaches, and a backend picks a free port.
pub const BACKEND_PORT: Setting<u16, u16> = Setting {
    name: "FIRESTEEL_BACKEND_PORT",
    default: 5567,
    takes: "a port from 0 to 65535",
    parse: |text| text.parse().ok(),
};

/// `1` starts the JVM inside the app. It needs the feature `embedded`.
pub const EMBEDDED: Setting<bool, bool> = Setting {
    name: "FIRESTEEL_EMBEDDED",
    default: false,
    takes: "1 or 0",
    parse: |text| one_of(text, &[("1", true), ("0", false), ("true", true), ("false", false)]),
};

/// A level such as `info` shows Spark's whole log at that level, and sets it for `tracing` in
/// workers.
pub const LOG: Setting<&str, ()> = Setting {
    name: "FIRESTEEL_LOG",
    default: (),
    takes: "one of off, fatal, error, warn, info, debug, trace, all",
    parse: |text| {
        one_of(
            text,
            &[
                ("off", "off"),
                ("fatal", "fatal"),
                ("error", "error"),
                ("warn", "warn"),
                ("info", "info"),
                ("debug", "debug"),
                ("trace", "trace"),
                ("all", "all"),
            ],
        )
    },
};

/// `0` hides the progress bar.
pub const PROGRESS: Setting<bool, bool> = Setting {
    name: "FIRESTEEL_PROGRESS",
    default: true,
    takes: "1 or 0",
    parse: |text| one_of(text, &[("1", true), ("0", false), ("true", true), ("false", false)]),
};

/// `1` records the run for `firesteel history`.
pub const HISTORY: Setting<bool, bool> = Setting {
    name: "FIRESTEEL_HISTORY",
    default: false,
    takes: "1 or 0",
    parse: |text| one_of(text, &[("1", true), ("0", false), ("true", true), ("false", false)]),
};

/// `1` makes each worker wait for a debugger.
pub const WORKER_DEBUG: Setting<bool, bool> = Setting {
    name: "FIRESTEEL_WORKER_DEBUG",
    default: false,
    takes: "1 or 0",
    parse: |text| one_of(text, &[("1", true), ("0", false), ("true", true), ("false", false)]),
};

/// The folder of the Hive metastore and warehouse, which `enable_hive_support_with_folder` sets.
pub const HIVE_FOLDER: Setting<String, ()> = Setting {
    name: "spark.rust.hive.folder",
    default: (),
    takes: "any text",
    parse: |text| text.parse().ok(),
};

/// Whether the JVM starts inside the app, as the builder's `embedded()` asks. Only a builder can
/// set it.
pub const EMBED_JVM: Setting<bool, bool> = Setting {
    name: "spark.rust.embedded",
    default: false,
    takes: "true or false",
    parse: |text| one_of(text, &[("true", true), ("false", false)]),
};

/// The backend's secret, for the app that the runner starts. The app removes it before `main`.
pub const BACKEND_SECRET: Setting<String, ()> = Setting {
    name: "FIRESTEEL_BACKEND_SECRET",
    default: (),
    takes: "any text",
    parse: |text| text.parse().ok(),
};

/// The folder where a package was unpacked, which `firesteel::packaged` reads.
pub const PACKAGE_DIR: Setting<String, ()> = Setting {
    name: "FIRESTEEL_PACKAGE_DIR",
    default: (),
    takes: "any text",
    parse: |text| text.parse().ok(),
};

/// If it is set, the app's binary runs as a worker.
pub const RUN_AS_WORKER: Setting<String, ()> = Setting {
    name: "FIRESTEEL_RUN_AS_WORKER",
    default: (),
    takes: "any text",
    parse: |text| text.parse().ok(),
};

/// Refuses a wrong value in any of these environment variables.
pub fn check_environment() -> Result<()> {
    OFFLINE.read_variable()?;
    CLASS_ARCHIVE.read_variable()?;
    BACKEND_PORT.read_variable()?;
    EMBEDDED.read_variable()?;
    LOG.read_variable()?;
    PROGRESS.read_variable()?;
    HISTORY.read_variable()?;
    WORKER_DEBUG.read_variable()?;
    Ok(())
}

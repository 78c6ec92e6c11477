//! The subcommand `firesteel package`.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, bail, ensure};
use firesteel::__private::{
    ONNX_REQUIREMENT, RUNNER_CLASS, file_mode, onnx_runtime, permissions_from_mode,
};
use shlex::try_quote;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::build::Build;
use crate::spark_choice::SparkChoice;

/// `Application.scala` reads it, and `docs/deployment.md` describes it.
const MANIFEST: &str = "firesteel.properties";
const LIBRARY: &str = "lib/libonnxruntime.so";

/// Write one zip with the app and its files, beside the runner jar
#[derive(clap::Args)]
pub(crate) struct Package {
    /// A file or folder to put in, by its relative path; the app finds it with `firesteel::packaged`
    #[arg(long, value_name = "PATH")]
    include: Vec<PathBuf>,
    /// Where to write the zip and the jar
    #[arg(long, value_name = "FOLDER", default_value = "dist")]
    output: PathBuf,
    /// The cluster's ONNX Runtime library [default: this machine's, if the app scores models]
    #[arg(long, value_name = "FILE")]
    onnx_runtime: Option<PathBuf>,
    #[command(flatten)]
    spark: SparkChoice,
    #[command(flatten)]
    build: Build,
}

impl Package {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let mut files = BTreeMap::new();
        for path in &self.include {
            collect_files(path, &self.output, &mut files)
                .with_context(|| format!("could not include {}", path.display()))?;
        }
        let binary = self.build.binary()?;
        let name = binary.file_name().unwrap_or_default().to_string_lossy();
        let program = format!("bin/{name}");
        let library = self.onnx_runtime_for(&binary)?;

        let mut manifest = String::from("format=1\n");
        manifest.extend(library.as_ref().map(|_| format!("onnxruntime={LIBRARY}\n")));
        if let Some(taken) =
            [MANIFEST, LIBRARY, &program].into_iter().find(|n| files.contains_key(*n))
        {
            bail!("the package needs the name {taken} itself; rename the included file");
        }
        files.insert(program.clone(), binary.clone());
        files.extend(library.map(|library| (LIBRARY.to_owned(), library)));

        let (zip, jar) =
            (self.output.join(format!("{name}.zip")), self.output.join("firesteel.jar"));
        crate::jar::write(&self.spark.find()?, &jar)?;
        write_zip(&zip, &manifest, &files)
            .with_context(|| format!("could not write {}", zip.display()))?;

        let (zip, jar) = (zip.to_string_lossy(), jar.to_string_lossy());
        let (zip, jar, program) = (try_quote(&zip)?, try_quote(&jar)?, try_quote(&program)?);
        eprintln!(
            "wrote {zip} and {jar}; run them with this, and in cluster mode add --files {zip}"
        );
        Ok(writeln!(io::stdout(), "spark-submit --class {RUNNER_CLASS} {jar} {zip} {program}")?)
    }

    /// The ONNX Runtime to put in the zip, if the app needs one. The linker drops `ONNX_REQUIREMENT`
    /// from an app that scores no model, so a search for it in the binary tells which kind this is.
    fn onnx_runtime_for(&self, binary: &Path) -> anyhow::Result<Option<PathBuf>> {
        let code = fs::read(binary)?;
        if self.onnx_runtime.is_some()
            || memchr::memmem::find(&code, ONNX_REQUIREMENT.as_bytes()).is_none()
        {
            return Ok(self.onnx_runtime.clone());
        }
        let library = onnx_runtime()?;
        // An ELF file starts with its magic number, and names its processor at byte 18.
        let platform =
            |bytes: &[u8]| [bytes.get(..4), bytes.get(18..20)].map(|part| part.map(<[u8]>::to_vec));
        ensure!(
            platform(&code) == platform(&fs::read(&library)?),
            "the app scores models, and this machine's ONNX Runtime is not for the app's platform; name \
             the cluster's libonnxruntime.so with --onnx-runtime"
        );
        Ok(Some(library))
    }
}

/// Adds the files at or below `path` to `files`, by their names in the zip.
fn collect_files(
    path: &Path,
    output: &Path,
    files: &mut BTreeMap<String, PathBuf>,
) -> anyhow::Result<()> {
    if fs::metadata(path)?.is_dir() {
        // The output folder is skipped, or each package would hold the one before it.
        if output.canonicalize().ok() != Some(path.canonicalize()?) {
            for entry in fs::read_dir(path)? {
                collect_files(&entry?.path(), output, files)?;
            }
        }
        return Ok(());
    }
    let parts =
        path.components().filter(|part| *part != Component::CurDir).map(|part| match part {
            Component::Normal(name) => name.to_str().context("its name is not UTF-8"),
            _ => bail!(
                "a path keeps its name in the zip, so it must lie under the working directory"
            ),
        });
    files.insert(parts.collect::<anyhow::Result<Vec<_>>>()?.join("/"), path.to_owned());
    Ok(())
}

/// An existing zip is replaced only when the new one is complete.
fn write_zip(path: &Path, manifest: &str, files: &BTreeMap<String, PathBuf>) -> anyhow::Result<()> {
    // An included file may be a private key, so the zip is no more readable than any file in it.
    let modes = files.values().filter_map(|file| Some(file_mode(&file.metadata().ok()?)));
    let readable = permissions_from_mode(modes.fold(0o644, |all, mode| all & mode) | 0o600);
    let draft = tempfile::Builder::new()
        .permissions(readable)
        .tempfile_in(path.parent().unwrap_or(path))?;
    let mut zip = ZipWriter::new(draft);
    zip.start_file(MANIFEST, SimpleFileOptions::default())?;
    zip.write_all(manifest.as_bytes())?;
    for (name, source) in files {
        let mut file = File::open(source).with_context(|| source.display().to_string())?;
        let metadata = file.metadata()?;
        let options = SimpleFileOptions::default().unix_permissions(file_mode(&metadata));
        zip.start_file(
            name,
            options.compression_level(Some(1)).large_file(metadata.len() >= 1 << 31),
        )?;
        io::copy(&mut file, &mut zip)?;
    }
    zip.finish()?.persist(path)?;
    Ok(())
}

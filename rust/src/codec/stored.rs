//! The format of an aggregate's or a stream's state in a shuffle or a checkpoint: a version byte,
//! followed by the encoded value.

use std::cell::Cell;
use std::io::{self, Write};

use anyhow::{Context, Result, bail};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::read::{Decoder, FieldProblem};
use super::renames;

const VERSION: u8 = 2;
/// A file sink skips the batch numbers that it has already seen, so its folder can't be reused with
/// a new checkpoint.
const START_OVER: &str = "start from a new checkpoint folder, and for files a new output folder";
const UNSERIALISABLE: &str = "its state does not serialise";

thread_local! {
    static STORAGE: Cell<Storage> = const { Cell::new(Storage::Query) };
}

/// Whether the value that this thread is serialising or deserialising is part of a checkpoint.
pub(crate) fn is_in_checkpoint() -> bool {
    STORAGE.get() == Storage::Checkpoint
}

/// Where states are kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Storage {
    /// In one batch query, so the type that wrote a state also reads it.
    Query,
    /// In a stream's checkpoint, which a later build of the app may read.
    Checkpoint,
}

impl Storage {
    pub(crate) fn encode(self, state: &impl Serialize, out: &mut Vec<u8>) -> Result<()> {
        out.push(VERSION);
        self.enter(|| super::encode_into(state, out)).context(UNSERIALISABLE)
    }

    pub(crate) fn to_vec(self, state: &impl Serialize) -> Result<Vec<u8>> {
        let mut stored = Vec::new();
        self.encode(state, &mut stored).map(|()| stored)
    }

    pub(crate) fn decode<T: Serialize + DeserializeOwned>(self, stored: &[u8]) -> Result<T> {
        let Some((&VERSION, bytes)) = stored.split_first() else {
            bail!(
                "a stored state is not in format {VERSION}: another function or a newer firesteel \
                 wrote it; go back to that, or {START_OVER}"
            );
        };
        self.enter(|| self.read(bytes)).or_else(|problem| {
            bail!("a stored state does not fit `{}`: {problem}", std::any::type_name::<T>())
        })
    }

    /// The error states the problem and its remedy.
    fn read<T: Serialize + DeserializeOwned>(self, bytes: &[u8]) -> Result<T, String> {
        let mut decoder = Decoder::new(bytes);
        match decoder.whole() {
            Ok(state) if self == Self::Query || !decoder.may_have_skipped() => Ok(state),
            Ok(state) => renames::find(bytes, &state).map_or(Ok(state), |it| Err(it.to_string())),
            Err(error) => Err(match renames::explain::<T>(bytes, &error) {
                Some(rename) => rename.to_string(),
                None if matches!(error.field_problem(), Some(FieldProblem::Missing(_))) => {
                    format!(
                        "{error}; give a renamed field `#[serde(alias = \"its old name\")]`, and \
                         a new one `#[serde(default)]`"
                    )
                }
                None => format!(
                    "{error}; go back to a type that fits, with `#[serde(alias = \"its old \
                     name\")]` on a renamed variant, or {START_OVER}"
                ),
            }),
        }
    }

    /// Runs `work` with this as the thread's current storage, which `is_in_checkpoint` reads.
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        struct Restore(Storage);
        impl Drop for Restore {
            fn drop(&mut self) {
                STORAGE.set(self.0);
            }
        }
        let _outer = Restore(STORAGE.replace(self));
        work()
    }
}

/// Estimates a value's size in memory, as its serialised size without field names.
pub(crate) fn compact_size(value: &impl Serialize) -> Result<usize> {
    struct Count(usize);
    impl Write for Count {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0 += bytes.len();
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut count = Count(0);
    rmp_serde::encode::write(&mut count, value).context(UNSERIALISABLE)?;
    Ok(count.0)
}

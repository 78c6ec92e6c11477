//! A state as it crosses a shuffle, and as a streaming checkpoint keeps it: a version byte, then
//! MessagePack with the names of a struct's fields.

use std::io::{self, Write};

use anyhow::{Context, Result, anyhow, bail};
use serde::Serialize;
use serde::de::DeserializeOwned;

const VERSION: u8 = 1;
const UNSERIALISABLE: &str = "its `State` does not serialise";

pub(super) fn encode(state: &impl Serialize, out: &mut Vec<u8>) -> Result<()> {
    out.push(VERSION);
    rmp_serde::encode::write_named(out, state).context(UNSERIALISABLE)
}

pub(super) fn decode<State: DeserializeOwned>(stored: &[u8]) -> Result<State> {
    let Some((&VERSION, state)) = stored.split_first() else {
        bail!(
            "a stored state is not in format {VERSION}: another function or a newer firesteel wrote \
             it; go back to that, or start from a new checkpoint folder"
        );
    };
    rmp_serde::from_slice(state).map_err(|error| {
        anyhow!(
            "a stored state does not fit `{}`: {error}; if that type has changed, give its new \
             fields `#[serde(default)]`, or start from a new checkpoint folder",
            std::any::type_name::<State>()
        )
    })
}

/// The serialised size without the names of fields, which take no memory.
pub(super) fn compact_size(value: &impl Serialize) -> Result<usize> {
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

#[cfg(test)]
mod tests {
    use serde::Deserialize;

    use super::*;

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Mean {
        sum: f64,
        count: i64,
    }

    /// Checkpoints hold these bytes, so every later version must read them.
    const VERSION_1: &[u8] = b"\x01\x82\xa3sum\xcb\x7f\xf0\0\0\0\0\0\0\xa5count\x03";

    #[test]
    fn a_state_is_stored_as_the_fixture_has_it() {
        let (state, mut stored) = (Mean { sum: f64::INFINITY, count: 3 }, Vec::new());
        encode(&state, &mut stored).unwrap();
        assert_eq!(stored, VERSION_1);
        assert_eq!(decode::<Mean>(VERSION_1).unwrap(), state);
    }

    #[test]
    fn a_state_of_another_version_or_type_is_refused() {
        assert!(decode::<i64>(b"\x02\x03").unwrap_err().to_string().contains("newer firesteel"));
        assert!(decode::<i64>(VERSION_1).unwrap_err().to_string().contains("does not fit `i64`"));
    }
}

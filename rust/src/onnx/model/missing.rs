//! Reads and writes the model metadata that says which values replace nulls. `docs/onnx.md` has the
//! format.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::proto::Property;
use crate::{Error, ErrorKind};

const KEY: &str = "firesteel.missing";
const VERSION: u32 = 1;

/// The placeholders for one input's missing values, since a tensor can't hold a null. A number is
/// written as text, since JSON has no NaN.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Missing {
    /// Replaces a null. Without it, a null input gives a null result.
    pub(crate) null: Option<String>,
    /// Arrays in one batch must have the same length. Shorter ones are padded with this value,
    /// which also replaces null elements.
    pub(crate) padding: Option<String>,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct Document {
    version: u32,
    inputs: BTreeMap<String, Missing>,
}

pub(crate) fn write(inputs: BTreeMap<String, Missing>) -> Property {
    let value = serde_json::json!(Document { version: VERSION, inputs }).to_string();
    Property { key: KEY.to_owned(), value }
}

/// The error is a phrase that follows "the model".
pub(crate) fn read(properties: &[Property]) -> Result<BTreeMap<String, Missing>, Error> {
    let Some(Property { value, .. }) = properties.iter().find(|property| property.key == KEY)
    else {
        return Ok(BTreeMap::new());
    };
    let unreadable = |error: serde_json::Error| {
        Error::new(ErrorKind::Model, format!("has metadata `{KEY}` that can't be read"))
            .because(error)
    };
    match serde_json::from_str(value).map_err(unreadable)? {
        Versioned { version: VERSION } => {
            Ok(serde_json::from_str::<Document>(value).map_err(unreadable)?.inputs)
        }
        Versioned { version } => Err(Error::new(
            ErrorKind::Model,
            format!(
                "has metadata `{KEY}` of version {version}, and this firesteel reads version \
             {VERSION}; upgrade firesteel"
            ),
        )),
    }
}

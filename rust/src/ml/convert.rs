//! Converts MLlib's vectors, matrices, enums and storage levels to and from the JVM.
use std::collections::BTreeMap;

use super::from_object::from_object;
use crate::bridge::{FromJvm, JvmObject, Reply, Term, ToJvm};
use crate::sql::{DataFrame, StorageLevel};
use crate::types::{Matrix, Vector};
use crate::{Error, ErrorKind, Result};

fn linalg(class: &str) -> String {
    format!("org.apache.spark.ml.linalg.{class}")
}

impl ToJvm for Vector {
    fn into_term(self) -> Term {
        match self.into() {
            (0, size, indices, values) => {
                Term::construct(&linalg("SparseVector"), (size, indices, values))
            }
            (_, _, _, values) => Term::construct(&linalg("DenseVector"), (values,)),
        }
    }
}

from_object!(Vector, |object| {
    let class = object.class_name()?;
    if class == linalg("DenseVector") {
        return Ok(Self::dense(object.call::<Vec<f64>>("values", ())?));
    } else if class != linalg("SparseVector") {
        return Err(wrong_type(&class, "Vector"));
    }
    let (size, indices) = (object.call("size", ())?, object.call("indices", ())?);
    (0, Some(size), Some(indices), object.call("values", ())?).try_into()
});

impl ToJvm for Matrix {
    fn into_term(self) -> Term {
        let (kind, rows, columns, starts, indices, values, transposed) = self.into();
        if kind == 0 {
            let parts = (rows, columns, starts, indices, values, transposed);
            return Term::construct(&linalg("SparseMatrix"), parts);
        }
        Term::construct(&linalg("DenseMatrix"), (rows, columns, values, transposed))
    }
}

from_object!(Matrix, |object| {
    let (kind, starts, indices) = match object.class_name()? {
        class if class == linalg("DenseMatrix") => (1, None, None),
        class if class == linalg("SparseMatrix") => {
            (0, object.call("colPtrs", ())?, object.call("rowIndices", ())?)
        }
        class => return Err(wrong_type(&class, "Matrix")),
    };
    let (rows, columns) = (object.call("numRows", ())?, object.call("numCols", ())?);
    let (values, transposed) = (object.call("values", ())?, object.call("isTransposed", ())?);
    (kind, rows, columns, starts, indices, values, transposed).try_into()
});

from_object!(DataFrame, |object| Self::from_jvm(&object));

pub(super) fn wrong_type(found: &str, wanted: &str) -> Error {
    let message =
        format!("the JVM returned `{found}`, which is not a `{wanted}`; ask for another type");
    Error::new(ErrorKind::Type, message)
}

pub(super) fn texts(values: impl IntoIterator<Item: AsRef<str>>) -> Term {
    Term::list(values.into_iter().map(|value| value.as_ref().to_owned()))
}

/// Parses a variant of the enum `name`. Spark accepts most such words in any case, and keeps the
/// case that it was given.
pub(super) fn choice<T: std::str::FromStr>(reply: Reply, name: &str) -> Result<T> {
    let word = String::from_reply(reply)?;
    word.parse().map_err(|_| wrong_type(&word, name))
}

const LEVELS: [(StorageLevel, &str); 7] = [
    (StorageLevel::NONE, "NONE"),
    (StorageLevel::DISK_ONLY, "DISK_ONLY"),
    (StorageLevel::MEMORY_ONLY, "MEMORY_ONLY"),
    (StorageLevel::MEMORY_ONLY_SER, "MEMORY_ONLY_SER"),
    (StorageLevel::MEMORY_AND_DISK, "MEMORY_AND_DISK"),
    (StorageLevel::MEMORY_AND_DISK_SER, "MEMORY_AND_DISK_SER"),
    (StorageLevel::OFF_HEAP, "OFF_HEAP"),
];

/// A param holds a level by its name, which ends in the number of copies if that is not 1.
pub(super) fn name_of_level(level: StorageLevel) -> Term {
    match (LEVELS.iter().find(|(once, _)| *once == level.with_replication(1)), level.replication())
    {
        (Some((_, name)), 1) => (*name).into_term(),
        (Some((_, name)), copies) => format!("{name}_{copies}").into_term(),
        (None, _) => Term::failed(Error::invalid(format!(
            "MLlib has no name for {level:?}; use one of `StorageLevel`'s constants"
        ))),
    }
}

pub(super) fn level_named(text: &str) -> Result<StorageLevel> {
    let counted = text.rsplit_once('_').and_then(|(name, n)| Some((name, n.parse().ok()?)));
    let (name, copies) = counted.unwrap_or((text, 1));
    let found = LEVELS.iter().find(|(_, known)| *known == name);
    found
        .map(|(level, _)| level.with_replication(copies))
        .ok_or_else(|| wrong_type(text, "StorageLevel"))
}

/// Reads the `categoryMaps` of a `VectorIndexerModel`, as the values of each feature in index
/// order.
#[track_caller]
pub(super) fn category_maps(
    by_feature: BTreeMap<i32, JvmObject>,
) -> Result<BTreeMap<i32, Vec<f64>>> {
    let mut maps = BTreeMap::new();
    for (feature, map) in by_feature {
        let indices: Vec<i32> = map.call("valuesIterator", ())?;
        let values: Vec<f64> = map.call("keysIterator", ())?;
        let by_index: BTreeMap<_, _> = indices.into_iter().zip(values).collect();
        maps.insert(feature, by_index.into_values().collect());
    }
    Ok(maps)
}

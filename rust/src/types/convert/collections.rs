//! Converts slices, vectors and maps to and from Spark's arrays and maps.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, ListArray, MapArray, StructArray};
use arrow_buffer::{NullBuffer, OffsetBuffer};
use arrow_schema::DataType as ArrowType;

use super::{FromSpark, Reader, Sink, ToSpark, Typed, Writer};
use super::{child_path, is_void, rust_name, wrong_array, wrong_value};
use crate::types::arrow::{element_field, entries_field, entry_fields, map_types};
use crate::types::{DataType, Value, type_error};
use crate::{Error, Result};

/// Builds Arrow's offsets: a leading 0, and then the end of each row.
pub(crate) struct Offsets(Vec<i32>);

impl Offsets {
    pub(crate) fn new(capacity: usize) -> Self {
        let mut ends = Vec::with_capacity(capacity + 1);
        ends.push(0);
        Self(ends)
    }

    /// `end` is never below the last one.
    #[inline]
    pub(crate) fn push(&mut self, end: usize) -> Result<()> {
        self.0.push(end.try_into().map_err(|_| too_large())?);
        Ok(())
    }

    #[inline]
    pub(super) fn skip(&mut self) {
        self.0.push(self.0[self.rows()]);
    }

    #[inline]
    pub(super) fn rows(&self) -> usize {
        self.0.len() - 1
    }

    pub(crate) fn finish(self) -> OffsetBuffer<i32> {
        OffsetBuffer::new(self.0.into())
    }
}

#[cold]
fn too_large() -> Error {
    type_error("one column of a batch is over 2 GiB; use smaller values, or fewer rows in a batch")
}

#[inline]
fn span(offsets: &[i32], row: usize) -> Range<usize> {
    offsets[row] as usize..offsets[row + 1] as usize
}

pub(crate) fn list_array(
    offsets: OffsetBuffer<i32>,
    elements: ArrayRef,
    nulls: Option<NullBuffer>,
) -> Result<ArrayRef> {
    let field = element_field(elements.data_type().clone());
    Ok(Arc::new(ListArray::try_new(field, offsets, elements, nulls)?))
}

pub(crate) fn map_array(
    offsets: OffsetBuffer<i32>,
    keys: ArrayRef,
    values: ArrayRef,
    nulls: Option<NullBuffer>,
) -> Result<ArrayRef> {
    if keys.logical_null_count() > 0 {
        return Err(type_error("a map has a null key, which Spark does not allow"));
    }
    let fields = entry_fields(keys.data_type().clone(), values.data_type().clone());
    let entries = StructArray::try_new(fields.clone(), vec![keys, values], None)?;
    Ok(Arc::new(MapArray::try_new(entries_field(fields), offsets, entries, nulls, false)?))
}

pub struct ListSink<S> {
    offsets: Offsets,
    elements: Writer<S>,
}

impl<S: Sink> Sink for ListSink<S> {
    fn new(data_type: &ArrowType, capacity: usize) -> Self {
        let element = if let ArrowType::List(f) = data_type { f.data_type() } else { data_type };
        Self { offsets: Offsets::new(capacity), elements: Writer::new(element, capacity) }
    }

    #[inline]
    fn len(&self) -> usize {
        self.offsets.rows()
    }

    #[inline]
    fn bytes(&self) -> usize {
        4 * self.len() + self.elements.bytes()
    }

    #[inline]
    fn skip(&mut self) {
        self.offsets.skip();
    }

    fn finish(self, nulls: Option<NullBuffer>) -> Result<ArrayRef> {
        list_array(self.offsets.finish(), self.elements.finish()?, nulls)
    }
}

macro_rules! lists {
    ($($list:ty $(where $length:ident)?),*) => {$(
        impl<T: Typed $(, const $length: usize)?> Typed for $list {
            type Owned = Vec<T::Owned>;

            fn spark_type() -> DataType {
                DataType::Array { element: Box::new(T::spark_type()), contains_null: T::NULLABLE }
            }
        }

        impl<T: ToSpark $(, const $length: usize)?> ToSpark for $list {
            type Sink = ListSink<T::Sink>;

            #[inline]
            fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
                T::write_all(self, &mut out.sink.elements)?;
                out.sink.offsets.push(out.sink.elements.len())
            }

            fn to_value(&self) -> Value {
                Value::Array(self.iter().map(T::to_value).collect())
            }
        }
    )*};
}

lists!([T], Vec<T>, [T; N] where N);

impl<'a, T: FromSpark<'a>> FromSpark<'a> for Vec<T> {
    type Source = (&'a [i32], Reader<'a, T>);

    fn source(array: &'a dyn Array, path: &str) -> Result<Self::Source> {
        let (offsets, elements) = match array.as_list_opt::<i32>() {
            Some(list) => (list.value_offsets(), list.values().as_ref()),
            None if is_void(array) => (&[][..], array),
            None => return Err(wrong_array::<Self>(array, path)),
        };
        Ok((offsets, Reader::new(elements, &child_path(path, "element"))?))
    }

    #[inline]
    fn read((offsets, elements): &Self::Source, row: usize) -> Result<Self> {
        elements.get_all(span(offsets, row))
    }

    fn from_value(value: &'a Value) -> Result<Self> {
        let Value::Array(items) = value else { return Err(wrong_value::<Self>(value)) };
        items.iter().map(|item| T::from_value(item).map_err(|e| e.context("an element"))).collect()
    }
}

pub struct MapSink<K, V> {
    offsets: Offsets,
    keys: Writer<K>,
    values: Writer<V>,
}

impl<K: Sink, V: Sink> Sink for MapSink<K, V> {
    fn new(data_type: &ArrowType, capacity: usize) -> Self {
        let (key, value) = map_types(data_type).unwrap_or((data_type, data_type));
        let (keys, values) = (Writer::new(key, capacity), Writer::new(value, capacity));
        Self { offsets: Offsets::new(capacity), keys, values }
    }

    #[inline]
    fn len(&self) -> usize {
        self.offsets.rows()
    }

    #[inline]
    fn bytes(&self) -> usize {
        4 * self.len() + self.keys.bytes() + self.values.bytes()
    }

    #[inline]
    fn skip(&mut self) {
        self.offsets.skip();
    }

    fn finish(self, nulls: Option<NullBuffer>) -> Result<ArrayRef> {
        map_array(self.offsets.finish(), self.keys.finish()?, self.values.finish()?, nulls)
    }
}

/// Fails if building a Rust map lost entries. Keys that differ in Spark may be equal in Rust, as
/// when they are structs of which only some fields are read.
#[inline]
fn check_no_entry_lost<K>(kept: usize, entries: usize) -> Result<()> {
    if kept == entries {
        return Ok(());
    }
    Err(type_error(format!(
        "a map has {entries} entries, but only {kept} different keys as `{}`; use a key type that \
         tells them apart, or read `map_entries` of it",
        rust_name::<K>()
    )))
}

macro_rules! maps {
    ($($map:ident<K, V $(, $hasher:ident)?> where K: $key:path;)*) => {$(
        impl<K: Typed, V: Typed $(, $hasher)?> Typed for $map<K, V $(, $hasher)?> {
            type Owned = $map<K::Owned, V::Owned $(, $hasher)?>;

            fn spark_type() -> DataType {
                let (key, value) = (Box::new(K::spark_type()), Box::new(V::spark_type()));
                DataType::Map { key, value, value_contains_null: V::NULLABLE }
            }
        }

        impl<K: ToSpark, V: ToSpark $(, $hasher)?> ToSpark for $map<K, V $(, $hasher)?> {
            type Sink = MapSink<K::Sink, V::Sink>;

            #[inline]
            fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
                for (key, value) in self {
                    key.write(&mut out.sink.keys)?;
                    value.write(&mut out.sink.values)?;
                }
                out.sink.offsets.push(out.sink.keys.len())
            }

            fn to_value(&self) -> Value {
                Value::Map(self.iter().map(|(k, v)| (k.to_value(), v.to_value())).collect())
            }
        }

        impl<'a, K, V $(, $hasher: BuildHasher + Default)?> FromSpark<'a>
            for $map<K, V $(, $hasher)?>
        where
            K: FromSpark<'a> + Eq + $key,
            V: FromSpark<'a>,
        {
            type Source = (&'a [i32], Reader<'a, K>, Reader<'a, V>);

            fn source(array: &'a dyn Array, path: &str) -> Result<Self::Source> {
                let (offsets, keys, values) = match array.as_map_opt() {
                    Some(map) => (map.value_offsets(), map.keys().as_ref(), map.values().as_ref()),
                    None if is_void(array) => (&[][..], array, array),
                    None => return Err(wrong_array::<Self>(array, path)),
                };
                let keys = Reader::new(keys, &child_path(path, "key"))?;
                Ok((offsets, keys, Reader::new(values, &child_path(path, "value"))?))
            }

            #[inline]
            fn read((offsets, keys, values): &Self::Source, row: usize) -> Result<Self> {
                let entries = span(offsets, row).map(|at| Ok((keys.get(at)?, values.get(at)?)));
                let map: Self = entries.collect::<Result<_>>()?;
                check_no_entry_lost::<K>(map.len(), span(offsets, row).len()).map(|()| map)
            }

            fn from_value(value: &'a Value) -> Result<Self> {
                let Value::Map(entries) = value else { return Err(wrong_value::<Self>(value)) };
                let read = entries.iter().map(|(k, v)| Ok((K::from_value(k)?, V::from_value(v)?)));
                let map: Self = read.collect::<Result<_>>().map_err(|e| e.context("an entry"))?;
                check_no_entry_lost::<K>(map.len(), entries.len()).map(|()| map)
            }
        }
    )*};
}

maps! {
    HashMap<K, V, S> where K: Hash;
    BTreeMap<K, V> where K: Ord;
}

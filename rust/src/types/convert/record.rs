//! Converts tuples, and provides the building blocks with which `#[derive(SparkType)]` converts a
//! struct.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, StructArray};
use arrow_buffer::NullBuffer;
use arrow_schema::{DataType as ArrowType, Fields};

use super::{FromSpark, Reader, Sink, ToSpark, Typed, Writer};
use super::{child_path, is_void, rust_name, subject, wrong_array, wrong_value};
use crate::types::lookup::position;
use crate::types::{DataType, Row, RowIndex, StructField, StructType, Value, type_error};
use crate::{Error, Result};

/// A writer for each field of a struct.
pub trait Children {
    /// `field` gives the type at a position.
    fn new<'t>(field: impl Fn(usize) -> &'t ArrowType, capacity: usize) -> Self;
    /// About how many bytes they hold.
    fn bytes(&self) -> usize;
    /// Appends a null to each.
    fn push_null(&mut self);
    /// Makes the arrays.
    fn finish(self) -> Result<Vec<ArrayRef>>;
}

/// The buffers of a struct array.
pub struct RecordSink<C> {
    children: C,
    fields: Fields,
    rows: usize,
}

impl<C> RecordSink<C> {
    /// Appends one field's value to the writer that `child` picks.
    #[inline]
    pub fn write<T: ToSpark + ?Sized>(
        &mut self,
        index: usize,
        value: &T,
        child: impl FnOnce(&mut C) -> &mut Writer<T::Sink>,
    ) -> Result<()> {
        value.write(child(&mut self.children)).map_err(|error| in_field(error, &self.fields, index))
    }

    /// Ends a row, once each field is written.
    #[inline]
    pub fn end_row(&mut self) -> Result<()> {
        self.rows += 1;
        Ok(())
    }
}

#[cold]
fn in_field(error: Error, fields: &Fields, index: usize) -> Error {
    error.context(format!("field `{}`", fields.get(index).map_or("", |field| field.name())))
}

impl<C: Children> Sink for RecordSink<C> {
    fn new(data_type: &ArrowType, capacity: usize) -> Self {
        let fields = if let ArrowType::Struct(f) = data_type { f.clone() } else { Fields::empty() };
        let children = C::new(|i| fields.get(i).map_or(data_type, |f| f.data_type()), capacity);
        Self { children, fields, rows: 0 }
    }

    #[inline]
    fn len(&self) -> usize {
        self.rows
    }

    #[inline]
    fn bytes(&self) -> usize {
        self.children.bytes()
    }

    #[inline]
    fn skip(&mut self) {
        self.children.push_null();
        self.rows += 1;
    }

    fn finish(self, nulls: Option<NullBuffer>) -> Result<ArrayRef> {
        let children = self.children.finish()?;
        Ok(Arc::new(StructArray::try_new_with_length(self.fields, children, nulls, self.rows)?))
    }
}

/// A struct array, or a void one, whose fields are being matched to a Rust type's.
pub struct Record<'a, 'p> {
    array: &'a dyn Array,
    path: &'p str,
    owner: fn() -> String,
}

impl<'a, 'p> Record<'a, 'p> {
    /// Checks that `array` can hold the struct `T`.
    pub fn new<T: Typed>(array: &'a dyn Array, path: &'p str) -> Result<Self> {
        if array.as_struct_opt().is_none() && !is_void(array) {
            return Err(wrong_array::<T>(array, path));
        }
        Ok(Self { array, path, owner: rust_name::<T> })
    }

    /// A reader for the field of that name.
    pub fn named<F: FromSpark<'a>>(&self, name: &str) -> Result<Reader<'a, F>> {
        let Some(array) = self.array.as_struct_opt() else { return self.at(0) };
        let names = array.fields().iter().map(|field| field.name().as_str());
        self.at(position(names, name).map_err(|error| error.context(self.failure()))?)
    }

    fn at<F: FromSpark<'a>>(&self, index: usize) -> Result<Reader<'a, F>> {
        let Some(array) = self.array.as_struct_opt() else {
            return Reader::new(self.array, self.path);
        };
        Reader::new(array.column(index), &child_path(self.path, array.fields()[index].name()))
    }

    fn failure(&self) -> String {
        let subject = if self.path.is_empty() { "a row".to_owned() } else { subject(self.path) };
        format!("can't read {subject} as `{}`", (self.owner)())
    }

    fn has_width(self, width: usize) -> Result<Self> {
        match self.array.as_struct_opt().map(StructArray::column_names) {
            Some(names) if names.len() != width => Err(type_error(format!(
                "{}, which needs {width} fields: Spark has {} ({})",
                self.failure(),
                names.len(),
                names.join(", ")
            ))),
            _ => Ok(self),
        }
    }
}

/// Builds the schema field for a Rust field of type `T`.
pub fn field<T: Typed + ?Sized>(name: &str, data_type: DataType) -> StructField {
    StructField::new(name, data_type).with_nullable(T::NULLABLE)
}

/// Sets the precision and the scale of a decimal type, or of the decimals inside an array or a map.
pub fn with_decimal(mut data_type: DataType, precision: u8, scale: u8) -> DataType {
    let set = |inner: &mut DataType| *inner = with_decimal(inner.clone(), precision, scale);
    match &mut data_type {
        DataType::Decimal { .. } => return DataType::decimal(precision, scale),
        DataType::Array { element, .. } => set(element),
        DataType::Map { key, value, .. } => {
            set(key);
            set(value);
        }
        _ => {}
    }
    data_type
}

/// The row in `value`, which is to be read as a `T`.
pub fn named_row<T: Typed>(value: &Value) -> Result<&Row> {
    if let Value::Struct(row) = value { Ok(row) } else { Err(wrong_value::<T>(value)) }
}

/// Reads a field by its name, or by its position in a row that has no names.
pub fn named_value<'a, F: FromSpark<'a>>(row: &'a Row, name: &str, index: usize) -> Result<F> {
    row.read(if row.names().is_empty() { index.position(row)? } else { name.position(row)? })
}

/// Implements the conversions for tuples of every length up to 22.
macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $name:ident $index:tt $($rest:tt)*) => {
        tuples!(@one $($done)* $name $index);
        tuples!([$($done)* $name $index] $($rest)*);
    };
    (@one $($name:ident $index:tt)*) => {
        impl<$($name: Sink),*> Children for ($(Writer<$name>,)*) {
            fn new<'t>(field: impl Fn(usize) -> &'t ArrowType, capacity: usize) -> Self {
                ($(Writer::new(field($index), capacity),)*)
            }

            #[inline]
            fn bytes(&self) -> usize {
                0 $(+ self.$index.bytes())*
            }

            fn push_null(&mut self) {
                $(self.$index.push_null();)*
            }

            fn finish(self) -> Result<Vec<ArrayRef>> {
                Ok(vec![$(self.$index.finish()?),*])
            }
        }

        impl<$($name: Typed),*> Typed for ($($name,)*) {
            type Owned = ($($name::Owned,)*);

            const IS_RECORD: bool = true;

            fn spark_type() -> DataType {
                let name = |index: usize| format!("_{}", index + 1);
                StructType::new([$(field::<$name>(&name($index), $name::spark_type())),*]).into()
            }
        }

        impl<$($name: ToSpark),*> ToSpark for ($($name,)*) {
            type Sink = RecordSink<($(Writer<$name::Sink>,)*)>;

            #[inline]
            fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
                $(out.sink.write($index, &self.$index, |children| &mut children.$index)?;)*
                out.sink.end_row()
            }

            fn to_value(&self) -> Value {
                Value::Struct(Row::new([$(self.$index.to_value()),*]))
            }
        }

        impl<'a, $($name: FromSpark<'a>),*> FromSpark<'a> for ($($name,)*) {
            type Source = ($(Reader<'a, $name>,)*);

            fn source(array: &'a dyn Array, path: &str) -> Result<Self::Source> {
                let record = Record::new::<Self>(array, path)?.has_width([$($index),*].len())?;
                Ok(($(record.at($index)?,)*))
            }

            #[inline]
            fn read(source: &Self::Source, row: usize) -> Result<Self> {
                Ok(($(source.$index.get(row)?,)*))
            }

            fn from_value(value: &'a Value) -> Result<Self> {
                match value {
                    Value::Struct(row) if row.len() == [$($index),*].len() => {
                        Ok(($(row.read($index)?,)*))
                    }
                    _ => Err(wrong_value::<Self>(value)),
                }
            }
        }
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11 M 12 N 13 O 14 P 15 Q 16 R 17 S 18 T 19
    U 20 V 21);

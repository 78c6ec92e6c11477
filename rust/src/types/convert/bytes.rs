//! Converts strings and byte arrays, both owned and borrowed.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::sync::{Arc, LazyLock};

use arrow_array::cast::AsArray;
use arrow_array::types::{BinaryType, ByteArrayType, Utf8Type};
use arrow_array::{Array, ArrayRef, BinaryArray, GenericByteArray, StringArray};
use arrow_buffer::NullBuffer;
use arrow_schema::DataType as ArrowType;

use super::{FromSpark, Offsets, Sink, ToSpark, Typed, Writer, is_void, wrong_array, wrong_value};
use crate::Result;
use crate::types::{DataType, Value};

/// The buffers of a string or binary array.
pub struct BytesSink<B> {
    offsets: Offsets,
    data: Vec<u8>,
    kind: PhantomData<B>,
}

impl<B: ByteArrayType<Offset = i32>> BytesSink<B> {
    #[inline]
    fn push(&mut self, value: &B::Native) -> Result<()> {
        let bytes: &[u8] = value.as_ref();
        self.offsets.push(self.data.len() + bytes.len())?;
        self.data.extend_from_slice(bytes);
        Ok(())
    }
}

impl<B: ByteArrayType<Offset = i32>> Sink for BytesSink<B> {
    fn new(_: &ArrowType, capacity: usize) -> Self {
        let data = Vec::with_capacity(capacity * 16);
        Self { offsets: Offsets::new(capacity), data, kind: PhantomData }
    }

    #[inline]
    fn len(&self) -> usize {
        self.offsets.rows()
    }

    #[inline]
    fn bytes(&self) -> usize {
        4 * self.len() + self.data.len()
    }

    #[inline]
    fn skip(&mut self) {
        self.offsets.skip();
    }

    fn finish(self, nulls: Option<NullBuffer>) -> Result<ArrayRef> {
        assert!(nulls.as_ref().is_none_or(|nulls| nulls.len() == self.len()));
        let (offsets, data) = (self.offsets.finish(), self.data.into());
        // SAFETY: only `push` adds data. It adds one whole `B::Native` at a time, and records where
        // it ends.
        Ok(Arc::new(unsafe { GenericByteArray::<B>::new_unchecked(offsets, data, nulls) }))
    }
}

macro_rules! bytes {
    ($($slice:ty, $owned:ty: $variant:ident, $arrow:ty, $array:ty;)*) => {$(
        bytes!(@write $slice, $owned: $variant, $arrow);
        bytes!(@write $owned, $owned: $variant, $arrow);
        bytes!(@read &'a $slice: $variant, $arrow, $array, $slice);
        bytes!(@read $owned: $variant, $arrow, $array, $slice);
        bytes!(@read Cow<'a, $slice>: $variant, $arrow, $array, $slice);
        bytes!(@read Box<$slice>: $variant, $arrow, $array, $slice);
        bytes!(@read Arc<$slice>: $variant, $arrow, $array, $slice);
    )*};
    (@write $rust:ty, $owned:ty: $variant:ident, $arrow:ty) => {
        impl Typed for $rust {
            type Owned = $owned;

            fn spark_type() -> DataType {
                DataType::$variant
            }
        }

        impl ToSpark for $rust {
            type Sink = BytesSink<$arrow>;

            #[inline]
            fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
                out.sink.push(self)
            }

            fn to_value(&self) -> Value {
                Value::$variant(self.to_owned())
            }
        }
    };
    (@read $rust:ty: $variant:ident, $arrow:ty, $array:ty, $slice:ty) => {
        impl<'a> FromSpark<'a> for $rust {
            type Source = &'a $array;

            fn source(array: &'a dyn Array, path: &str) -> Result<Self::Source> {
                static NONE: LazyLock<$array> = LazyLock::new(|| <$array>::new_null(0));
                let found = if is_void(array) { Some(&*NONE) } else { array.as_bytes_opt() };
                found.ok_or_else(|| wrong_array::<Self>(array, path))
            }

            #[inline]
            fn read(source: &Self::Source, row: usize) -> Result<Self> {
                Ok(source.value(row).into())
            }

            fn from_value(value: &'a Value) -> Result<Self> {
                match value {
                    Value::$variant(value) => Ok(Self::from(&value[..])),
                    _ => Err(wrong_value::<Self>(value)),
                }
            }
        }
    };
}

bytes! {
    str, String: String, Utf8Type, StringArray;
    [u8], Vec<u8>: Binary, BinaryType, BinaryArray;
}

impl<const N: usize> Typed for [u8; N] {
    type Owned = Vec<u8>;

    fn spark_type() -> DataType {
        DataType::Binary
    }
}

impl<const N: usize> ToSpark for [u8; N] {
    type Sink = BytesSink<BinaryType>;

    #[inline]
    fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
        out.sink.push(self)
    }

    fn to_value(&self) -> Value {
        Value::Binary(self.to_vec())
    }
}

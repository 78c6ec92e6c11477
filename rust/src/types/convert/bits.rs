//! Converts `bool`, and `()`, which stands for Spark's void type.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BooleanArray, NullArray};
use arrow_buffer::{BooleanBuffer, BooleanBufferBuilder, NullBuffer};
use arrow_schema::DataType as ArrowType;

use super::{FromSpark, Sink, ToSpark, Typed, Writer, is_void, wrong_array, wrong_value};
use crate::Result;
use crate::types::{DataType, Value};

pub struct BooleanSink(BooleanBufferBuilder);

impl Sink for BooleanSink {
    fn new(_: &ArrowType, capacity: usize) -> Self {
        Self(BooleanBufferBuilder::new(capacity))
    }

    #[inline]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn bytes(&self) -> usize {
        self.0.len() / 8
    }

    #[inline]
    fn skip(&mut self) {
        self.0.append(false);
    }

    fn finish(mut self, nulls: Option<NullBuffer>) -> Result<ArrayRef> {
        Ok(Arc::new(BooleanArray::new(self.0.finish(), nulls)))
    }
}

impl Typed for bool {
    type Owned = Self;

    fn spark_type() -> DataType {
        DataType::Boolean
    }
}

impl ToSpark for bool {
    type Sink = BooleanSink;

    #[inline]
    fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
        out.sink.0.append(*self);
        Ok(())
    }

    fn to_value(&self) -> Value {
        Value::Boolean(*self)
    }
}

impl FromSpark<'_> for bool {
    type Source = BooleanBuffer;

    fn source(array: &dyn Array, path: &str) -> Result<Self::Source> {
        match array.as_boolean_opt() {
            Some(array) => Ok(array.values().clone()),
            None if is_void(array) => Ok(BooleanBuffer::new_unset(0)),
            None => Err(wrong_array::<Self>(array, path)),
        }
    }

    #[inline]
    fn read(source: &Self::Source, row: usize) -> Result<Self> {
        Ok(source.value(row))
    }

    fn from_value(value: &Value) -> Result<Self> {
        if let Value::Boolean(value) = value { Ok(*value) } else { Err(wrong_value::<Self>(value)) }
    }
}

pub struct VoidSink(usize);

impl Sink for VoidSink {
    fn new(_: &ArrowType, _: usize) -> Self {
        Self(0)
    }

    fn len(&self) -> usize {
        self.0
    }

    fn bytes(&self) -> usize {
        0
    }

    fn skip(&mut self) {
        self.0 += 1;
    }

    fn finish(self, _: Option<NullBuffer>) -> Result<ArrayRef> {
        Ok(Arc::new(NullArray::new(self.0)))
    }
}

impl Typed for () {
    type Owned = Self;

    const NULLABLE: bool = true;

    fn spark_type() -> DataType {
        DataType::Null
    }
}

impl ToSpark for () {
    type Sink = VoidSink;

    fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
        out.sink.skip();
        Ok(())
    }

    fn to_value(&self) -> Value {
        Value::Null
    }
}

impl FromSpark<'_> for () {
    type Source = ();

    fn source(array: &dyn Array, path: &str) -> Result<()> {
        if is_void(array) { Ok(()) } else { Err(wrong_array::<Self>(array, path)) }
    }

    fn read(_: &(), _: usize) -> Result<()> {
        Ok(())
    }

    fn null() -> Option<()> {
        Some(())
    }

    fn from_value(value: &Value) -> Result<()> {
        if value.is_null() { Ok(()) } else { Err(wrong_value::<Self>(value)) }
    }
}

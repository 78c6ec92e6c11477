//! Converts `Option`s, references and smart pointers, by delegating to the type inside.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use arrow_array::Array;

use super::{FromSpark, ToSpark, Typed, Writer};
use crate::Result;
use crate::types::{DataType, Value};

impl<T: Typed> Typed for Option<T> {
    type Owned = Option<T::Owned>;

    const NULLABLE: bool = true;

    fn spark_type() -> DataType {
        T::spark_type()
    }
}

impl<T: ToSpark> ToSpark for Option<T> {
    type Sink = T::Sink;

    #[inline]
    fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
        match self {
            Some(value) => return value.write(out),
            None => out.push_null(),
        }
        Ok(())
    }

    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::to_value)
    }

    fn literal_type(&self) -> DataType {
        self.as_ref().map_or_else(T::spark_type, T::literal_type)
    }
}

impl<'a, T: FromSpark<'a>> FromSpark<'a> for Option<T> {
    type Source = T::Source;

    fn source(array: &'a dyn Array, path: &str) -> Result<Self::Source> {
        T::source(array, path)
    }

    #[inline]
    fn read(source: &Self::Source, row: usize) -> Result<Self> {
        T::read(source, row).map(Some)
    }

    #[inline]
    fn null() -> Option<Self> {
        Some(None)
    }

    fn from_value(value: &'a Value) -> Result<Self> {
        if value.is_null() { Ok(None) } else { T::from_value(value).map(Some) }
    }
}

macro_rules! pointers {
    ($($pointer:ty $(where $bound:ident)?),*) => {$(
        impl<T: Typed + ?Sized $(+ $bound)?> Typed for $pointer {
            type Owned = <T as Typed>::Owned;

            const NULLABLE: bool = T::NULLABLE;
            const IS_RECORD: bool = T::IS_RECORD;
            const BY_NAME: bool = T::BY_NAME;

            fn spark_type() -> DataType {
                T::spark_type()
            }
        }

        impl<T: ToSpark + ?Sized $(+ $bound)?> ToSpark for $pointer {
            type Sink = T::Sink;

            #[inline]
            fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
                T::write(self, out)
            }

            fn to_value(&self) -> Value {
                T::to_value(self)
            }

            fn literal_type(&self) -> DataType {
                T::literal_type(self)
            }
        }
    )*};
}

pointers!(&T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T> where ToOwned);

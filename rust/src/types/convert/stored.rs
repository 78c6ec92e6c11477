//! Converts vectors, matrices and variants, which Arrow stores as a struct of their components.

use arrow_array::Array;

use super::{FromSpark, ToSpark, Typed, Writer, wrong_array, wrong_value};
use crate::Result;
use crate::types::linalg::{MatrixParts, VectorParts};
use crate::types::{DataType, Matrix, Value, Variant, Vector};

macro_rules! stored {
    ($($rust:ident: $data_type:expr, $parts:ty, |$value:ident| $split:expr, $join:expr;)*) => {$(
        impl Typed for $rust {
            type Owned = Self;

            fn spark_type() -> DataType {
                $data_type
            }
        }

        impl ToSpark for $rust {
            type Sink = <$parts as ToSpark>::Sink;

            #[inline]
            fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
                let $value = self;
                $split.write(out)
            }

            fn to_value(&self) -> Value {
                Value::$rust(Box::new(self.clone()))
            }
        }

        impl<'a> FromSpark<'a> for $rust {
            type Source = <$parts as FromSpark<'a>>::Source;

            fn source(array: &'a dyn Array, path: &str) -> Result<Self::Source> {
                <$parts>::source(array, path).map_err(|_| wrong_array::<Self>(array, path))
            }

            #[inline]
            fn read(source: &Self::Source, row: usize) -> Result<Self> {
                <$parts>::read(source, row).and_then($join)
            }

            fn from_value(value: &Value) -> Result<Self> {
                match value {
                    Value::$rust(value) => Ok(Self::clone(value)),
                    _ => Err(wrong_value::<Self>(value)),
                }
            }
        }
    )*};
}

stored! {
    Vector: DataType::vector(), VectorParts,
        |v| {
            let size = v.is_sparse().then_some(v.size as i32);
            (i8::from(size.is_none()), size, &v.indices, &v.values)
        },
        Vector::try_from;
    Matrix: DataType::matrix(), MatrixParts, |m| m.0, Matrix::try_from;
    Variant: DataType::Variant, (Vec<u8>, Vec<u8>),
        |v| (v.value(), v.metadata()),
        |(value, metadata)| Ok(Variant::from_parts(value, metadata));
}

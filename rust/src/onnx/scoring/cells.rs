//! Converts one number of a column to the element type of a tensor, and refuses a number that is
//! out of range.

use std::fmt::Debug;
use std::str::FromStr;

use half::{bf16, f16};
use ort::value::PrimitiveTensorElementType;

/// A number in a column.
pub(crate) trait Number: Copy + Debug {
    /// Returns the value as an integer, or `None` if its type is a float.
    fn integer(self) -> Option<i128>;
    fn float(self) -> f32;
    fn double(self) -> f64;
}

macro_rules! numbers {
    ($($rust:ty: $is_whole:literal),*) => {$(
        #[allow(clippy::unnecessary_cast)]
        impl Number for $rust {
            #[inline]
            fn integer(self) -> Option<i128> {
                $is_whole.then_some(self as i128)
            }

            #[inline]
            fn float(self) -> f32 {
                self as f32
            }

            #[inline]
            fn double(self) -> f64 {
                self as f64
            }
        }
    )*};
}

numbers!(f32: false, f64: false, i32: true, i64: true, i128: true);

/// A number in a tensor.
pub(crate) trait Cell:
    PrimitiveTensorElementType + Copy + Debug + Default + FromStr + 'static
{
    /// Returns `None` if the number is out of range.
    fn of(number: impl Number) -> Option<Self>;
}

/// A number may round to the nearest float, but a finite one must stay finite.
#[inline]
fn unless_overflowed<T: Copy>(
    number: impl Number,
    float: T,
    is_infinite: fn(T) -> bool,
) -> Option<T> {
    (!is_infinite(float) || number.double().is_infinite()).then_some(float)
}

macro_rules! cells {
    ($($($rust:ty),* => |$number:ident| $convert:expr;)*) => {$($(
        impl Cell for $rust {
            #[inline]
            fn of($number: impl Number) -> Option<Self> {
                $convert
            }
        }
    )*)*};
}

cells! {
    f32 => |number| unless_overflowed(number, number.float(), f32::is_infinite);
    f64 => |number| Some(number.double());
    f16, bf16 => |number| unless_overflowed(number, Self::from_f64(number.double()), Self::is_infinite);
    bool => |number| Some(number.integer()? != 0);
    i8, i16, i32, i64, u8, u16, u32, u64 => |number| number.integer()?.try_into().ok();
}

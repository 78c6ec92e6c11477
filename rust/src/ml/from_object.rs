//! Converts the result of a JVM call to a Rust type, by way of the object's handle.

/// Lets a type be the result of a JVM call, by way of the object's handle.
macro_rules! from_object {
    ($name:ty, |$object:ident| $made:expr) => {
        impl $crate::bridge::FromJvm for $name {
            #[inline]
            fn shape() -> $crate::bridge::Shape {
                <$crate::bridge::JvmObject as $crate::bridge::FromJvm>::shape()
            }

            #[inline]
            fn from_reply(reply: $crate::bridge::Reply) -> $crate::Result<Self> {
                let $object =
                    <$crate::bridge::JvmObject as $crate::bridge::FromJvm>::from_reply(reply)?;
                $made
            }
        }
    };
}

pub(super) use from_object;

//! The macros of `firesteel`. Use them through that crate, which holds their logic.

mod spark_type;

use proc_macro::TokenStream;

/// Converts a struct or a newtype to and from Spark. The trait of this name has the details.
#[proc_macro_derive(SparkType, attributes(spark))]
pub fn derive_spark_type(input: TokenStream) -> TokenStream {
    let derived = spark_type::derive(&syn::parse_macro_input!(input));
    derived.unwrap_or_else(syn::Error::into_compile_error).into()
}

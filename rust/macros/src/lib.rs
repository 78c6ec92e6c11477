//! The macros of `firesteel`. Use them through that crate, which holds their logic.

mod spark_type;
mod udf;

use proc_macro::TokenStream;

/// Converts a struct or a newtype to and from Spark. The trait of this name has the details.
#[proc_macro_derive(SparkType, attributes(spark))]
pub fn derive_spark_type(input: TokenStream) -> TokenStream {
    let derived = spark_type::derive(&syn::parse_macro_input!(input));
    derived.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Makes a function runnable on Spark's executors. The `firesteel::udf` module is its guide.
///
/// The function stays callable as plain Rust. The macro adds a type of the same name, with
/// `call(columns…)` and `udf()`, or `with(states…)` if it has `#[state]` parameters.
///
/// With `table` it returns any number of rows for each row. With a parameter of type `Rows<T>` or
/// `Batches` it takes a whole partition or group, and has no `call`.
///
/// It also goes on the impl of a trait that executors run, such as `Aggregator`.
#[proc_macro_attribute]
pub fn udf(options: TokenStream, item: TokenStream) -> TokenStream {
    let expanded = udf::expand_item(options.into(), syn::parse_macro_input!(item));
    expanded.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Makes a closure runnable on Spark's executors: `udf_fn!([limit: i64] |x: i64| x > limit)`.
///
/// Parameters need types. The variables that it captures are named in the brackets, and travel by
/// serde.
#[proc_macro]
pub fn udf_fn(input: TokenStream) -> TokenStream {
    udf::expand_closure(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

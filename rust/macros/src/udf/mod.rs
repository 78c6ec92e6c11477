//! Expands `#[udf]` and `udf_fn!`, with a file for each form that they take.

mod closure;
mod entry;
mod function;
mod implementation;
mod iterator;
mod kernel;
mod options;
mod parameters;

use proc_macro2::TokenStream;
use syn::{Error, Item, Result};

pub(crate) use closure::expand as expand_closure;

pub(crate) fn expand_item(options: TokenStream, item: Item) -> Result<TokenStream> {
    match item {
        Item::Fn(function) => function::expand(syn::parse2(options)?, function),
        Item::Impl(item) => implementation::expand(options, item),
        other => {
            Err(Error::new_spanned(other, "`#[udf]` goes on a free function or a trait's impl"))
        }
    }
}

//! Generates the static entry that the linker gathers into the registry, where a worker finds the
//! code.

use std::hash::Hasher;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// The path of the hidden module that generated code calls.
pub(super) fn private() -> TokenStream {
    quote!(::firesteel::udf::__private)
}

/// An expression of type `&'static Entry`. `site` is the line that errors name.
pub(super) fn register(
    name: &str,
    site: Span,
    source: &impl ToTokens,
    factory: TokenStream,
) -> TokenStream {
    let private = private();
    let (file, line) =
        (quote_spanned!(site=> ::core::file!()), quote_spanned!(site=> ::core::line!()));
    // The column and the source's hash tell apart functions that share a scope and a line.
    let mark =
        format!("{}:{:016x}", site.unwrap().column(), hash(&source.to_token_stream().to_string()));
    quote! {{
        struct __Scope;
        #[#private::linkme::distributed_slice(#private::FUNCTIONS)]
        #[linkme(crate = #private::linkme)]
        static __ENTRY: #private::Entry = #private::Entry {
            name: #name,
            file: #file,
            line: #line,
            scope: ::core::any::type_name::<__Scope>,
            version: ::core::option_env!("CARGO_PKG_VERSION"),
            mark: #mark,
            factory: #factory,
        };
        &__ENTRY
    }}
}

/// FNV-1a, which unlike the standard hasher is the same with every compiler.
fn hash(source: &str) -> u64 {
    let mut hasher = fnv::FnvHasher::default();
    hasher.write(source.as_bytes());
    hasher.finish()
}

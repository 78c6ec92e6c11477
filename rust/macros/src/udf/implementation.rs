//! `#[udf] impl Trait for Type`: leaves the impl as it is, and registers the type so that a
//! worker can instantiate it as that trait.
//!
//! The library has a marker for each trait, `kinds::Trait`, with a `const fn factory::<Type>()`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, FnArg, ImplItem, ItemImpl, Pat, Result, Type};

use super::entry::{self, private};

pub(super) fn expand(options: TokenStream, item: ItemImpl) -> Result<TokenStream> {
    if !options.is_empty() {
        return Err(Error::new_spanned(options, "`#[udf]` takes no options on an `impl`"));
    }
    let Some(kind) = item.trait_.as_ref().and_then(|(_, path, _)| path.segments.last()) else {
        let message = "`#[udf]` goes on the impl of a trait, as in `impl Aggregator for Mean`";
        return Err(Error::new_spanned(&item.self_ty, message));
    };
    if !item.generics.params.is_empty() {
        let message = "code for executors can't be generic; write an impl for each type";
        return Err(Error::new_spanned(&item.generics, message));
    }
    let (private, kind, ty) = (private(), &kind.ident, &item.self_ty);
    let marker = quote!(#private::kinds::#kind);
    let factory = quote_spanned!(ty.span()=> #marker::factory::<#ty>());
    let entry = entry::register(&name(ty), ty.span(), &item, factory);
    let names = input_names(&item).unwrap_or_default();
    Ok(quote! {
        // The trait declares some methods with `impl Trait`, which users implement with a concrete
        // type.
        #[allow(refining_impl_trait)]
        #item

        impl #private::Registered<#marker> for #ty {
            const PARAMETER_NAMES: &'static [&'static str] = &[#(#names),*];

            fn entry() -> &'static #private::Entry { #entry }
        }
    })
}

/// The names that an aggregator's `update` gives its input: one, or one for each item of a tuple.
fn input_names(item: &ItemImpl) -> Option<Vec<String>> {
    let input = item.items.iter().find_map(|member| match member {
        ImplItem::Fn(method) if method.sig.ident == "update" => method.sig.inputs.last(),
        _ => None,
    });
    let FnArg::Typed(input) = input? else { return None };
    let name = |pattern: &Pat| match pattern {
        Pat::Ident(named) => Some(named.ident.unraw().to_string()),
        _ => None,
    };
    match &*input.pat {
        Pat::Tuple(tuple) => tuple.elems.iter().map(name).collect(),
        single => Some(vec![name(single)?]),
    }
}

/// The type's name, without its path and its arguments.
fn name(ty: &Type) -> String {
    match ty {
        Type::Group(group) => name(&group.elem),
        Type::Path(path) => {
            path.path.segments.last().map(|s| s.ident.to_string()).unwrap_or_default()
        }
        other => other.to_token_stream().to_string(),
    }
}

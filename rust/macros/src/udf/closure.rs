//! Expands `udf_fn!([captures] |parameters| body)` to a registered function whose state is the
//! captures.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Error, ExprClosure, Ident, Pat, Result, Token, Type, token};

use super::entry::{self, private};
use super::iterator::IteratorInputs;
use super::kernel::{self, Loop};
use super::parameters::{Parameter, Source, sql_names, with_lifetime};

/// The parsed argument of `udf_fn!`.
struct ClosureDefinition {
    captures: Vec<(Ident, Type)>,
    closure: ExprClosure,
}

impl Parse for ClosureDefinition {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut captures = Vec::new();
        if input.peek(token::Bracket) {
            let list;
            syn::bracketed!(list in input);
            let capture = |list: ParseStream<'_>| {
                let name: Ident = list.parse()?;
                let untyped = format!("give the capture's type, as in `[{name}: i64]`");
                list.parse::<Token![:]>().map_err(|_| Error::new(name.span(), untyped))?;
                Ok((name, list.parse()?))
            };
            captures.extend(list.parse_terminated(capture, Token![,])?);
        }
        if !(input.peek(Token![|]) || input.peek(Token![move])) {
            let message = "expected a closure, as in `udf_fn!([limit: i64] |x: i64| x > limit)`; \
                           an async one must be a `#[udf] async fn`";
            return Err(input.error(message));
        }
        let closure = input.parse()?;
        input.parse::<Option<Token![,]>>()?;
        Ok(Self { captures, closure })
    }
}

pub(crate) fn expand(tokens: TokenStream) -> Result<TokenStream> {
    let ClosureDefinition { captures, mut closure } = syn::parse2(tokens.clone())?;
    let mut parameters = Vec::new();
    let (mut patterns, mut types) = (Vec::new(), Vec::new());
    for (index, input) in closure.inputs.iter_mut().enumerate() {
        let Pat::Type(typed) = input else {
            let message = "give the parameter's type, as in `|x: i64|`: its column is cast to that";
            return Err(Error::new_spanned(input, message));
        };
        parameters.push(Parameter { source: Source::Column, ..Parameter::take(index, typed)? });
        patterns.push(typed.pat.clone());
        types.push((*typed.ty).clone());
    }
    let (names, capture_types): (Vec<_>, Vec<_>) = captures.iter().cloned().unzip();
    for (name, ty) in captures {
        if matches!(ty, Type::Reference(_)) {
            let message =
                "a capture is copied to the executors; name an owned type, such as `String`";
            return Err(Error::new_spanned(ty, message));
        }
        parameters.push(Parameter { name, ty, source: Source::State });
    }

    // The parameters are bound outside the closure, so that its result may borrow from them.
    let (output, body) = (&closure.output, &closure.body);
    let run = quote!((|| #output #body)());
    let call = |values: Vec<TokenStream>| quote!({ let (#(#patterns,)*): (#(#types,)*) = (#(#values,)*); #run });
    let iterators = IteratorInputs::find(&parameters)?;
    let factory = match &iterators {
        Some(iterators) => iterators.factory(&parameters, call),
        None => kernel::factory(&parameters, &Loop::Rows, call),
    };
    let entry = entry::register("udf_fn", closure.span(), &tokens, factory);

    let private = private();
    let types: Vec<_> = types.iter().map(|ty| with_lifetime(ty, "'static")).collect();
    let state = quote!(&(#({ let value: &#capture_types = &#names; value },)*));
    let code = quote!(#private::Code::new(#entry, #state));
    // This copy of the closure is never called. The compiler infers the result type from it.
    let copy = quote!(|(#(#patterns,)*): (#(#types,)*)| #run);
    let declared = quote!(::std::vec![#(#private::parameter_type::<#types>()),*]);
    let names = sql_names(&parameters);
    Ok(match iterators {
        Some(_) => quote!(#private::of_iterator_closure(#code, #copy)),
        None => {
            quote!(#private::of_closure(#code, #declared, #copy).__with_parameter_names(#names))
        }
    })
}

//! Generates the worker's side of a scalar or table function: its set-up, and the loop over a
//! batch.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::entry::private;
use super::parameters::{Parameter, Source, with_lifetime};

/// How the worker calls the function on a batch.
pub(super) enum Loop {
    /// Once for each row.
    Rows,
    /// Once for each row, with at most this many futures in flight.
    Concurrent(usize),
    /// Once for the batch, with whole Arrow arrays.
    Vector,
    /// Once for each row, which may produce any number of rows.
    Table,
}

/// A hygienic identifier, which the user's code can't see.
pub(super) fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Generates the statements that run before the first batch. They deserialise the `#[state]`
/// parameters, evaluate the `#[setup]` expressions, and bind each value to its parameter's name.
pub(super) fn bindings(parameters: &[Parameter]) -> TokenStream {
    let setup = local("setup");
    let states = parameters.iter().filter(|p| matches!(p.source, Source::State));
    let (state_names, state_types): (Vec<_>, Vec<_>) = states.map(|p| (&p.name, p.owned())).unzip();
    let setups = parameters.iter().filter_map(|p| {
        let (Source::Setup(value), name, ty) = (&p.source, &p.name, p.owned()) else { return None };
        // In the expression, a state has the type that the function gives it.
        let borrowed = parameters.iter().filter(|p| matches!(p.source, Source::State));
        let borrowed = borrowed.filter(|p| p.referent().is_some()).map(|p| &p.name);
        Some(quote! {
            #[allow(unused_mut, unused_variables)]
            let mut #name: #ty = { #(let #borrowed = &#borrowed;)* #value };
        })
    });

    quote! {
        let (#(#state_names,)*): (#(#state_types,)*) = #setup.state()?;
        #(#setups)*
    }
}

/// Generates a `Factory`. `call` receives an expression for each column's value, and returns the
/// call.
///
/// The call can refer to `#[state]` and `#[setup]` values by their parameters' names.
pub(super) fn factory(
    parameters: &[Parameter],
    style: &Loop,
    call: impl FnOnce(Vec<TokenStream>) -> TokenStream,
) -> TokenStream {
    let private = private();
    let (setup, batch, row) = (local("setup"), local("batch"), local("row"));

    let (mut readers, mut names, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for (index, column) in
        parameters.iter().filter(|p| matches!(p.source, Source::Column)).enumerate()
    {
        let (reader, name) = (local(&format!("column_{index}")), column.name.to_string());
        if let (Loop::Vector, Some(array)) = (style, column.referent()) {
            values.push(quote_spanned!(array.span()=> #batch.array::<#array>(#index, #name)?));
        } else {
            let ty = with_lifetime(&column.ty, "'_");
            readers.push(
                quote_spanned!(ty.span()=> let #reader = #batch.reader::<#ty>(#index, #name)?;),
            );
            values.push(quote!(#private::Batch::value(&#reader, #row)?));
            names.push(reader);
        }
    }

    let (bindings, call) = (bindings(parameters), call(values));
    // A row is skipped if it has a null for a parameter that can't take one.
    let required = quote!(&[#(#batch.required(&#names)),*]);
    let per_row = quote!(|#row| ::core::result::Result::Ok(#call));
    let (runtime, run) = match style {
        Loop::Rows => (None, quote!(#batch.each_row(#required, #per_row))),
        Loop::Vector => (None, quote!(#batch.whole(#call))),
        Loop::Concurrent(most) => (
            Some(quote!(let _runtime = #private::enter_runtime()?;)),
            quote!(#batch.each_row_async(#required, #most, #per_row)),
        ),
        Loop::Table => {
            let (flow, out) = (local("flow"), local("out"));
            return quote! {
                #private::Factory::Flow(|#setup| {
                    #bindings
                    #private::flow_kernel(move |#flow| #flow.each_batch(|#batch| {
                        #(#readers)*
                        #flow.expand(#batch, #required, |#row, #out| #out.put(#call))
                    }))
                })
            };
        }
    };
    quote! {
        #private::Factory::Scalar(|#setup| {
            #runtime
            #bindings
            #setup.kernel(move |#batch| { #(#readers)* #run })
        })
    }
}

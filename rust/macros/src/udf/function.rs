//! `#[udf] fn`: leaves the function as it is, and adds a type of the same name.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, FnArg, ItemFn, Result, ReturnType, Type, parse_quote};

use super::entry::{self, private};
use super::kernel::{self, Loop};
use super::options::Options;
use super::parameters::{NOT_GENERIC, Parameter, Source, with_lifetime};

/// Calls under way at once in an async function that names no number.
const CONCURRENCY: usize = 16;

pub(super) fn expand(options: Options, mut function: ItemFn) -> Result<TokenStream> {
    let parameters = parameters(&mut function)?;
    let style = style(&options, &function, &parameters)?;
    let ReturnType::Type(_, returned) = &function.sig.output else {
        let message = "a UDF must return the column's value, as in `-> String`";
        return Err(Error::new_spanned(&function.sig, message));
    };
    let (name, visibility, private) = (&function.sig.ident, &function.vis, private());

    let factory = kernel::factory(&parameters, &style, |values| {
        let mut values = values.into_iter();
        let arguments =
            parameters.iter().map(|parameter| match (&parameter.source, &parameter.ty) {
                (Source::Column, _) => values.next().unwrap_or_default(),
                (_, ty) => kept_value(parameter, ty),
            });
        quote!(#name(#(#arguments),*))
    });
    let entry =
        entry::register(name.to_string().trim_start_matches("r#"), name.span(), &function, factory);

    let columns: Vec<_> =
        parameters.iter().filter(|p| matches!(p.source, Source::Column)).collect();
    let (udf_type, declared, result) =
        signature(&options, &columns, &with_lifetime(returned, "'static"));
    let states = parameters.iter().filter(|p| matches!(p.source, Source::State));
    let (state_names, state_types): (Vec<_>, Vec<_>) = states.map(|p| (&p.name, p.owned())).unzip();
    let marked = options.nondeterministic.then(|| quote!(.as_nondeterministic()));
    let make = quote! {
        let code = #private::Code::new(#entry, &(#(#state_names,)*));
        ::firesteel::udf::Udf::__new(code, ::core::option::Option::Some(#declared), #result)#marked
    };

    let names: Vec<_> = columns.iter().map(|column| &column.name).collect();
    let methods = if state_names.is_empty() {
        quote! {
            /// The function as a value, to register or pass on.
            #visibility fn udf() -> #udf_type { #make }

            /// Calls the function on the executors, with a column for each parameter.
            #visibility fn call(#(#names: impl ::firesteel::sql::IntoColumn),*) -> ::firesteel::sql::Column {
                let arguments: ::std::vec::Vec<::firesteel::sql::Column> =
                    ::std::vec![#(::firesteel::sql::IntoColumn::into_column(#names)),*];
                Self::udf().call_on(arguments)
            }
        }
    } else {
        quote! {
            /// The function with its state, which travels to the executors by serde.
            #visibility fn with(#(#state_names: #state_types),*) -> #udf_type { #make }
        }
    };
    let doc = format!("Runs the function `{name}` on Spark's executors.");
    Ok(quote! {
        #function

        #[doc = #doc]
        #[allow(non_camel_case_types, dead_code, missing_debug_implementations)]
        #visibility struct #name {}

        #[allow(dead_code, clippy::too_many_arguments, clippy::type_complexity)]
        impl #name { #methods }
    })
}

fn parameters(function: &mut ItemFn) -> Result<Vec<Parameter>> {
    let generics = &function.sig.generics;
    if generics.type_params().count() + generics.const_params().count() > 0 {
        return Err(Error::new_spanned(generics, NOT_GENERIC));
    }
    let mut parameters = Vec::new();
    for (index, input) in function.sig.inputs.iter_mut().enumerate() {
        let FnArg::Typed(typed) = input else {
            let message = "a UDF is a free function; pass what it needs as a `#[state]` parameter";
            return Err(Error::new_spanned(input, message));
        };
        parameters.push(Parameter::take(index, typed)?);
    }
    // A state may be there only for a set-up to use.
    if parameters.iter().any(|parameter| matches!(parameter.source, Source::Setup(_))) {
        for (input, parameter) in function.sig.inputs.iter_mut().zip(&parameters) {
            if let (FnArg::Typed(typed), Source::State) = (input, &parameter.source) {
                typed.attrs.push(parse_quote!(#[allow(unused_variables)]));
            }
        }
    }
    Ok(parameters)
}

fn style(options: &Options, function: &ItemFn, parameters: &[Parameter]) -> Result<Loop> {
    let refuse = |message| Err(Error::new_spanned(&function.sig, message));
    let mut columns = parameters.iter().filter(|p| matches!(p.source, Source::Column)).peekable();
    match (options.vector, function.sig.asyncness, options.concurrency) {
        (true, Some(_), _) => refuse("a `vector` function can't be async; drop one of the two"),
        (_, None, Some(_)) => refuse("`concurrency` is for an `async fn`"),
        (false, Some(_), most) => Ok(Loop::Concurrent(most.unwrap_or(CONCURRENCY))),
        (false, None, None) => Ok(Loop::Rows),
        (true, None, None) if columns.peek().is_none() => {
            refuse("a `vector` function needs an array, to know how many values to give")
        }
        (true, None, None) => match columns.find(|column| column.referent().is_none()) {
            Some(column) => {
                let message = "a `vector` function borrows its arrays, as in `&Float64Array`";
                Err(Error::new_spanned(&column.ty, message))
            }
            None => Ok(Loop::Vector),
        },
    }
}

/// A state or a set-up, as its parameter takes it.
fn kept_value(parameter: &Parameter, ty: &Type) -> TokenStream {
    let name = &parameter.name;
    match (ty, parameter.referent()) {
        (Type::Reference(reference), _) if reference.mutability.is_some() => quote!(&mut #name),
        (_, Some(_)) => quote!(&#name),
        (_, None) => quote_spanned!(ty.span()=> ::core::clone::Clone::clone(&#name)),
    }
}

/// The `Udf` type, and expressions for its parameters' and its result's Spark types.
fn signature(
    options: &Options,
    columns: &[&Parameter],
    returned: &Type,
) -> (TokenStream, TokenStream, TokenStream) {
    let private = private();
    let types = columns.iter().map(|column| match column.referent() {
        Some(array) if options.vector => array.clone(),
        _ => with_lifetime(&column.ty, "'static"),
    });
    let types: Vec<_> = types.collect();
    let some = |value: Option<TokenStream>| {
        value.map_or(
            quote!(::core::option::Option::None),
            |v| quote!(::core::option::Option::Some(#v)),
        )
    };
    let (value, declared, result);
    if options.vector {
        let ddl = some(options.returns.as_ref().map(|ddl| quote!(#ddl)));
        value = quote_spanned!(returned.span()=> <#returned as #private::VectorResult>::Value);
        declared = quote!(#(<#types as #private::VectorArgument>::declared()),*);
        result =
            quote!(#private::returning(#ddl, <#value as #private::VectorArgument>::declared()));
    } else {
        let digits = some(options.digits.map(|(precision, scale)| quote!((#precision, #scale))));
        value = quote_spanned!(returned.span()=> <#returned as #private::Returned>::Value);
        declared = quote!(#(#private::parameter_type::<#types>()),*);
        result = quote!(#private::result_type::<#returned>(#digits));
    }
    (quote!(::firesteel::udf::Udf<(#(#types,)*), #value>), quote!(::std::vec![#declared]), result)
}

//! `#[udf] fn`: leaves the function as it is, and adds a type of the same name.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, FnArg, ItemFn, Result, ReturnType, Type, parse_quote};

use super::entry::{self, private};
use super::iterator::{IteratorInputs, Returns};
use super::kernel::{self, Loop};
use super::options::Options;
use super::parameters::{NOT_GENERIC, Parameter, Source, sql_names, with_lifetime};

/// The number of concurrent calls of an async function whose attribute states none.
const CONCURRENCY: usize = 16;

pub(super) fn expand(options: Options, mut function: ItemFn) -> Result<TokenStream> {
    let parameters = parameters(&mut function)?;
    let returned = match &function.sig.output {
        ReturnType::Type(_, returned) => Returns::new(returned)?,
        ReturnType::Default => Returns::new(&parse_quote!(()))?,
    };
    let (name, visibility, private) = (&function.sig.ident, &function.vis, private());
    let columns: Vec<_> =
        parameters.iter().filter(|p| matches!(p.source, Source::Column)).collect();

    let call = |values: Vec<TokenStream>| {
        let mut values = values.into_iter();
        let arguments =
            parameters.iter().map(|parameter| match (&parameter.source, &parameter.ty) {
                (Source::Column, _) => values.next().unwrap_or_default(),
                (_, ty) => kept_value(parameter, ty),
            });
        quote!(#name(#(#arguments),*))
    };
    let iterators = IteratorInputs::find(&parameters)?;
    let (factory, (udf_type, make)) = match &iterators {
        Some(iterators) => {
            check_over_rows(&options, &function)?;
            (iterators.factory(&parameters, call), over_rows(&options, &columns, &returned))
        }
        None => {
            let style = style(&options, &function, &parameters, &returned)?;
            (kernel::factory(&parameters, &style, call), of_columns(&options, &columns, &returned))
        }
    };
    let entry =
        entry::register(name.to_string().trim_start_matches("r#"), name.span(), &function, factory);

    let states = parameters.iter().filter(|p| matches!(p.source, Source::State));
    let (state_names, state_types): (Vec<_>, Vec<_>) = states.map(|p| (&p.name, p.owned())).unzip();
    let marked = options.nondeterministic.then(|| quote!(.as_nondeterministic()));
    let sql_names = sql_names(&parameters);
    let with_names = iterators.is_none().then(|| quote!(.__with_parameter_names(#sql_names)));
    let make = quote! {
        let code = #private::Code::new(#entry, &(#(#state_names,)*));
        #make #with_names #marked
    };

    let names: Vec<_> = columns.iter().map(|column| &column.name).collect();
    // A function that returns nothing is for `foreach`, and makes no column.
    let gives_column = iterators.is_none() && matches!(function.sig.output, ReturnType::Type(..));
    let call = gives_column.then(|| quote! {
        /// Calls the function on the executors, with a column for each parameter.
        #visibility fn call(#(#names: impl ::firesteel::sql::IntoColumn),*) -> ::firesteel::sql::Column {
            let arguments: ::std::vec::Vec<::firesteel::sql::Column> =
                ::std::vec![#(::firesteel::sql::IntoColumn::into_column(#names)),*];
            Self::udf().call_on(arguments)
        }
    });
    let methods = if state_names.is_empty() {
        quote! {
            /// The function as a value, to register or pass on.
            #visibility fn udf() -> #udf_type { #make }

            #call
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
    // A state may exist only for a `#[setup]` expression to use.
    if parameters.iter().any(|parameter| matches!(parameter.source, Source::Setup(_))) {
        for (input, parameter) in function.sig.inputs.iter_mut().zip(&parameters) {
            if let (FnArg::Typed(typed), Source::State) = (input, &parameter.source) {
                typed.attrs.push(parse_quote!(#[allow(unused_variables)]));
            }
        }
    }
    Ok(parameters)
}

/// Rejects the options that don't apply to a function over a partition or a group.
fn check_over_rows(options: &Options, function: &ItemFn) -> Result<()> {
    let is_marked = options.vector || options.table || options.nondeterministic;
    if is_marked || options.concurrency.is_some() || function.sig.asyncness.is_some() {
        let message = "a function over `Rows` or `Batches` is not async, and takes no option but \
                       `precision` and `scale`";
        return Err(Error::new_spanned(&function.sig, message));
    }
    Ok(())
}

/// Chooses how the worker calls a scalar or table function, and rejects options that conflict.
fn style(
    options: &Options,
    function: &ItemFn,
    parameters: &[Parameter],
    returned: &Returns,
) -> Result<Loop> {
    let refuse = |message| Err(Error::new_spanned(&function.sig, message));
    let mut columns = parameters.iter().filter(|p| matches!(p.source, Source::Column)).peekable();
    match (options.vector, function.sig.asyncness, options.concurrency) {
        (false, None, None) if options.table => Ok(Loop::Table),
        _ if options.table => refuse("a `table` function is neither `vector` nor async"),
        _ if returned.is_lazy => refuse(
            "to give a row for each item, write `#[udf(table)]`; to give an array, return a `Vec`",
        ),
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

/// The expression that passes a `#[state]` or `#[setup]` value to its parameter. The worker keeps
/// the value between calls, so it is borrowed or cloned, and never moved.
fn kept_value(parameter: &Parameter, ty: &Type) -> TokenStream {
    let name = &parameter.name;
    match (ty, parameter.referent()) {
        (Type::Reference(reference), _) if reference.mutability.is_some() => quote!(&mut #name),
        (_, Some(_)) => quote!(&#name),
        (_, None) => quote_spanned!(ty.span()=> ::core::clone::Clone::clone(&#name)),
    }
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(::core::option::Option::None), |v| quote!(::core::option::Option::Some(#v)))
}

/// The precision and scale of a decimal result, as an `Option` expression.
fn digits(options: &Options) -> TokenStream {
    optional(options.digits.map(|(precision, scale)| quote!((#precision, #scale))))
}

/// For a function over a partition or a group, returns the type of its UDF, and an expression that
/// builds it from `code`.
fn over_rows(
    options: &Options,
    columns: &[&Parameter],
    Returns { ty, marker, .. }: &Returns,
) -> (TokenStream, TokenStream) {
    let (private, digits, types) = (private(), digits(options), columns.iter().map(|c| &c.ty));
    let output = quote_spanned!(ty.span()=> <#ty as #private::Produced<#marker>>::Output);
    (
        quote!(::firesteel::udf::partitions::IteratorUdf<(#(#types,)*), #output>),
        quote!(#private::iterator_udf::<_, #marker, #ty>(code, #digits)),
    )
}

/// For a scalar or table function, returns the type of its UDF, and an expression that builds it
/// from `code`.
fn of_columns(
    options: &Options,
    columns: &[&Parameter],
    Returns { ty: returned, marker, .. }: &Returns,
) -> (TokenStream, TokenStream) {
    let (private, digits) = (private(), digits(options));
    let types = columns.iter().map(|column| match column.referent() {
        Some(array) if options.vector => array.clone(),
        _ => with_lifetime(&column.ty, "'static"),
    });
    let types: Vec<_> = types.collect();
    let declared = match options.vector {
        true => quote!(
            ::std::vec![#(#private::array_parameter(<#types as #private::VectorArgument>::declared())),*]
        ),
        false => quote!(::std::vec![#(#private::parameter_type::<#types>()),*]),
    };
    let scalar = |result| quote!(::firesteel::udf::Udf::__new(code, ::core::option::Option::Some(#declared), #result));
    let (value, make);
    if options.table {
        let row = quote_spanned!(returned.span()=> <#returned as #private::Expanded<#marker>>::Row);
        value = quote!(::firesteel::udf::Many<#row>);
        make = quote!(#private::table_udf::<_, #marker, #returned>(code, #declared, #digits));
    } else if options.vector {
        let ddl = optional(options.returns.as_ref().map(|ddl| quote!(#ddl)));
        value = quote_spanned!(returned.span()=> <#returned as #private::VectorResult>::Value);
        make = scalar(
            quote!(#private::returning(#ddl, <#value as #private::VectorArgument>::declared())),
        );
    } else {
        value = quote_spanned!(returned.span()=> <#returned as #private::Returned>::Value);
        make = scalar(quote!(#private::result_type::<#returned>(#digits)));
    }
    (quote!(::firesteel::udf::Udf<(#(#types,)*), #value>), make)
}

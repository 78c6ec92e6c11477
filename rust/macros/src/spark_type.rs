//! `#[derive(SparkType)]`: implements `Typed`, `ToSpark` and `FromSpark` for a struct or a newtype.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Generics, Index, Lifetime, LitInt, LitStr};
use syn::{Result, Type, parse_quote};

/// The options of one field's `#[spark(…)]` attributes.
#[derive(Default)]
struct Options {
    rename: Option<LitStr>,
    decimal: Option<(u8, u8)>,
}

fn spark_attributes(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("spark"))
}

impl Options {
    fn parse(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        for attribute in spark_attributes(attributes) {
            let (mut precision, mut scale) = (None::<u8>, None::<u8>);
            attribute.parse_nested_meta(|meta| {
                let number = || meta.value()?.parse::<LitInt>()?.base10_parse().map(Some);
                match meta.path.get_ident().map(ToString::to_string).as_deref() {
                    Some("rename") => options.rename = Some(meta.value()?.parse()?),
                    Some("precision") => precision = number()?,
                    Some("scale") => scale = number()?,
                    _ => return Err(meta.error("a field takes `rename`, `precision` and `scale`")),
                }
                Ok(())
            })?;
            match (precision, scale) {
                (None, None) => {}
                (Some(p @ 1..=38), Some(s)) if s <= p => options.decimal = Some((p, s)),
                _ => {
                    let rule = "give both a `precision` from 1 to 38 and a `scale` no larger";
                    return Err(Error::new_spanned(attribute, rule));
                }
            }
        }
        Ok(options)
    }

    fn data_type(&self, ty: &Type) -> TokenStream {
        let default = quote_spanned!(ty.span()=> <#ty as __p::Typed>::spark_type());
        match self.decimal {
            Some((precision, scale)) => quote!(__p::with_decimal(#default, #precision, #scale)),
            None => default,
        }
    }
}

/// Converts a snake_case field name to the case that `rename_all` names.
fn recase(name: &str, case: &LitStr) -> Result<String> {
    let capital = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let (first, rest) = name.split_once('_').unwrap_or((name, ""));
    let rest: String = rest.split('_').map(capital).collect();
    Ok(match case.value().as_str() {
        "lowercase" | "snake_case" => name.to_lowercase(),
        "UPPERCASE" | "SCREAMING_SNAKE_CASE" => name.to_uppercase(),
        "camelCase" => first.to_owned() + &rest,
        "PascalCase" => capital(first) + &rest,
        "kebab-case" => name.replace('_', "-"),
        "SCREAMING-KEBAB-CASE" => name.replace('_', "-").to_uppercase(),
        _ => {
            let known = "expected one of lowercase, UPPERCASE, camelCase, PascalCase, snake_case, \
                         SCREAMING_SNAKE_CASE, kebab-case and SCREAMING-KEBAB-CASE";
            return Err(Error::new_spanned(case, known));
        }
    })
}

/// The generics of the three impls, each with its bound on every type parameter.
struct Bounds {
    typed: Generics,
    write: Generics,
    read: Generics,
    /// The lifetime for which a value may borrow from its array: the struct's own lifetime, if it
    /// has one.
    life: Lifetime,
}

impl Bounds {
    fn new(generics: &Generics) -> Result<Self> {
        if let Some(second) = generics.lifetimes().nth(1) {
            return Err(Error::new_spanned(second, "a `SparkType` has one lifetime at most"));
        }
        let own = generics.lifetimes().next().map(|param| param.lifetime.clone());
        let life = own.clone().unwrap_or_else(|| Lifetime::new("'__spark", Span::call_site()));
        let bound = |bound: TokenStream| {
            let mut generics = generics.clone();
            generics.type_params_mut().for_each(|param| param.bounds.push(parse_quote!(#bound)));
            generics
        };
        let mut read = bound(quote!(__t::FromSpark<#life>));
        if own.is_none() {
            read.params.insert(0, parse_quote!(#life));
        }
        Ok(Self {
            typed: bound(quote!(__p::Typed)),
            write: bound(quote!(__t::ToSpark)),
            read,
            life,
        })
    }
}

/// The bodies of the three impls, and the helper items that they need.
struct Bodies {
    items: TokenStream,
    typed: TokenStream,
    write: TokenStream,
    read: TokenStream,
}

pub(crate) fn derive(input: &DeriveInput) -> Result<TokenStream> {
    let mut case = None;
    for attribute in spark_attributes(&input.attrs) {
        attribute.parse_nested_meta(|meta| {
            if !meta.path.is_ident("rename_all") {
                return Err(meta.error("a struct takes `rename_all`; the rest go on its fields"));
            }
            case = Some(meta.value()?.parse::<LitStr>()?);
            Ok(())
        })?;
    }
    let bounds = Bounds::new(&input.generics)?;
    let refuse = |why| Err(Error::new_spanned(&input.ident, why));
    let Data::Struct(data) = &input.data else {
        return refuse("Spark has no enums or unions: use a `String`, or a struct of `Option`s");
    };
    let Bodies { items, typed, write, read } = match &data.fields {
        Fields::Named(_) => record(input, &data.fields, case.as_ref(), &bounds)?,
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
            newtype(&fields.unnamed[0], &bounds)?
        }
        _ => return refuse("a `SparkType` needs named fields, or exactly one unnamed field"),
    };
    let (name, life) = (&input.ident, &bounds.life);
    let (_, arguments, conditions) = input.generics.split_for_impl();
    let [typed_generics, write_generics, read_generics] =
        [&bounds.typed, &bounds.write, &bounds.read].map(|generics| generics.split_for_impl().0);
    Ok(quote! {
        const _: () = {
            use ::firesteel::types::{self as __t, __private as __p};
            use ::firesteel::Result as __Result;

            #items
            #[automatically_derived]
            impl #typed_generics __p::Typed for #name #arguments #conditions {
                type Owned = Self;
                #typed
            }
            #[automatically_derived]
            impl #write_generics __t::ToSpark for #name #arguments #conditions { #write }
            #[automatically_derived]
            impl #read_generics __t::FromSpark<#life> for #name #arguments #conditions { #read }
        };
    })
}

/// A newtype is transparent: it has its field's Spark type, and delegates to that field's impls.
fn newtype(field: &syn::Field, Bounds { life, .. }: &Bounds) -> Result<Bodies> {
    let options = Options::parse(&field.attrs)?;
    if let Some(rename) = &options.rename {
        return Err(Error::new_spanned(rename, "a newtype's field has no name in Spark"));
    }
    let (ty, data_type) = (&field.ty, options.data_type(&field.ty));
    let inner = quote_spanned!(ty.span()=> <#ty as __t::FromSpark<#life>>);
    Ok(Bodies {
        items: TokenStream::new(),
        typed: quote! {
            const NULLABLE: bool = <#ty as __p::Typed>::NULLABLE;
            const IS_RECORD: bool = <#ty as __p::Typed>::IS_RECORD;
            const BY_NAME: bool = <#ty as __p::Typed>::BY_NAME;
            fn spark_type() -> __t::DataType { #data_type }
        },
        write: quote! {
            type Sink = <#ty as __t::ToSpark>::Sink;
            #[inline]
            fn write(&self, __out: &mut __p::Writer<Self::Sink>) -> __Result<()> {
                __t::ToSpark::write(&self.0, __out)
            }
            fn to_value(&self) -> __t::Value { __t::ToSpark::to_value(&self.0) }
        },
        read: quote! {
            type Source = #inner::Source;
            fn source(__array: &#life dyn __p::Array, __path: &str) -> __Result<Self::Source> {
                #inner::source(__array, __path)
            }
            #[inline]
            fn read(__source: &Self::Source, __row: usize) -> __Result<Self> {
                #inner::read(__source, __row).map(Self)
            }
            #[inline]
            fn null() -> ::core::option::Option<Self> { #inner::null().map(Self) }
            fn from_value(__value: &#life __t::Value) -> __Result<Self> {
                #inner::from_value(__value).map(Self)
            }
        },
    })
}

/// A struct with named fields becomes a Spark struct, with a column writer and reader for each
/// field.
fn record(
    input: &DeriveInput,
    fields: &Fields,
    case: Option<&LitStr>,
    bounds: &Bounds,
) -> Result<Bodies> {
    let (mut names, mut data_types) = (Vec::new(), Vec::new());
    for field in fields {
        let options = Options::parse(&field.attrs)?;
        let own = field.ident.as_ref().map(|ident| ident.unraw().to_string()).unwrap_or_default();
        let name = match (&options.rename, case) {
            (Some(rename), _) => rename.value(),
            (None, Some(case)) => recase(&own, case)?,
            (None, None) => own,
        };
        if names.contains(&name) {
            return Err(Error::new_spanned(
                field,
                format!("two fields are named `{name}` in Spark"),
            ));
        }
        names.push(name);
        data_types.push(options.data_type(&field.ty));
    }
    let members: Vec<_> = fields.members().collect();
    let types: Vec<_> = fields.iter().map(|field| &field.ty).collect();
    let at: Vec<_> = (0..fields.len()).map(Index::from).collect();
    let Bounds { write, read, life, .. } = bounds;
    let (write_generics, arguments, conditions) = write.split_for_impl();
    let read_arguments = read.split_for_impl().1;
    let (name, marker) = (&input.ident, quote!(::core::marker::PhantomData));
    let sinks = types.iter().map(|ty| quote_spanned!(ty.span()=> <#ty as __t::ToSpark>::Sink));
    let readers = types.iter().map(|ty| quote_spanned!(ty.span()=> __p::Reader<#life, #ty>));
    let count = fields.len();
    Ok(Bodies {
        // The writers and readers are wrapped in structs, because a tuple as the associated type
        // would expose a private field's type.
        items: quote! {
            pub struct __Writers #write (
                #(__p::Writer<#sinks>,)* #marker<fn(&#name #arguments)>
            ) #conditions;
            pub struct __Readers #read (
                #(#readers,)* #marker<fn(&#life (), &#name #arguments)>
            ) #conditions;

            impl #write_generics __p::Children for __Writers #arguments #conditions {
                fn new<'__t>(__at: impl Fn(usize) -> &'__t __p::ArrowType, __rows: usize) -> Self {
                    Self(#(__p::Writer::new(__at(#at), __rows),)* #marker)
                }
                #[inline]
                fn bytes(&self) -> usize { 0 #(+ self.#at.bytes())* }
                fn push_null(&mut self) { #(self.#at.push_null();)* }
                fn finish(self) -> __Result<::std::vec::Vec<__p::ArrayRef>> {
                    __Result::Ok(::std::vec![#(self.#at.finish()?),*])
                }
            }
        },
        typed: quote! {
            const IS_RECORD: bool = true;
            const BY_NAME: bool = true;
            fn spark_type() -> __t::DataType {
                __t::StructType::new([#(__p::field::<#types>(#names, #data_types)),*]).into()
            }
        },
        write: quote! {
            type Sink = __p::RecordSink<__Writers #arguments>;
            #[inline]
            fn write(&self, __out: &mut __p::Writer<Self::Sink>) -> __Result<()> {
                #(__out.sink.write(#at, &self.#members, |__writers| &mut __writers.#at)?;)*
                __out.sink.end_row()
            }
            fn to_value(&self) -> __t::Value {
                let __fields: [(&str, __t::Value); #count] =
                    [#((#names, __t::ToSpark::to_value(&self.#members))),*];
                __t::Value::Struct(__t::Row::named(__fields))
            }
        },
        read: quote! {
            type Source = __Readers #read_arguments;
            fn source(__array: &#life dyn __p::Array, __path: &str) -> __Result<Self::Source> {
                let __record = __p::Record::new::<Self>(__array, __path)?;
                __Result::Ok(__Readers(#(__record.named(#names)?,)* #marker))
            }
            #[inline]
            fn read(__source: &Self::Source, __row: usize) -> __Result<Self> {
                __Result::Ok(Self { #(#members: __source.#at.get(__row)?),* })
            }
            fn from_value(__value: &#life __t::Value) -> __Result<Self> {
                let __row = __p::named_row::<Self>(__value)?;
                __Result::Ok(Self { #(#members: __p::named_value(__row, #names, #at)?),* })
            }
        },
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn what_has_no_spark_type_is_refused_with_a_remedy() {
        for (source, remedy) in [
            ("enum E { A }", "use a `String`"),
            ("struct S(i32, i32);", "needs named fields"),
            ("struct S<'a, 'b> { a: &'a str, b: &'b str }", "one lifetime"),
            ("struct S { #[spark(precision = 5)] a: Decimal }", "give both"),
            ("struct S { #[spark(precision = 39, scale = 0)] a: Decimal }", "1 to 38"),
            ("struct S { #[spark(skip)] a: i32 }", "takes `rename`"),
            ("struct S { a: i32, #[spark(rename = \"a\")] b: i32 }", "two fields are named `a`"),
            ("#[spark(rename_all = \"Title\")] struct S { a: i32 }", "camelCase"),
        ] {
            let error = super::derive(&syn::parse_str(source).unwrap()).unwrap_err();
            assert!(error.to_string().contains(remedy), "{source}: {error}");
        }
    }
}

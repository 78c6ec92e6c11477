//! Parses a function's parameters, each of which is a column, a `#[state]` or a `#[setup]`.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Error, Expr, Ident, Lifetime, Pat, PatType, Result, Type, TypeReference, parse_quote};

pub(super) struct Parameter {
    /// The user's name for it, or one made up for a pattern.
    pub(super) name: Ident,
    pub(super) ty: Type,
    pub(super) source: Source,
}

pub(super) enum Source {
    Column,
    /// `#[state]`: from the driver.
    State,
    /// `#[setup(EXPRESSION)]`: made once in each worker.
    Setup(Expr),
}

impl Parameter {
    /// Parses a parameter, and removes our attributes from it.
    pub(super) fn take(index: usize, typed: &mut PatType) -> Result<Self> {
        let mut source = Source::Column;
        for attribute in std::mem::take(&mut typed.attrs) {
            if attribute.path().is_ident("state") {
                attribute.meta.require_path_only()?;
                source = Source::State;
            } else if attribute.path().is_ident("setup") {
                source = Source::Setup(attribute.parse_args()?);
            } else {
                typed.attrs.push(attribute);
            }
        }
        match (&*typed.ty, &source) {
            (Type::ImplTrait(_), _) => Err(Error::new_spanned(&typed.ty, NOT_GENERIC))?,
            (Type::Reference(to), Source::Column | Source::State) if to.mutability.is_some() => {
                let message = "a UDF can't change its arguments or its state; use `&` or a value";
                Err(Error::new_spanned(&typed.ty, message))?
            }
            _ => {}
        }
        let name = match &*typed.pat {
            Pat::Ident(named) => named.ident.clone(),
            _ => format_ident!("argument_{}", index + 1),
        };
        Ok(Self { name, ty: (*typed.ty).clone(), source })
    }

    /// What a reference points to.
    pub(super) fn referent(&self) -> Option<&Type> {
        if let Type::Reference(to) = ungrouped(&self.ty) { Some(&to.elem) } else { None }
    }

    /// The owned type in which a worker stores the value: `String` for `&str`, `Vec<T>` for `&[T]`,
    /// and `T` for any other `&T`.
    pub(super) fn owned(&self) -> Type {
        match self.referent() {
            Some(Type::Slice(slice)) => {
                let item = &slice.elem;
                parse_quote!(::std::vec::Vec<#item>)
            }
            Some(Type::Path(path)) if path.path.is_ident("str") => {
                parse_quote!(::std::string::String)
            }
            Some(other) => other.clone(),
            None => self.ty.clone(),
        }
    }
}

/// The names by which SQL may pass the columns among `parameters`, as a slice of strings.
pub(super) fn sql_names(parameters: &[Parameter]) -> TokenStream {
    let columns = parameters.iter().filter(|p| matches!(p.source, Source::Column));
    let names = columns.map(|column| column.name.unraw().to_string());
    quote!(&[#(#names),*])
}

/// Strips the invisible groups that a user's `macro_rules!` puts around a type.
pub(super) fn ungrouped(mut ty: &Type) -> &Type {
    while let Type::Group(group) = ty {
        ty = &group.elem;
    }
    ty
}

pub(super) const NOT_GENERIC: &str = "a UDF can't be generic, since its columns need types; write one for each type, and take a \
     partition as `Rows<T>`";

/// Replaces every lifetime in `ty`, including the elided ones, with `lifetime`.
pub(super) fn with_lifetime(ty: &Type, lifetime: &str) -> Type {
    struct Replace(Lifetime);
    impl VisitMut for Replace {
        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            *lifetime = self.0.clone();
        }

        fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
            reference.lifetime = Some(self.0.clone());
            visit_mut::visit_type_reference_mut(self, reference);
        }
    }
    let mut ty = ty.clone();
    Replace(Lifetime::new(lifetime, Span::call_site())).visit_type_mut(&mut ty);
    ty
}

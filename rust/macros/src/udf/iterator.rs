//! Expands functions that take `Rows` or `Batches`, and names the types of results that are
//! iterators.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Error, GenericArgument, PathArguments, Result, Type, TypeParamBound, parse_quote};

use super::entry::private;
use super::kernel::{self, local};
use super::parameters::{Parameter, Source, ungrouped, with_lifetime};

/// Whether the type is written as `Rows<…>` or `Batches`. A macro can't resolve names, so an alias
/// is not recognised.
fn is_stream(ty: &Type) -> bool {
    let Type::Path(path) = ungrouped(ty) else { return false };
    path.path.segments.last().is_some_and(|last| match last.arguments {
        PathArguments::None => last.ident == "Batches",
        _ => last.ident == "Rows",
    })
}

/// The parameters of a function over a partition or a group: an optional key, and one input
/// iterator, or two for a cogroup. They have nothing to do with Structured Streaming.
pub(super) struct IteratorInputs<'a> {
    key: Option<&'a Type>,
    sides: Vec<&'a Type>,
}

impl<'a> IteratorInputs<'a> {
    /// `None` for a function of another kind.
    pub(super) fn find(parameters: &'a [Parameter]) -> Result<Option<Self>> {
        let columns = parameters.iter().filter(|p| matches!(p.source, Source::Column));
        let columns: Vec<_> = columns.collect();
        let Some(first) = columns.iter().position(|p| is_stream(p.referent().unwrap_or(&p.ty)))
        else {
            return Ok(None);
        };
        if let Some(borrowed) = columns.iter().find(|column| column.referent().is_some()) {
            let message = "a key, `Rows` and `Batches` are taken by value, as in \
                           `key: String, rows: Rows<T>`";
            return Err(Error::new_spanned(&borrowed.ty, message));
        }
        let (keys, sides) = columns.split_at(first);
        let misplaced = sides.iter().find(|side| !is_stream(&side.ty));
        if let Some(extra) = keys.get(1).or(misplaced).or(sides.get(2)) {
            let message = "a function over rows takes at most one key, then one or two `Rows` or \
                           `Batches`; make several keys a tuple, and other values `#[state]`";
            return Err(Error::new_spanned(&extra.ty, message));
        }
        let sides = sides.iter().map(|side| &side.ty).collect();
        Ok(Some(Self { key: keys.first().map(|key| &key.ty), sides }))
    }

    /// Generates a `Factory`, as [`kernel::factory`] does.
    pub(super) fn factory(
        &self,
        parameters: &[Parameter],
        call: impl FnOnce(Vec<TokenStream>) -> TokenStream,
    ) -> TokenStream {
        let private = private();
        let (setup, flow, out) = (local("setup"), local("flow"), local("out"));
        let (mut inputs, mut values) = (Vec::new(), Vec::new());
        let types = [self.key, self.sides.first().copied(), self.sides.get(1).copied()];
        for (name, ty) in ["key", "left", "right"].map(local).into_iter().zip(types) {
            inputs.push(ty.map_or(quote!(_: #private::Absent), |ty| quote!(#name: #ty)));
            values.extend(ty.map(|_| quote!(#name)));
        }
        let (bindings, call) = (kernel::bindings(parameters), call(values));
        quote! {
            #private::Factory::Flow(|#setup| {
                #bindings
                #private::flow_kernel(move |#flow| {
                    #flow.each_group(|#(#inputs,)* #out| #private::produce(#call, #out))
                })
            })
        }
    }
}

/// A function's return type, rewritten so that generated code can name it. `impl Iterator` can't be
/// named, so `Empty` with the same item type replaces it. `marker` selects the trait impl for a
/// plain value, an iterator, or a `Result` of an iterator.
pub(super) struct Returns {
    pub(super) ty: Type,
    pub(super) marker: TokenStream,
    pub(super) is_lazy: bool,
}

impl Returns {
    pub(super) fn new(written: &Type) -> Result<Self> {
        let (mut ty, mut opaque) = (written.clone(), Opaque(Ok(false)));
        opaque.visit_type_mut(&mut ty);
        let is_lazy = opaque.0?;
        let marker = match ungrouped(written) {
            Type::ImplTrait(_) => quote!(Lazy),
            _ if is_lazy => quote!(TryLazy),
            _ => quote!(Eager),
        };
        let private = private();
        Ok(Self { ty: with_lifetime(&ty, "'static"), marker: quote!(#private::#marker), is_lazy })
    }
}

/// Replaces `impl Iterator` with a nameable iterator type, and records whether there was one.
struct Opaque(Result<bool>);

impl VisitMut for Opaque {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let Type::ImplTrait(opaque) = ty else { return visit_mut::visit_type_mut(self, ty) };
        match opaque.bounds.iter().find_map(item_of) {
            Some(item) => (*ty, self.0) = (parse_quote!(::core::iter::Empty<#item>), Ok(true)),
            None => {
                let message = "name the result's type, or write `impl Iterator<Item = …>`";
                self.0 = Err(Error::new_spanned(ty, message));
            }
        }
    }
}

/// Returns the `T` of a bound such as `Iterator<Item = T>`.
fn item_of(bound: &TypeParamBound) -> Option<Type> {
    let TypeParamBound::Trait(bound) = bound else { return None };
    let last = bound.path.segments.last().filter(|last| last.ident != "IntoIterator")?;
    let PathArguments::AngleBracketed(list) = &last.arguments else { return None };
    list.args.iter().find_map(|argument| match argument {
        GenericArgument::AssocType(item) if item.ident == "Item" => Some(item.ty.clone()),
        _ => None,
    })
}

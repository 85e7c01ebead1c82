//! The checks on a message's values.

use crate::emit::tokens::{address_type, camel, ident, number, range, version_variant};
use crate::model::{Bounds, Element, Kind, Message, Spec, Type};
use proc_macro2::TokenStream;
use quote::quote;

/// What an error says of field `index`, or of the whole message.
pub(super) fn rule(spec: &Spec, message: &Message, index: Option<usize>, allowed: &[Bounds]) -> TokenStream {
    let field = index.map(|index| &message.fields[index]);
    let (name, field_name) = (&message.name, field.map_or("", |field| &field.name));
    let position = number(index.map_or(0, |index| index + 1));
    let allowed = allowed.iter().copied().map(range);
    let regions =
        field.map(|field| spec.regions_of(field)).unwrap_or_default().into_iter().map(|region| camel(&region.name));
    quote!(&Rule { message: #name, field: #field_name, position: #position, allowed: &[#(#allowed),*], regions: &[#(Region::#regions),*] })
}

fn pattern(allowed: &[Bounds]) -> TokenStream {
    let ranges = allowed.iter().map(|&(min, max)| if min == max { number(min) } else { range((min, max)) });
    quote!(#(#ranges)|*)
}

/// Statements that check local variables named after the fields. `data_len` stands in for data that is not there yet.
pub(super) fn checks(spec: &Spec, message: &Message, data_len: Option<TokenStream>) -> TokenStream {
    (0..message.fields.len()).map(|index| field_checks(spec, message, index, data_len.clone())).collect()
}

fn field_checks(spec: &Spec, message: &Message, index: usize, data_len: Option<TokenStream>) -> TokenStream {
    let field = &message.fields[index];
    let name = ident(&field.name);
    let len = data_len.unwrap_or_else(|| quote!(#name.len()));
    let rule = |allowed: &[Bounds]| rule(spec, message, Some(index), allowed);
    let in_range = |allowed: &[Bounds]| {
        let (pattern, rule) = (pattern(allowed), rule(allowed));
        quote!(check::that(matches!(#name, #pattern), #name, Cause::Value, #rule)?)
    };
    let width_at = |address: usize| {
        let address = ident(&message.fields[address].name);
        quote!(#address.region().value_width())
    };
    let length = field.ty.length().map(range);
    let length_rule = rule(field.ty.length().as_slice());
    let own = match &field.ty {
        Type::Int { by: Some(by), .. } => {
            let (selector, all) = (ident(&message.fields[by.field].name), &spec.enums[by.of_enum]);
            let (ty, variants) = (camel(&all.name), all.values.iter().map(|value| camel(&value.name)));
            let checks = by.cases.iter().map(|&case| in_range(&[case]));
            quote!(match #selector { #(#ty::#variants => #checks,)* })
        }
        Type::Int { int, allowed, .. } if allowed != &[int.bounds()] => {
            let check = in_range(allowed);
            quote!(#check;)
        }
        Type::Address { space, span, .. } if message.kind != Kind::Command => {
            let (ty, rule) = (address_type(spec, *space), rule(&[]));
            let sizes_payload = message.payload().and_then(|payload| payload.ty.width_from()) == Some(index);
            let binding = (span.is_some() || sizes_payload).then(|| quote!(let #name =));
            quote!(#binding #ty::for_field(#name, #rule)?;)
        }
        Type::Text { .. } => quote!(check::text(#name, #length, #length_rule)?;),
        Type::Bytes { .. } => quote!(check::length(#len, #length, #length_rule)?;),
        Type::Array { element, .. } => {
            let width = match *element {
                Element::Fixed(int) => number(int.width),
                Element::Of(address) => width_at(address),
            };
            let rule = rule(&[]);
            quote! {
                check::width(#name, #width, #rule)?;
                check::length(#len, #length, #length_rule)?;
            }
        }
        Type::Variable { address, .. } => {
            let width = width_at(*address);
            quote!(check::variable(#name, #width, #length, #length_rule)?;)
        }
        _ => quote!(),
    };
    let span = message.spanned_by(index).map(|address| {
        let (address, rule) = (ident(&message.fields[address].name), rule(&[]));
        let count = if length.is_some() { quote!(#len as u32) } else { quote!(#name.into()) };
        quote!(check::span(#address, #count, #rule)?;)
    });
    quote!(#own #span)
}

/// Statements that check `self` against `protocol`. Most messages need none.
pub(super) fn version_checks(spec: &Spec, message: &Message) -> TokenStream {
    let mut checks = quote!();
    if message.since > 0 {
        let (since, rule, code) =
            (version_variant(spec, message.since), rule(spec, message, None, &[]), number(message.code));
        checks.extend(quote!(check::that(protocol >= Protocol::#since, #code, Cause::NotIn(protocol), #rule)?;));
    }
    for (index, field) in message.fields.iter().enumerate() {
        let Type::Address { narrowed, .. } = &field.ty else { continue };
        for &(version, bounds) in narrowed {
            let (name, version, pattern) = (ident(&field.name), version_variant(spec, version), pattern(&[bounds]));
            let rule = rule(spec, message, Some(index), &[bounds]);
            checks.extend(quote! {
                let allowed = protocol != Protocol::#version || matches!(self.#name.get(), #pattern);
                check::that(allowed, self.#name.get(), Cause::ValueIn(protocol), #rule)?;
            });
        }
    }
    checks
}

//! From a code to its message's shape and parser.

use super::validate::{rule, version_checks};
use crate::emit::tokens::{camel, hex_number, message_path, number, version_variant};
use crate::model::{Element, Message, Spec, Type};
use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn all(spec: &Spec) -> TokenStream {
    let (host_shapes, module_shapes) = (spec.sent_by(true).map(shape), spec.sent_by(false).map(shape));
    let commands = spec.sent_by(true).filter(|message| !message.is_upload()).map(|message| {
        let (code, path) = (hex_number(message.code), message_path(message));
        if version_checks(spec, message).is_empty() {
            quote!(#code => #path::parse(params).map(Command::from),)
        } else {
            quote!(#code => #path::parse(params).and_then(|command| command.check_for(protocol).map(|()| command.into())),)
        }
    });
    let uploads = spec.sent_by(true).filter(|message| message.is_upload()).map(|message| {
        let (code, path) = (hex_number(message.code), message_path(message));
        let (since, rule) = (version_variant(spec, message.since), rule(spec, message, None, &[]));
        quote!(#code => check::that(protocol >= Protocol::#since, code, Cause::NotIn(protocol), #rule).and(#path::parse(params)),)
    });
    let responses = spec.sent_by(false).map(|message| {
        let (code, path, set) = (hex_number(message.code), message_path(message), camel(message.kind.name()));
        quote!(#code => #path::parse(params).map(|message| Response::#set(message.into())),)
    });
    quote! {
        pub(crate) const HOST_SHAPES: &[Shape] = &[#(#host_shapes),*];
        pub(crate) const MODULE_SHAPES: &[Shape] = &[#(#module_shapes),*];

        #[inline(always)]
        pub(crate) fn command(code: u8, params: &[u8], protocol: Protocol) -> Option<Result<Command<'_>, Error>> {
            Some(match code { #(#commands)* _ => return None })
        }

        pub(crate) fn upload(code: u8, params: &[u8], protocol: Protocol) -> Option<Result<Upload, Error>> {
            Some(match code { #(#uploads)* _ => return None })
        }

        #[inline(always)]
        pub(crate) fn response(code: u8, params: &[u8]) -> Option<Result<Response<'_>, Error>> {
            Some(match code { #(#responses)* _ => return None })
        }
    }
}

fn shape(message: &Message) -> TokenStream {
    let (rest, detail) = match message.payload().map(|field| &field.ty) {
        None | Some(Type::Bytes { after_frame: true, .. }) => (quote!(Nothing), 0),
        Some(Type::Text { .. }) => (quote!(Items), 0),
        Some(&(Type::Variable { address, .. } | Type::Array { element: Element::Of(address), .. })) => {
            (quote!(Values), message.offset_of(address).unwrap_or(0))
        }
        Some(&Type::Array { element: Element::Fixed(int), .. }) => (quote!(Items), int.width),
        Some(_) if message.is_sized_by_request() => (quote!(Requested), 1),
        Some(_) => (quote!(Items), 1),
    };
    let count_len = number(message.length_slot().map_or(0, |slot| slot.int.width));
    let (code, fixed, detail) = (hex_number(message.code), number(message.fixed_len), number(detail));
    quote!(Shape { code: #code, fixed: #fixed, rest: Rest::#rest, count_len: #count_len, detail: #detail })
}

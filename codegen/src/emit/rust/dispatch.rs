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
    let count_len = message.length_slot().map(|slot| number(slot.int.width));
    let offset = |address| number(message.offset_of(address).unwrap_or(0));
    let rest = match message.payload().map(|field| &field.ty) {
        None | Some(Type::Bytes { after_frame: true, .. }) => quote!(Nothing),
        Some(Type::Text { .. }) => quote!(Text),
        Some(&Type::Variable { address, .. }) => {
            let at = offset(address);
            quote!(Value { address_at: #at })
        }
        Some(&Type::Array { element: Element::Of(address), .. }) => {
            let at = offset(address);
            quote!(CountedValues { count_len: #count_len, address_at: #at })
        }
        Some(&Type::Array { element: Element::Fixed(int), .. }) => {
            let width = number(int.width);
            quote!(Counted { count_len: #count_len, width: #width })
        }
        Some(_) if message.is_sized_by_request() => quote!(Requested),
        Some(_) => quote!(Counted { count_len: #count_len, width: 1 }),
    };
    let (code, fixed) = (hex_number(message.code), number(message.fixed_len));
    quote!(Shape { code: #code, fixed: #fixed, rest: Rest::#rest })
}

//! From a code to its message's shape and parser.

use super::validate::{rule, version_checks};
use crate::emit::tokens::{camel, hex_number, message_path, number, version_variant};
use crate::model::{Element, Kind, Message, Spec, Type};
use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn all(spec: &Spec) -> TokenStream {
    let (host_shapes, module_shapes) = (spec.sent_by(true).map(shape), spec.sent_by(false).map(shape));
    let commands = || spec.sent_by(true).filter(|message| !message.is_upload());
    let (command_arms, response_arms) =
        (commands().map(|message| arm(spec, message)), spec.sent_by(false).map(|message| arm(spec, message)));
    let commands_in_place = commands().map(|message| arm_in_place(spec, message));
    let responses_in_place = spec.sent_by(false).map(|message| arm_in_place(spec, message));
    let uploads = spec.sent_by(true).filter(|message| message.is_upload()).map(|message| {
        let (code, path) = (hex_number(message.code), message_path(message));
        let (since, rule) = (version_variant(spec, message.since), rule(spec, message, None, &[]));
        quote!(#code => check::that(protocol >= Protocol::#since, code, Cause::NotIn(protocol), #rule).and(#path::parse(params)),)
    });
    quote! {
        pub(crate) const HOST_SHAPES: &[Shape] = &[#(#host_shapes),*];
        pub(crate) const MODULE_SHAPES: &[Shape] = &[#(#module_shapes),*];

        #[inline(always)]
        pub(crate) fn command(code: u8, params: &[u8], protocol: Protocol) -> Option<Result<Command<'_>, Error>> {
            Some(match code { #(#command_arms)* _ => return None })
        }

        pub(crate) fn upload(code: u8, params: &[u8], protocol: Protocol) -> Option<Result<Upload, Error>> {
            Some(match code { #(#uploads)* _ => return None })
        }

        #[inline(always)]
        pub(crate) fn response(code: u8, params: &[u8]) -> Option<Result<Response<'_>, Error>> {
            Some(match code { #(#response_arms)* _ => return None })
        }

        #[cfg(not(small))]
        #[inline(always)]
        pub(crate) fn command_in_place<'a, 'i: 'a>(
            code: u8,
            candidate: crate::decode::Candidate<'_, 'i>,
        ) -> Option<crate::Item<'a, Command<'a>>> {
            let protocol = candidate.protocol;
            match code { #(#commands_in_place)* _ => None }
        }

        #[cfg(not(small))]
        #[inline(always)]
        pub(crate) fn response_in_place<'a, 'i: 'a>(
            code: u8,
            candidate: crate::decode::Candidate<'_, 'i>,
        ) -> Option<crate::Item<'a, Response<'a>>> {
            match code { #(#responses_in_place)* _ => None }
        }
    }
}

fn arm(spec: &Spec, message: &Message) -> TokenStream {
    let (code, parse, wrapped) = (hex_number(message.code), parse(spec, message), wrapped(message));
    match message.kind {
        Kind::Command => quote!(#code => #parse.map(Command::from),),
        _ => quote!(#code => #parse.map(|message| #wrapped),),
    }
}

fn arm_in_place(spec: &Spec, message: &Message) -> TokenStream {
    let (code, shape, parse, wrapped) =
        (hex_number(message.code), shape(message), parse(spec, message), wrapped(message));
    quote! {
        #code => {
            let (params, after) = candidate.split(#shape)?;
            let message = #parse.ok()?;
            candidate.accept(#wrapped, after)
        }
    }
}

/// From `params` and `protocol` to the message's own type.
fn parse(spec: &Spec, message: &Message) -> TokenStream {
    let path = message_path(message);
    if message.kind != Kind::Command || version_checks(spec, message).is_empty() {
        return quote!(#path::parse(params));
    }
    quote!(#path::parse(params).and_then(|command| command.check_for(protocol).map(|()| command)))
}

/// From `message` to a `Command` or a `Response`.
fn wrapped(message: &Message) -> TokenStream {
    let set = camel(message.kind.name());
    if message.kind == Kind::Command { quote!(message.into()) } else { quote!(Response::#set(message.into())) }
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

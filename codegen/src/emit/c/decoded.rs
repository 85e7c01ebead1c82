//! Decoded Rust messages to the header's structs.

use super::c_name;
use super::constants::{constant_name, id_name};
use super::structs::fields_type;
use crate::emit::tokens::{camel, hex_number, ident, number};
use crate::model::{Content, Field, Kind, Message, ShownAs, Spec, Type};
use proc_macro2::TokenStream;
use quote::quote;

/// `store_command` and `store_upload`, which fill `fields` and return the id, and the table `SCATTER`.
pub(super) fn all(spec: &Spec) -> TokenStream {
    let commands = spec.of_kind(Kind::Command).filter(|message| !message.is_upload()).map(|message| {
        let (variant, body) = (camel(&message.name), store(spec, message));
        let binding = if message.fields.is_empty() { quote!(_) } else { quote!(message) };
        quote!(topway::Command::#variant(#binding) => #body)
    });
    let scatter: Vec<_> = spec.sent_by(false).flat_map(scatter_row).collect();
    let scatter_len = number(scatter.len());
    let uploads = spec.messages.iter().filter(|message| message.is_upload()).map(|message| {
        let names = message.fields[..message.fields.len() - 1].iter().map(|field| ident(&field.name));
        let (variant, body) = (camel(&message.name), store(spec, message));
        quote!(topway::Upload::#variant { #(#names,)* len, .. } => #body)
    });
    quote! {
        pub(crate) static SCATTER: [u8; #scatter_len] = [#(#scatter),*];

        pub(crate) fn store_command(command: topway::Command<'_>, fields: &mut MaybeUninit<topway_fields>) -> topway_id {
            match command { #(#commands)* _ => TOPWAY_ITEM_UNKNOWN }
        }

        pub(crate) fn store_upload(upload: topway::Upload, fields: &mut MaybeUninit<topway_fields>) -> topway_id {
            match upload { #(#uploads)* _ => TOPWAY_ITEM_UNKNOWN }
        }
    }
}

/// A module's message in the format that `scatter.rs` in `topway-ffi` gives.
fn scatter_row(message: &Message) -> Vec<TokenStream> {
    let ty = ident(&fields_type(message));
    let offset_of = |name: &str| {
        let name = ident(name);
        quote!(core::mem::offset_of!(#ty, #name))
    };
    let mut row = Vec::new();
    for slot in &message.slots {
        row.extend((0..slot.int.width).map(|byte| match slot.content {
            Content::Field(index) => {
                let (offset, width, byte) =
                    (offset_of(&message.fields[index].name), number(slot.int.width), number(byte));
                quote!(scatter::place(#offset, #width, #byte))
            }
            _ => quote!(scatter::NOWHERE),
        }));
    }
    let (kind, member) = match message.payload().map(|field| (&field.ty, field.name.as_str())) {
        None => (quote!(scatter::NOTHING), None),
        Some((Type::Text { .. }, name)) => (quote!(scatter::TEXT), Some(name)),
        Some((Type::Bytes { .. }, name)) => (quote!(scatter::BYTES), Some(name)),
        Some((Type::Array { .. }, name)) => (quote!(scatter::NUMBERS), Some(name)),
        Some(_) => (quote!(scatter::VARIABLE), Some("text")),
    };
    let payload = member.map(offset_of).map(|offset| quote!(| scatter::words(#offset)));
    let is_event = (message.kind == Kind::Event).then(|| quote!(| scatter::EVENT));
    [hex_number(message.code), number(message.fixed_len), quote!(#kind #payload #is_event)]
        .into_iter()
        .chain(row)
        .collect()
}

fn store(spec: &Spec, message: &Message) -> TokenStream {
    let id = constant_name(&id_name(message));
    if message.fields.is_empty() {
        return quote!({ #id });
    }
    let (member, ty) = (ident(&c_name(message)), ident(&fields_type(message)));
    let members = message.fields.iter().map(|field| members(spec, message, field));
    quote!({
        fields.write(topway_fields { #member: #ty { #(#members,)* } });
        #id
    })
}

fn members(spec: &Spec, message: &Message, field: &Field) -> TokenStream {
    let (name, length) = (ident(&field.name), ident(&format!("{}_length", field.name)));
    let value = if message.is_upload() { quote!(#name) } else { quote!(message.#name()) };
    match field.ty {
        Type::Enum(all) if spec.enums[all].shown_as != ShownAs::Number => quote!(#name: #value as u32),
        Type::Bool | Type::Enum(_) => quote!(#name: #value.into()),
        Type::Color => quote!(#name: #value.0),
        Type::Address { .. } => quote!(#name: #value.get()),
        Type::Text { .. } => quote!(#name: #value.as_bytes().as_ptr().cast(), #length: #value.as_bytes().len()),
        Type::Bytes { after_frame: true, .. } => quote!(#length: len),
        Type::Bytes { .. } => quote!(#name: #value.as_ptr(), #length: #value.len()),
        Type::Array { .. } => quote!(#name: values::to_c(#value)),
        _ if message.is_upload() => quote!(#name),
        _ => quote!(#name: #value),
    }
}

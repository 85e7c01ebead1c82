//! Constants, versions, framings, enums and modules.

use super::impls::{naming, optional_derives};
use crate::emit::tokens::{camel, docs, hex_number, ident, number, range, version_variant};
use crate::model::{Enum, Kind, Message, ShownAs, Spec};
use proc_macro2::TokenStream;
use quote::quote;

/// What the runtime needs from the spec.
pub(super) fn wire(spec: &Spec) -> TokenStream {
    let protocol = &spec.protocol;
    let header = hex_number(protocol.header);
    let tail = protocol.tail.map(hex_number);
    let [ack, nak] = protocol.acks.each_ref().map(|ack| ack.bytes.map(hex_number));
    let [polynomial, initial, final_xor] =
        [protocol.crc.polynomial, protocol.crc.initial, protocol.crc.final_xor].map(hex_number);
    let most = |size: fn(&Message) -> usize| number(spec.messages.iter().map(size).max().unwrap_or(0));
    let max_head = most(|message| 1 + message.fixed_len);
    // If there are no events, use the header byte, which can never be a message's code.
    let event_codes = spec
        .of_kind(Kind::Event)
        .map(|event| hex_number(event.code))
        .chain(spec.of_kind(Kind::Event).next().is_none().then(|| header.clone()));
    let max_params = most(Message::max_params);
    let resync_codes = spec.resync_commands().into_iter().map(|command| hex_number(command.code));
    let (shortest_boot, longest_boot) = (number(protocol.boot.ms.0), number(protocol.boot.ms.1));
    let (marker_address, marker_value) = (number(protocol.marker.address), protocol.marker.value.get());
    quote! {
        /// The first byte of a frame.
        pub const HEADER: u8 = #header;
        /// The last bytes of a frame that has no CRC.
        pub const TAIL: [u8; 4] = [#(#tail),*];
        /// The bytes of an ack.
        pub const ACK: [u8; 2] = [#(#ack),*];
        /// The bytes of a nak.
        pub const NAK: [u8; 2] = [#(#nak),*];
        pub(crate) const CRC_POLYNOMIAL: u16 = #polynomial;
        pub(crate) const CRC_INITIAL: u16 = #initial;
        pub(crate) const CRC_FINAL_XOR: u16 = #final_xor;
        /// The most bytes of a code and the fixed parameters after it.
        pub const MAX_HEAD: usize = #max_head;
        pub(crate) const MAX_PARAMS: usize = #max_params;
        pub(crate) const RESYNC_CODES: [u8; 2] = [#(#resync_codes),*];
        /// The shortest time that a boot takes.
        pub const SHORTEST_BOOT_MS: u32 = #shortest_boot;
        /// The longest time that a boot takes.
        pub const LONGEST_BOOT_MS: u32 = #longest_boot;
        /// Where a panel keeps its marker, unless the user picks another place.
        pub const MARKER_ADDRESS: u32 = #marker_address;
        /// What a panel writes to its marker.
        pub const MARKER_VALUE: i16 = #marker_value;

        #[inline(always)]
        #[allow(clippy::manual_range_patterns, reason = "one for each event")]
        pub(crate) const fn is_event(code: u8) -> bool { matches!(code, #(#event_codes)|*) }
    }
}

pub(super) fn public(spec: &Spec) -> TokenStream {
    let max_frame = number(spec.max_frame_len(&Kind::ALL));
    let max_response = number(spec.max_frame_len(&[Kind::Reply, Kind::Event]));
    let max_event = number(spec.max_frame_len(&[Kind::Event]));
    let baud = number(spec.protocol.serial.baud);
    let (versions, framings, models) = (versions(spec), framings(spec), models(spec));
    let enums = spec.enums.iter().map(|all| enumeration(spec, all));
    quote! {
        /// The longest frame of any message, in any framing. Bitmap data follows its frame, and is not counted.
        pub const MAX_FRAME_LEN: usize = #max_frame;
        /// The longest frame that a module sends.
        pub const MAX_RESPONSE_LEN: usize = #max_response;
        /// The longest frame of an event.
        pub const MAX_EVENT_LEN: usize = #max_event;
        /// A module's factory baud rate.
        pub const DEFAULT_BAUD: u32 = #baud;
        #versions
        #framings
        #models
        #(#enums)*
    }
}

fn default_if(is_default: bool) -> Option<TokenStream> {
    is_default.then(|| quote!(#[default]))
}

fn versions(spec: &Spec) -> TokenStream {
    let all = &spec.protocol.versions;
    let variants: Vec<_> = (0..all.len()).map(|index| version_variant(spec, index)).collect();
    let names: Vec<_> = all.iter().map(|version| &version.name).collect();
    let docs = all.iter().map(|version| docs([&version.doc]));
    let defaults = (1..=all.len()).map(|position| default_if(position == all.len()));
    let (derives, naming) = (optional_derives(quote!()), naming(&ident("Protocol"), &variants, &names));
    quote! {
        /// A version of the protocol. An older version compares as less than a newer one.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #derives
        #[non_exhaustive]
        pub enum Protocol {
            #(#docs #defaults #[cfg_attr(feature = "serde", serde(rename = #names))] #variants,)*
        }
        #naming
    }
}

fn framings(spec: &Spec) -> TokenStream {
    let all = &spec.protocol.framings;
    let variants: Vec<_> = all.iter().map(|framing| camel(&framing.name)).collect();
    let names: Vec<_> = all.iter().map(|framing| &framing.name).collect();
    let docs = all.iter().map(|framing| docs([&framing.doc]));
    let numbers = all.iter().map(|framing| number(framing.number));
    let defaults = (0..all.len()).map(|index| default_if(index == 0));
    let since = all.iter().map(|framing| version_variant(spec, framing.since));
    let (lengths, crcs) = (all.iter().map(|framing| framing.length), all.iter().map(|framing| framing.crc));
    let (derives, naming) =
        (optional_derives(quote!(rename_all = "snake_case")), naming(&ident("Framing"), &variants, &names));
    quote! {
        /// The frame format: the bytes around a message. It must match the setting in the module's project.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #derives
        #[non_exhaustive]
        pub enum Framing { #(#docs #defaults #variants = #numbers,)* }

        impl Framing {
            /// The first version that has this framing.
            #[inline(always)]
            pub const fn since(self) -> Protocol {
                match self { #(Self::#variants => Protocol::#since,)* }
            }

            #[inline(always)]
            #[doc(hidden)] pub const fn has_length(self) -> bool {
                match self { #(Self::#variants => #lengths,)* }
            }

            #[inline(always)]
            #[doc(hidden)] pub const fn has_crc(self) -> bool {
                match self { #(Self::#variants => #crcs,)* }
            }
        }
        #naming
    }
}

fn models(spec: &Spec) -> TokenStream {
    let models = spec.modules.iter().map(|module| {
        let (name, interfaces) = (&module.name, &module.interfaces);
        let (width, height) = (number(module.resolution.0), number(module.resolution.1));
        let protocol = version_variant(spec, module.protocol);
        quote!(Self { name: #name, width: #width, height: #height, protocol: Protocol::#protocol, interfaces: &[#(#interfaces),*] })
    });
    quote! {
        /// A module whose data sheet is in the spec.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Model {
            /// The part number.
            pub name: &'static str,
            /// In pixels.
            pub width: u16,
            /// In pixels.
            pub height: u16,
            /// The version of the command manual that comes with its data sheet. Later firmware may support a newer
            /// one.
            pub protocol: Protocol,
            /// Its ports.
            pub interfaces: &'static [&'static str],
        }

        impl Model {
            /// Every known module.
            pub const ALL: &'static [Self] = &[#(#models),*];

            /// The module with that part number, ignoring case.
            pub fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|model| model.name.eq_ignore_ascii_case(name))
            }
        }
    }
}

fn enumeration(spec: &Spec, all: &Enum) -> TokenStream {
    let (name, field) = (camel(&all.name), &all.name);
    let doc = docs([all.doc.clone(), format!("Since V{} ({}).", spec.version(all.since), all.grade)]);
    let variants: Vec<_> = all.values.iter().map(|value| camel(&value.name)).collect();
    let names: Vec<_> = all.values.iter().map(|value| &value.name).collect();
    let docs = all.values.iter().map(|value| docs([&value.doc]));
    let wires: Vec<_> = all.values.iter().map(|value| number(value.wire)).collect();
    let numbered = all.shown_as != ShownAs::Name;
    let derives = optional_derives(if numbered {
        quote!(into = "u32", try_from = "u32")
    } else {
        quote!(rename_all = "snake_case")
    });
    let naming = naming(&name, &variants, &names);
    let conversions = numbered.then(|| {
        let numbers: Vec<_> = all.values.iter().map(|value| number(value.number)).collect();
        let allowed = all.runs(|value| value.number.into()).into_iter().map(range);
        let to_number = match all.shown_as {
            ShownAs::Number => quote!(match value { #(#name::#variants => #numbers,)* }),
            _ => quote!(value as Self),
        };
        let from_number = match all.shown_as {
            ShownAs::Number => quote!(Self::ALL.iter().copied().find(|&value| u32::from(value) == number)),
            _ => quote!(u8::try_from(number).ok().and_then(Self::from_wire)),
        };
        quote! {
            /// The number by which the manual lists the value.
            impl From<#name> for u32 {
                #[inline]
                fn from(value: #name) -> Self { #to_number }
            }

            impl TryFrom<u32> for #name {
                type Error = Error;

                #[inline(always)]
                fn try_from(number: u32) -> Result<Self, Error> {
                    const RULE: &Rule = &Rule { field: #field, allowed: &[#(#allowed),*], ..Rule::BLANK };
                    #from_number.ok_or(RULE.refuse(number.into(), Cause::Value))
                }
            }
        }
    });
    quote! {
        #doc
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #derives
        #[non_exhaustive]
        #[repr(u8)]
        pub enum #name { #(#docs #variants = #wires,)* }

        impl #name {
            /// The value for this byte on the wire. `as u8` converts the other way.
            #[inline(always)]
            pub const fn from_wire(byte: u8) -> Option<Self> {
                match byte { #(#wires => Some(Self::#variants),)* _ => None }
            }
        }
        #naming
        #conversions
    }
}

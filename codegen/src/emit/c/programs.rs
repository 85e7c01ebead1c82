//! A command as a program for the interpreter in `topway-ffi`, whose `program.rs` gives the format.

use super::constants::constant_name;
use super::statuses::{low_byte, status_name};
use crate::emit::tokens::{camel, hex_number, ident, number, range};
use crate::model::{Bounds, Content, Element, Int, Message, ShownAs, Spec, Type};
use proc_macro2::TokenStream;
use quote::quote;

/// A step has three bytes for each bound.
const MAX_BOUND: i64 = 0xFF_FFFF;

struct Builder<'a> {
    spec: &'a Spec,
    message: &'a Message,
    /// Rust statements, for the rare limits that have no step.
    checks: TokenStream,
    program: Vec<TokenStream>,
    arguments: Vec<TokenStream>,
    is_plain: bool,
}

/// The body of a command's encoder. Without `with_data` an upload's data is left out.
pub(super) fn body(spec: &Spec, message: &Message, with_data: bool) -> TokenStream {
    let mut builder = Builder {
        spec,
        message,
        checks: quote!(),
        program: vec![hex_number(message.code)],
        arguments: Vec::new(),
        is_plain: true,
    };
    for slot in &message.slots {
        match &slot.content {
            Content::Constant { value, .. } => builder.unchecked(hex_number(*value as u32), slot.int.width),
            Content::Field(index) => builder.field(*index, slot.int),
            Content::Length => builder.length(slot.int),
            Content::Bits(parts) => {
                let shifted =
                    parts.iter().map(|part| match (builder.checked_in_rust(part.field), number(part.shift)) {
                        (value, _) if part.shift == 0 => value,
                        (value, shift) => quote!((#value << #shift)),
                    });
                let shifted: Vec<_> = shifted.collect();
                builder.unchecked(quote!((#(#shifted)|*) as usize), 1);
            }
        }
    }
    builder.end(with_data);

    let Builder { checks, program, arguments, is_plain, .. } = builder;
    let len = number(program.len());
    let run = ident(if is_plain { "run_plain" } else { "run" });
    quote! {
        #checks
        // A static has a section of its own. A constant may share one with every string, and link them all.
        static PROGRAM: [u8; #len] = [#(#program),*];
        let arguments = [#(#arguments,)* out.expose_provenance(), capacity, written.expose_provenance()];
        Ok(unsafe { program::#run(framing, PROGRAM.as_ptr(), arguments.as_ptr()) })
    }
}

impl Builder<'_> {
    fn unchecked(&mut self, argument: TokenStream, width: usize) {
        self.program.push(number(width));
        self.arguments.push(argument);
    }

    fn checked(&mut self, index: usize, argument: TokenStream, width: usize, (least, greatest): Bounds, align: u8) {
        let spans = self.message.spanned_by(index).map(|_| quote!(| program::SPANS));
        let align = match align.trailing_zeros() {
            0 => quote!(),
            1 => quote!(| program::ALIGN),
            zeros => {
                let zeros = number(zeros);
                quote!(| (program::ALIGN * #zeros))
            }
        };
        let step = number(width);
        let three_bytes = |bound: i64| [0, 1, 2].map(|byte| hex_number(bound.to_le_bytes()[byte]));
        self.program.push(quote!(#step | program::CHECKED #spans #align));
        self.program.extend(three_bytes(greatest).into_iter().chain([self.status(index)]).chain(three_bytes(least)));
        self.arguments.push(argument);
    }

    fn status(&self, index: usize) -> TokenStream {
        hex_number(low_byte(self.message, index))
    }

    /// The values that a field may have on the wire.
    fn allowed(&self, index: usize) -> Vec<Bounds> {
        match &self.message.fields[index].ty {
            Type::Int { allowed, .. } => allowed.clone(),
            Type::Bool => vec![(0, 1)],
            Type::Enum(all) => self.spec.enums[*all].runs(|value| value.wire.into()),
            _ => vec![Int::U16.bounds()],
        }
    }

    /// Adds a field's check to the Rust statements, and gives its value on the wire.
    fn checked_in_rust(&mut self, index: usize) -> TokenStream {
        let field = &self.message.fields[index];
        let (name, refused) = (ident(&field.name), constant_name(&status_name(self.message, field)));
        let pattern = |allowed: &[Bounds]| {
            let ranges = allowed.iter().map(|&(min, max)| if min == max { number(min) } else { range((min, max)) });
            quote!(#(#ranges)|*)
        };
        let holds = match &field.ty {
            Type::Enum(all) if self.spec.enums[*all].shown_as == ShownAs::Number => {
                let ty = camel(&self.spec.enums[*all].name);
                self.checks.extend(quote!(let #name = topway::#ty::try_from(#name).map_err(|_| #refused)? as u32;));
                return quote!(#name);
            }
            Type::Int { by: Some(by), .. } => {
                // An unknown selector passes here, and is refused by its own step.
                let selector = ident(&self.message.fields[by.field].name);
                let cases = self.spec.enums[by.of_enum].values.iter().map(|value| number(value.number));
                let patterns = by.cases.iter().map(|&case| pattern(&[case]));
                quote!(match #selector { #(#cases => matches!(#name, #patterns),)* _ => true })
            }
            _ => {
                let pattern = pattern(&self.allowed(index));
                quote!(matches!(#name, #pattern))
            }
        };
        self.checks.extend(quote!(args::require(#holds, #refused)?;));
        quote!(#name)
    }

    fn field(&mut self, index: usize, int: Int) {
        let field = &self.message.fields[index];
        let name = ident(&field.name);
        let word = quote!(#name as usize);
        let allowed = self.allowed(index);
        let is_spanned = self.message.spanned_by(index).is_some();
        let needs_rust = match &field.ty {
            Type::Address { span, .. } => return self.address(index, word, span.is_some()),
            Type::Int { by, .. } => {
                by.is_some()
                    || allowed.len() > 1
                    || ((int.signed || allowed[0].1 > MAX_BOUND) && allowed != [int.bounds()])
            }
            Type::Enum(all) => allowed.len() > 1 || self.spec.enums[*all].shown_as == ShownAs::Number,
            _ => false,
        };
        if needs_rust {
            self.checked_in_rust(index);
        }
        let is_narrow = allowed != [int.bounds()] || matches!(field.ty, Type::Enum(_));
        if is_spanned || (is_narrow && !needs_rust) {
            self.checked(index, word, int.width, (allowed[0].0, allowed[allowed.len() - 1].1), 1);
        } else if int.width == 8 {
            self.unchecked(quote!((#name >> 32) as usize), 4);
            self.unchecked(word, 4);
        } else {
            self.unchecked(word, int.width);
        }
    }

    fn address(&mut self, index: usize, word: TokenStream, has_span: bool) {
        let regions = self.spec.regions_of(&self.message.fields[index]);
        if let [only] = regions.as_slice()
            && !has_span
            && i64::from(only.last) <= MAX_BOUND
        {
            return self.checked(index, word, 4, (only.first.into(), only.last.into()), only.align);
        }
        let positions = self
            .spec
            .regions
            .iter()
            .enumerate()
            .filter(|(_, region)| regions.iter().any(|other| other.name == region.name));
        let set = positions.fold(0_u16, |set, (position, _)| set | 1 << position);
        self.program.extend([quote!(program::REGION), self.status(index)]);
        self.program.extend(set.to_le_bytes().map(hex_number));
        self.arguments.push(word);
        self.is_plain = false;
    }

    fn length(&mut self, int: Int) {
        let index = self.message.fields.len() - 1;
        let field = &self.message.fields[index];
        let name = ident(&format!(
            "{}_{}",
            field.name,
            if matches!(field.ty, Type::Array { .. }) { "count" } else { "length" }
        ));
        self.checked(index, quote!(#name), int.width, field.ty.length().unwrap_or_default(), 1);
    }

    fn end(&mut self, with_data: bool) {
        let Some(field) = self.message.payload().filter(|_| with_data) else {
            return self.program.push(quote!(program::END));
        };
        let (name, status) = (ident(&field.name), self.status(self.message.fields.len() - 1));
        self.is_plain = false;
        self.arguments.push(quote!(#name.expose_provenance()));
        match field.ty {
            Type::Text { length, .. } => {
                self.program.extend([quote!(program::END_TEXT), status, number(length.0), number(length.1)])
            }
            Type::Array { element, .. } => {
                let (fixed, size) = match element {
                    Element::Fixed(int) => (int.width, number(int.width)),
                    Element::Of(_) => (0, quote!(value_size)),
                };
                self.program.extend([quote!(program::END_NUMBERS), status, number(fixed)]);
                self.arguments.push(size);
            }
            Type::Bytes { after_frame: true, .. } => self.program.push(quote!(program::END_BYTES_AFTER_FRAME)),
            _ => self.program.push(quote!(program::END_BYTES)),
        }
    }
}

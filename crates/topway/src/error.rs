use crate::{Framing, Protocol, Region};
use core::fmt;
use core::ops::RangeInclusive;

/// The names and limits of one field, from the spec. An empty name means that there is none.
#[derive(PartialEq, Eq)]
pub(crate) struct Rule {
    pub(crate) message: &'static str,
    pub(crate) field: &'static str,
    /// Among the message's fields, from 1.
    pub(crate) position: u8,
    pub(crate) allowed: &'static [RangeInclusive<i64>],
    pub(crate) regions: &'static [Region],
}

impl Rule {
    pub(crate) const BLANK: Self = Self { message: "", field: "", position: 0, allowed: &[], regions: &[] };

    #[inline(always)]
    pub(crate) const fn refuse(&'static self, value: i64, cause: Cause) -> Error {
        Error { rule: self, value, cause, position: self.position, detail: 0 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    Value,
    ValueIn(Protocol),
    Length,
    Outside,
    Past(Region),
    Misaligned(Region),
    /// `detail` is how many items fit.
    Overrun(Region),
    Nul,
    Width(u8),
    NotIn(Protocol),
    FramingNotIn(Framing, Protocol),
    /// `detail` is the buffer's size.
    Capacity,
    Layout,
    NoSlot,
    TwoSlots,
    #[cfg_attr(not(feature = "serial"), allow(dead_code, reason = "only a panel refuses this"))]
    Taken,
}

/// A value or a message was refused. The error names the message, the field, the value and the limit.
///
/// ```
/// let error = topway::command::DispPage::new(1000).unwrap_err();
/// assert_eq!((error.message(), error.field(), error.value()), (Some("disp_page"), Some("page"), 1000));
/// assert_eq!(error.to_string(), "disp_page: page 1000 is not allowed (0 to 999)");
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Error {
    rule: &'static Rule,
    value: i64,
    detail: u32,
    cause: Cause,
    /// A copy of `rule.position`, so that the C library can read it without linking the rule's strings.
    position: u8,
}

/// The limit that was broken, in an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Limit {
    /// The value must lie in one of these ranges.
    Values(&'static [RangeInclusive<i64>]),
    /// The number of bytes or items must lie in one of these ranges.
    Length(&'static [RangeInclusive<i64>]),
    /// The address must lie in one of these regions.
    Regions(&'static [Region]),
    /// The address must be a multiple of this.
    Alignment(u32),
    /// Only this many items fit between the address and the end of its region.
    Room(u32),
    /// Text cannot contain a NUL. [`Error::value`] is the offset of the NUL.
    NoNul,
    /// The variables at the address are this many bytes wide; 0 means that they are strings.
    Width(u8),
    /// This version of the protocol does not have the message, the framing or the value.
    NotIn(Protocol),
    /// The buffer holds only this many bytes. [`Error::value`] is how many are needed.
    Capacity(u32),
    /// The parameters do not have the message's layout. [`Error::value`] is their length.
    Layout,
    /// A shadow needs exactly one slot for the address, and a panel can have only one variable there.
    OneSlot,
}

impl Error {
    /// The message's name in the spec, if a message was refused.
    pub fn message(&self) -> Option<&'static str> {
        Some(self.rule.message).filter(|name| !name.is_empty())
    }

    /// The field's name in the spec, if one field is at fault.
    pub fn field(&self) -> Option<&'static str> {
        Some(self.rule.field).filter(|name| !name.is_empty())
    }

    /// The value that was refused. For text, data and arrays it is their length.
    pub const fn value(&self) -> i64 {
        self.value
    }

    /// What the value had to be.
    pub const fn limit(&self) -> Limit {
        match self.cause {
            Cause::Value => Limit::Values(self.rule.allowed),
            Cause::Length => Limit::Length(self.rule.allowed),
            Cause::Outside | Cause::Past(_) => Limit::Regions(self.rule.regions),
            Cause::Misaligned(region) => Limit::Alignment(region.alignment()),
            Cause::Overrun(_) => Limit::Room(self.detail),
            Cause::Nul => Limit::NoNul,
            Cause::Width(width) => Limit::Width(width),
            Cause::ValueIn(protocol) | Cause::NotIn(protocol) | Cause::FramingNotIn(_, protocol) => {
                Limit::NotIn(protocol)
            }
            Cause::Capacity => Limit::Capacity(self.detail),
            Cause::Layout => Limit::Layout,
            Cause::NoSlot | Cause::TwoSlots | Cause::Taken => Limit::OneSlot,
        }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn field_position(&self) -> u8 {
        self.position
    }

    #[inline(always)]
    pub(crate) const fn with_detail(self, detail: u32) -> Self {
        Self { detail, ..self }
    }

    pub(crate) const fn capacity(needed: usize, capacity: usize) -> Self {
        Rule::BLANK.refuse(needed as i64, Cause::Capacity).with_detail(capacity as u32)
    }

    fn number(&self, number: i64) -> impl fmt::Display {
        let is_address = !self.rule.regions.is_empty();
        Show(
            move |f: &mut fmt::Formatter<'_>| {
                if is_address { write!(f, "{number:#08X}") } else { write!(f, "{number}") }
            },
        )
    }

    fn allowed(&self) -> impl fmt::Display {
        list(self.rule.allowed, |f, range| match (*range.start(), *range.end()) {
            (only, end) if only == end => write!(f, "{}", self.number(only)),
            (start, end) => write!(f, "{} to {}", self.number(start), self.number(end)),
        })
    }
}

struct Show<F>(F);

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Display for Show<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}

fn list<T>(items: &[T], show: impl Fn(&mut fmt::Formatter<'_>, &T) -> fmt::Result) -> impl fmt::Display {
    Show(move |f: &mut fmt::Formatter<'_>| {
        items.iter().enumerate().try_for_each(|(index, item)| {
            f.write_str(if index == 0 { "" } else { ", " })?;
            show(f, item)
        })
    })
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(message) = self.message() {
            write!(f, "{message}: ")?;
        }
        let (field, value, allowed, detail) = (self.rule.field, self.number(self.value), self.allowed(), self.detail);
        match self.cause {
            Cause::Value => write!(f, "{field} {value} is not allowed ({allowed})"),
            Cause::ValueIn(protocol) => write!(f, "{field} {value} is not allowed in protocol {protocol} ({allowed})"),
            Cause::Length => write!(f, "{field} has length {value}, which is not allowed ({allowed})"),
            Cause::Outside => {
                let bounds = |f: &mut fmt::Formatter<'_>, region: &Region| {
                    write!(f, "{region} ({:#08X} to {:#08X})", region.first(), region.last())
                };
                write!(f, "{field} {value} is outside {}", list(self.rule.regions, bounds))
            }
            Cause::Past(region) => write!(f, "{field} {value} is past the end of {region} ({:#08X})", region.last()),
            Cause::Misaligned(region) => {
                write!(f, "{field} {value} is not a multiple of {}, as {region} requires", region.alignment())
            }
            Cause::Overrun(region) => {
                write!(f, "{field} spans {value} items, but {region} has room for {detail} from this address")
            }
            Cause::Nul => write!(f, "{field} has a NUL at byte {value}, which is not allowed"),
            Cause::Width(0) => write!(f, "{field} is a number, but this address holds text"),
            Cause::Width(width) if self.value == 0 => {
                write!(f, "{field} is text, but this address holds a {width}-byte number")
            }
            Cause::Width(width) => {
                write!(f, "{field} is {value} bytes wide, but this address holds {width}-byte numbers")
            }
            Cause::NotIn(protocol) => write!(f, "protocol {protocol} does not have this message"),
            Cause::FramingNotIn(framing, protocol) => write!(f, "protocol {protocol} does not have {framing} framing"),
            Cause::Capacity => write!(f, "{value} bytes are needed, but the buffer holds {detail}"),
            Cause::NoSlot => write!(f, "{field} {value} has no slot in the shadow"),
            Cause::TwoSlots => write!(f, "{field} {value} has two slots in the shadow"),
            Cause::Taken => write!(f, "{field} {value} is taken by another variable, or by the panel's marker"),
            Cause::Layout => write!(f, "{value} bytes of parameters do not fit the layout"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({self})")
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "defmt")]
impl defmt::Format for Error {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "{=str}: {=str} {=i64} breaks {}",
            self.rule.message,
            self.rule.field,
            self.value,
            self.limit()
        );
    }
}

//! Parameters that are too short or too long. Each field is tried as the cause, and those that fit are named.

use super::layout::{Params, Rest, bytes_of, number_in};
use super::{Finding, counted};
use crate::catalog::{Content, Slot};
use crate::hex::push_hex;
use std::ops::Range;

/// A field is tried with up to this many bytes more or fewer.
const MOST_DIFFERENCE: isize = 8;

/// One field that could have the wrong size.
struct Suspect {
    name: String,
    mark: Range<usize>,
    repair: Option<(u8, Vec<u8>)>,
}

fn is_subsequence(part: &[u8], whole: &[u8]) -> bool {
    let mut whole = whole.iter();
    part.iter().all(|byte| whole.any(|other| other == byte))
}

fn too_long_by(difference: isize) -> String {
    format!("is {} {}", counted(difference.unsigned_abs(), "byte"), if difference < 0 { "short" } else { "too long" })
}

impl Params<'_> {
    pub(super) fn size_finding(self) -> Finding {
        let whole = 0..self.bytes.len();
        let found = self.other_region().or_else(|| self.plain_payload_mistake()).or_else(|| self.bytes_behind_text());
        let found = found.or_else(|| self.narrow_or_wide_number().map(|it| self.unless_zeros_follow(it)));
        found.or_else(|| self.payload_size()).or_else(|| self.any_field()).unwrap_or_else(|| {
            let difference = self.bytes.len() as isize - self.expected_len().unwrap_or(self.fixed_len() + 1) as isize;
            let is_least = if self.expected_len().is_none() { ", at least" } else { "" };
            let (has, names) =
                (self.bytes.len(), self.info.slots.iter().map(|slot| format!("{} {}", self.name_of(slot), slot.width)));
            let sizes =
                Some(names.collect::<Vec<_>>().join(", ")).filter(|it| !it.is_empty()).unwrap_or("none".to_owned());
            let problem = format!(
                "{}{is_least}: it has {} of parameters, and their sizes are {sizes}",
                too_long_by(difference),
                counted(has, "byte")
            );
            Finding { problem, mark: whole, repair: None }
        })
    }

    /// Mistakes that have only one possible correction.
    fn plain_payload_mistake(self) -> Option<Finding> {
        let (len, payload) = (self.bytes.len(), self.bytes.get(self.fixed_len()..)?);
        let name = self.info.fields.last()?.name;
        if matches!(self.rest(), Rest::Text) {
            let (problem, repair) = (format!("no NUL ends the {name}"), Some(self.with(len..len, &[0])?));
            // A field that is a byte short takes the NUL of an empty text.
            return Some(Finding { problem, mark: len..len, repair }.or_equally(self.narrow_or_wide_number()));
        }
        let slot = self.count_slot()?;
        let count = self.number_at(slot)? as usize;
        let Rest::Items { width, .. } = self.rest() else {
            let problem = format!("the {name} must come after the tail, not before it");
            return (self.info.is_upload && count == payload.len()).then(|| Finding {
                problem,
                mark: self.fixed_len()..len,
                repair: None,
            });
        };
        let right = bytes_of((payload.len() / width) as u64, slot.width);
        let cause = match count {
            _ if count == payload.len() => "it counts values, not bytes",
            _ if right.iter().rev().eq(&self.bytes[slot.range()]) => "its bytes look reversed",
            _ => return None,
        };
        let repair = Some(self.with(slot.range(), &right)?);
        Some(Finding {
            problem: format!("{}; {cause}", count_problem(count, width, payload.len())),
            mark: slot.range(),
            repair,
        })
    }

    /// A whole message, with more bytes behind its NUL. Almost any bytes are a text, so a repair that moves the fields
    /// often fits too. It would write to another variable, so it is only named, and only if more than NULs follow.
    fn bytes_behind_text(self) -> Option<Finding> {
        let end = self.expected_len().filter(|_| matches!(self.rest(), Rest::Text))?;
        self.with(end..self.bytes.len(), &[])?;
        let finding = self.payload_size()?;
        Some(if finding.repair.is_some() { finding } else { finding.or_equally(self.narrow_or_wide_number()) })
    }

    /// A number that seems too wide may as well be a right one, with zeros behind the last field.
    fn unless_zeros_follow(self, finding: Finding) -> Finding {
        let extra = self.expected_len().map(|end| end..self.bytes.len()).filter(|it| !it.is_empty());
        let repair =
            extra.filter(|it| self.bytes[it.clone()].iter().all(|&byte| byte == 0)).and_then(|it| self.with(it, &[]));
        let problem = "has zeros behind its last field".to_owned();
        finding.or_equally(repair.is_some().then_some(Finding { problem, mark: 0..0, repair }))
    }

    fn payload_size(self) -> Option<Finding> {
        let (len, payload) = (self.bytes.len(), self.bytes.get(self.fixed_len()..)?);
        let name = self.info.fields.last()?.name;
        let (problem, mark, repair) = match (self.rest(), self.expected_len(), self.count_slot()) {
            (Rest::Text, None, _) => (format!("no NUL ends the {name}"), len..len, None),
            (Rest::Text, Some(end), _) => {
                let repair = self.with(end..len, &[]).filter(|_| self.bytes[end..].iter().all(|&byte| byte == 0));
                (format!("{}: its first NUL ends the {name}", too_long_by((len - end) as isize)), end..len, repair)
            }
            (Rest::Items { width, count: Some(count) }, _, Some(slot)) => {
                // If the count was sent one byte too wide, it reads as 0, and its low byte looks like a part of a value.
                let wide_count = self.any_field().filter(|_| payload.len() % width != 0 && count == 0);
                return wide_count.or(Some(Finding {
                    problem: count_problem(count, width, payload.len()),
                    mark: slot.range(),
                    repair: None,
                }));
            }
            (Rest::Items { .. }, Some(end), None) => {
                (format!("{} ({name})", too_long_by(len as isize - end as isize)), self.fixed_len()..len, None)
            }
            (Rest::Unknown, ..) => {
                let (slot, _) = self.address()?;
                let error =
                    format!("address {:#08X} is not allowed ({})", self.number_at(slot)?, self.field_of(slot)?.limits);
                return Some(self.with_hints(error, slot, false));
            }
            _ => return None,
        };
        Some(Finding { problem, mark, repair })
    }

    /// With a payload of any length, the size of the mistake is not known. The smallest that fits is taken.
    fn first_fit(self, suspects: impl Fn(isize) -> Vec<Suspect>) -> Option<Finding> {
        let differences: Vec<isize> = match self.rest() {
            Rest::Nothing => vec![self.bytes.len() as isize - self.fixed_len() as isize],
            _ => (1..=MOST_DIFFERENCE).flat_map(|size| [-size, size]).collect(),
        };
        differences.into_iter().filter(|&difference| difference != 0).find_map(|difference| {
            let suspects = suspects(difference);
            let (first, last) = (suspects.first()?, suspects.last()?);
            let names: Vec<_> = suspects.iter().map(|suspect| suspect.name.as_str()).collect();
            Some(Finding {
                problem: format!("{} ({})", too_long_by(difference), names.join(", or ")),
                mark: first.mark.start..last.mark.end,
                repair: first.repair.clone().filter(|_| suspects.iter().all(|it| it.repair == first.repair)),
            })
        })
    }

    fn place_of(self, slot: &Slot, difference: isize) -> Option<Range<usize>> {
        Some(slot.offset..slot.offset + slot.width.checked_add_signed(difference)?)
            .filter(|it| it.end <= self.bytes.len())
    }

    /// A number with the right value and the wrong width, or a constant that lacks some bytes.
    pub(super) fn narrow_or_wide_number(self) -> Option<Finding> {
        let suspect = |slot: &Slot, difference: isize| {
            let mark = self.place_of(slot, difference)?;
            let (given, lead) = (&self.bytes[mark.clone()], difference.max(0) as usize);
            let is_negative = slot.is_signed && given.get(lead).is_some_and(|&byte| (byte as i8) < 0);
            let right = match slot.content {
                Content::Constant { bytes, .. } => is_subsequence(given, bytes).then(|| bytes.to_vec())?,
                _ if given.is_empty() => return None,
                _ if given[..lead].iter().all(|&byte| byte == 0 || (is_negative && byte == u8::MAX)) => {
                    bytes_of(number_in(&given[lead..]), slot.width)
                }
                _ => return None,
            };
            // 0xFF could be meant as 255 or as -1.
            let repair = Some(self.with(mark.clone(), &right)?).filter(|_| difference > 0 || !is_negative);
            Some(Suspect { name: self.name_of(slot), mark, repair })
        };
        self.first_fit(|difference| self.info.slots.iter().filter_map(|slot| suspect(slot, difference)).collect())
    }

    /// The fields that leave the others valid, if each in turn is given the value of the spec's example.
    fn any_field(self) -> Option<Finding> {
        let mut example = Vec::new();
        push_hex(self.info.example.1.replace(' ', "").as_bytes(), &mut example);
        let example = example.get(topway::Framing::default().prefix_len() + 1..)?;
        let suspect = |slot: &Slot, difference: isize| {
            let mark = self.place_of(slot, difference)?;
            self.with(mark.clone(), example.get(slot.range())?)?;
            Some(Suspect { name: self.name_of(slot), mark, repair: None })
        };
        self.first_fit(|difference| match self.info.slots {
            [] => Vec::from_iter(self.with(0..self.bytes.len(), &[]).map(|repair| Suspect {
                name: "it has no parameters".to_owned(),
                mark: 0..self.bytes.len(),
                repair: Some(repair),
            })),
            slots => slots.iter().filter_map(|slot| suspect(slot, difference)).collect(),
        })
    }
}

fn count_problem(count: usize, width: usize, len: usize) -> String {
    let follow =
        |number: usize, noun| format!("{} follow{}", counted(number, noun), if number == 1 { "s" } else { "" });
    match width {
        1 => format!("the count is {count} but {}", follow(len, "byte")),
        _ if len.is_multiple_of(width) => format!("the count is {count} but {}", follow(len / width, "value")),
        _ => {
            let size = too_long_by(len as isize - (count * width) as isize);
            format!("{size}: the count is {count} and a value has {width} bytes, but {}", follow(len, "byte"))
        }
    }
}

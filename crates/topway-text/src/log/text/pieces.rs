//! Stage 4: from rows to pieces, with what carries over from line to line: a mark, a time, and a dump's offset.

use super::dump::{Dump, MOST_FILLER};
use super::readings::{Bytes, Reading};
use super::row::Row;
use super::sift::Traffic;
use super::signs::{spells_frame, starts_message};
use crate::frames::TAIL_START;
use crate::log::packets::PacketDumps;
use crate::log::{Entry, Mark, Output, Overrides, Piece};
use std::rc::Rc;
use topway::internal::{ACK, NAK, TAIL};

/// A line with a mark and no bytes.
struct Heading {
    number: u64,
    mark: Mark,
    time: Option<Rc<str>>,
}

#[derive(Default)]
pub(super) struct Pieces {
    heading: Option<Heading>,
    /// Tools wrap long frames, so the mark and the time also apply to the following rows.
    mark: Option<Mark>,
    time: Option<Rc<str>>,
    /// That of the latest row with bytes.
    label: Rc<str>,
    /// The latest bytes.
    recent: Vec<u8>,
    mixes_notations: bool,
    dump: Dump,
    /// Zeros that may only fill up a dump's last word.
    filler: Option<Piece>,
    /// Set if the first dump in the log is a network packet.
    packets: Option<PacketDumps>,
}

impl Pieces {
    pub(super) fn take(&mut self, row: &Row, traffic: Option<Traffic>, overrides: &Overrides, output: &mut Output) {
        if row.has_other_bytes || (row.is_clear && traffic.is_none() && !row.text.is_empty()) {
            output.report.lines_left_out.add(row.number);
        }
        if row.text.trim_ascii() == b"*" && self.dump.repeat() {
            return;
        }
        if let Some(end) = row.numbers.first().map(|it| it.text()).filter(|it| it.as_bytes() == row.text.trim_ascii())
            && let Some(filler_len) = self.dump.filler_before(end)
        {
            self.filler.iter_mut().for_each(|it| it.bytes.truncate(it.bytes.len().saturating_sub(filler_len)));
            return self.hand_on(row, Some(end), Vec::new(), output);
        }
        let Some(Traffic { reading, read }) = traffic else {
            if overrides.only.is_none() && !row.source.is_comment && !row.is_repeat && spells_frame(&row.text) {
                output.entries.push_back(unreadable(row, "it seems to hold a frame, but its notation is not known"));
            }
            return self.pass_over(row, output);
        };
        let read = if overrides.notation.is_none() { self.in_any_notation(row, read) } else { read };
        let Some(Bytes { lead, bytes }) = read else { return self.take_unread(row, reading, output) };
        if row.may_be_comment && overrides.only.is_none() {
            output.report.comments_read.add(row.number);
        }
        let offset = row.numbers[..lead].last().map(|it| it.text()).or(row.offset.as_deref());
        if offset.is_some_and(|offset| self.take_packet_row(row, offset, &bytes, overrides, output)) {
            return;
        }
        let zeros = bytes.iter().rev().take(MOST_FILLER).take_while(|&&byte| byte == 0).count();
        self.hand_on(row, offset, bytes, output);
        if let Some(Entry::Piece(piece)) =
            output.entries.back_mut().filter(|_| reading.notation.is_words() && zeros > 0)
        {
            self.filler = Some(Piece { bytes: piece.bytes.split_off(piece.bytes.len() - zeros), ..piece.clone() });
        }
        output.entries.extend(row.problem.map(|problem| unreadable(row, problem)));
    }

    /// An ack in decimal, `58 62`, is also valid hex. It is tried only in a log that has mixed its notations before.
    fn in_any_notation(&mut self, row: &Row, read: Option<Bytes>) -> Option<Bytes> {
        let is_odd = |it: &Bytes| self.mixes_notations && self.is_between_messages() && !starts_message(&it.bytes);
        let other = read.as_ref().is_none_or(is_odd).then(|| Reading::read_otherwise(row)).flatten();
        self.mixes_notations |= other.is_some();
        other.or(read)
    }

    fn take_unread(&mut self, row: &Row, reading: Reading, output: &mut Output) {
        // Such as a baud rate on a line of its own.
        let is_other_number = row.only_number().is_some_and(|it| it.width() > 3 && !it.has_letter());
        if row.problem.is_none() && (row.literal.is_some() || !reading.takes_numbers(row) || is_other_number) {
            return self.pass_over(row, output);
        }
        let no_byte = format!("it holds a number that is not a byte in {} notation", reading.notation.name());
        self.mark = row.mark.or(self.mark);
        output.entries.push_back(unreadable(row, row.problem.unwrap_or(&no_byte)));
    }

    fn is_between_messages(&self) -> bool {
        let recent = &self.recent;
        recent.is_empty() || recent.starts_with(TAIL_START) || recent.ends_with(&ACK) || recent.ends_with(&NAK)
    }

    /// Returns whether the row is a part of a network packet.
    fn take_packet_row(
        &mut self,
        row: &Row,
        offset: &str,
        bytes: &[u8],
        overrides: &Overrides,
        output: &mut Output,
    ) -> bool {
        let is_first_row = offset.bytes().all(|digit| digit == b'0');
        if is_first_row && self.packets.is_none() && self.recent.is_empty() {
            self.packets = PacketDumps::starting_with(bytes, overrides);
        }
        let Some(packets) = &mut self.packets else { return false };
        if is_first_row {
            packets.start_packet(row.time.clone().or(self.heading.take().and_then(|it| it.time)), output);
        }
        packets.add_row(bytes);
        true
    }

    fn hand_on(&mut self, row: &Row, offset: Option<&str>, mut bytes: Vec<u8>, output: &mut Output) {
        output.entries.extend(self.filler.take().map(Entry::Piece));
        let repeated =
            self.dump.next_row(offset, &bytes).map_err(|problem| output.entries.push_back(unreadable(row, problem)));
        bytes.splice(..0, repeated.unwrap_or_default());
        let is_new = self.is_between_messages() && starts_message(&bytes);
        let weakened = |mark: Mark| if let Mark::Firm(side) = mark { Mark::Weak(side) } else { mark };

        let heading = self.heading.take();
        let is_headed = row.mark.is_none();
        heading.iter().filter(|_| !is_headed).for_each(|it| output.report.lines_without_traffic.add(it.number));
        let heading = heading.filter(|_| is_headed);
        // A line of prose can look like a heading, and an earlier mark may be meant only for its own line.
        let has_own_label = row.label != self.label && !row.source.names.is_empty();
        let earlier = if is_new { self.mark.filter(|_| !has_own_label).map(weakened) } else { self.mark };
        let inherited = heading.as_ref().map(|it| weakened(it.mark)).or(earlier);
        self.label = Rc::clone(&row.label);
        self.mark = row.mark.or(inherited);
        self.time = row.time.clone().or(heading.and_then(|it| it.time)).or(self.time.take());
        self.recent.extend(&bytes[bytes.len().saturating_sub(TAIL.len())..]);
        self.recent.drain(..self.recent.len().saturating_sub(TAIL.len()));
        if !bytes.is_empty() {
            let (mark, label, time) = (self.mark, Rc::clone(&row.label), self.time.clone());
            output.entries.push_back(Entry::Piece(Piece { bytes, mark, label, time, connection: None }));
        }
    }

    fn pass_over(&mut self, row: &Row, output: &mut Output) {
        let uncounted = match row.mark {
            _ if row.is_clear || row.has_other_bytes => None,
            Some(mark) => {
                self.heading.replace(Heading { number: row.number, mark, time: row.time.clone() }).map(|it| it.number)
            }
            None => (!row.source.is_comment).then_some(row.number),
        };
        uncounted.into_iter().for_each(|number| output.report.lines_without_traffic.add(number));
    }

    pub(super) fn pause(&mut self, output: &mut Output) {
        self.packets.iter_mut().for_each(|packets| packets.pause(output));
    }

    pub(super) fn finish(&mut self, output: &mut Output) {
        self.packets.iter_mut().for_each(|packets| packets.finish(output));
        output.entries.extend(self.filler.take().map(Entry::Piece));
        self.heading.take().into_iter().for_each(|it| output.report.lines_without_traffic.add(it.number));
    }
}

fn unreadable(row: &Row, problem: &str) -> Entry {
    Entry::Unreadable(format!("line {}: {problem}: {}", row.number, row.quoted()))
}

//! What stands around the parameters: the header, the length, the tail and the CRC.

use super::layout::{Params, number_in};
use super::{Explained, Finding, counted};
use crate::frames::{self, Start, TAIL_START};
use crate::{MessageInfo, Side, spaced_hex};
use std::ops::Range;
use topway::internal::{HEADER, TAIL};
use topway::{Dialect, Framing, MAX_FRAME_LEN};

/// The search for a tail goes this far past the place where the layout puts it.
const MOST_EXTRA: usize = 256;

/// How a frame ends.
enum End {
    Tail,
    Swapped,
    Damaged,
    /// Only this many of the tail's bytes are there.
    Short(usize),
    /// Not even the parameters are all there.
    CutShort,
}

pub(super) fn explain(bytes: &[u8], from: Side, dialect: Dialect, is_expected: bool) -> Option<Explained> {
    let bytes = &bytes[..bytes.len().min(MAX_FRAME_LEN + MOST_EXTRA)];
    if bytes.first() != Some(&HEADER) {
        return is_expected.then(|| wrong_header(bytes, from, dialect)).flatten();
    }
    let known = other_framing(bytes, from, dialect).or_else(|| in_own_framing(bytes, from, dialect, is_expected));
    known.or_else(|| is_expected.then(|| unknown_code(bytes, from, dialect.framing())).flatten())
}

/// The message of a frame that is valid, and the length of that frame.
fn valid_frame(bytes: &[u8], from: Side, dialect: Dialect) -> Option<(&'static MessageInfo, usize)> {
    match Start::of(bytes, from, dialect, 0) {
        Start::Message(message, len) if !message.info().is_upload => Some((message.info(), len)),
        // Of an upload, only the frame is checked, and not the data behind it.
        _ => {
            let info =
                MessageInfo::with_code(from, *bytes.get(dialect.framing().prefix_len())?).filter(|it| it.is_upload)?;
            let start = dialect.framing().prefix_len() + 1;
            let params = bytes.get(start..start + info.slots.last()?.range().end)?;
            let frame = frames::sealed(dialect.framing(), info.code?, params);
            let is_valid =
                bytes.starts_with(&frame) && frames::check(from, info.code?, params, dialect.protocol())?.is_ok();
            is_valid.then_some((info, frame.len()))
        }
    }
}

fn wrong_header(bytes: &[u8], from: Side, dialect: Dialect) -> Option<Explained> {
    bytes.contains(&TAIL[0]).then_some(())?;
    [0, 1].into_iter().find_map(|wrong| {
        let mut frame = [&[HEADER], &bytes[wrong..]].concat();
        let mut problem = match wrong {
            0 => format!("the header {HEADER:02X} is missing"),
            _ => format!("the header is {:02X}, but must be {HEADER:02X}", bytes[0]),
        };
        let mut found = valid_frame(&frame, from, dialect);
        if found.is_none() {
            frame = with_right_tail(&frame, dialect.framing())?;
            problem += &format!("; also, {}", swapped(&frame[frame.len() - TAIL.len()..]));
            found = valid_frame(&frame, from, dialect);
        }
        let (info, len) = found?;
        frame.truncate(len);
        Some(Explained::new(len + wrong - 1, Some(info), &problem, 0..1, Some(frame)))
    })
}

/// The frame at the front of `bytes`, if a swapped tail is the only fault of its envelope.
fn with_right_tail(bytes: &[u8], framing: Framing) -> Option<Vec<u8>> {
    let (start, tail_at) = (framing.prefix_len() + 1, swapped_tail(bytes, framing)?);
    let right = frames::sealed(framing, *bytes.get(start - 1)?, bytes.get(start..tail_at)?);
    right.starts_with(&bytes[..tail_at]).then_some(right)
}

fn other_framing(bytes: &[u8], from: Side, dialect: Dialect) -> Option<Explained> {
    let own = dialect.framing();
    let reframed = |info: &MessageInfo, prefix_len: usize, len: usize| {
        Some(frames::sealed(own, info.code?, &bytes[prefix_len + 1..len - TAIL.len()]))
    };
    let other = Framing::ALL.iter().filter(|&&other| other != own).find_map(|&other| {
        let (info, len) = valid_frame(bytes, from, other.into())?;
        let right = reframed(info, other.prefix_len(), len)?;
        let mut problem = format!("the frame has {other} framing, but the line has {own} framing");
        if own.has_crc() {
            problem += &format!(", in which the CRC is {}", spaced_hex(&right[right.len() - 2..]));
        }
        let mark = if own.has_length() == other.has_length() { len - 2..len } else { 1..other.prefix_len() };
        Some(Explained::new(len, Some(info), &problem, mark, Some(right)))
    });
    // With a zero before it, a length of one byte is right.
    let narrow_length = || {
        let frame =
            [&[HEADER, 0], bytes.get(1..usize::from(*bytes.get(1)?) + 2).filter(|_| own.has_length())?].concat();
        let (info, len) = valid_frame(&frame, from, dialect)?;
        Some(Explained::new(len - 1, Some(info), "is 1 byte short (length)", 1..2, Some(frame)))
    };
    other.or_else(narrow_length)
}

/// The bytes of the tail that are the same in every frame.
fn fixed_tail(framing: Framing) -> &'static [u8] {
    if framing.has_crc() { TAIL_START } else { &TAIL }
}

fn starts_with_swapped_tail(bytes: &[u8], framing: Framing) -> bool {
    let tail = fixed_tail(framing);
    bytes.len() >= TAIL.len() && !bytes.starts_with(tail) && tail.iter().all(|it| bytes[..tail.len()].contains(it))
}

/// The place of a swapped tail that stands before the next frame, a line end, or the end of the bytes.
fn swapped_tail(bytes: &[u8], framing: Framing) -> Option<usize> {
    let ends = memchr::memchr2_iter(HEADER, b'\r', bytes).chain([bytes.len()]);
    ends.filter_map(|end| end.checked_sub(TAIL.len())).find(|&at| starts_with_swapped_tail(&bytes[at..], framing))
}

fn swapped(right_tail: &[u8]) -> String {
    format!("the tail's bytes are swapped; it is {}", spaced_hex(right_tail))
}

/// Where the parameters end, and how. `bytes` are all those after the code, and the layout has `expected` of them.
fn find_end(bytes: &[u8], expected: Option<usize>, framing: Framing, is_expected: bool) -> Option<(usize, End)> {
    let tail = fixed_tail(framing);
    let is_boundary = |at: usize| at == bytes.len() || bytes.get(at) == Some(&HEADER);
    let limit = expected.map_or(bytes.len(), |len| len.saturating_add(MOST_EXTRA).min(bytes.len()));
    let tails = || memchr::memmem::find_iter(&bytes[..limit], tail).filter(|at| at + TAIL.len() <= bytes.len());
    if let Some(at) = tails().find(|&at| Some(at) == expected) {
        return Some((at, End::Tail));
    }
    let near = tails().find(|&at| is_boundary(at + TAIL.len()) && expected.is_none_or(|len| at < len + TAIL.len()));
    // The last parameters and a tail that is only short can look like a swapped one.
    let starts_right =
        |at| bytes.get(at..).is_some_and(|it: &[u8]| it.iter().zip(tail).all(|(it, own)| [*own, HEADER].contains(it)));
    let elsewhere = || {
        let at =
            (is_expected && !expected.is_some_and(starts_right)).then(|| swapped_tail(&bytes[..limit], framing))??;
        tails().all(|tail| tail > at).then_some(at)
    };
    let is_swapped = |at: &usize| bytes.get(*at..).is_some_and(|rest| starts_with_swapped_tail(rest, framing));
    let swapped = || expected.filter(is_swapped).or_else(elsewhere).map(|at| (at, End::Swapped));
    let damaged = |at: usize| {
        let found = bytes.get(at..).filter(|_| is_expected)?;
        let is_part =
            |len: usize| found[..len].iter().all(|it| TAIL.contains(it)) || (len == 3 && found.starts_with(tail));
        let short = (0..TAIL.len().min(found.len() + 1)).rfind(|&len| is_boundary(at + len) && is_part(len));
        short.map(End::Short).or((found.len() >= TAIL.len() && tails().next().is_none()).then_some(End::Damaged))
    };
    let with_tail = |at| (at, End::Tail);
    let cut_short =
        || (is_expected && expected.is_none_or(|len| len > bytes.len())).then_some((bytes.len(), End::CutShort));
    let at_layouts_end = || expected.and_then(|at| Some((at, damaged(at)?)));
    let anywhere = || tails().next().map(with_tail);
    near.map(with_tail).or_else(swapped).or_else(at_layouts_end).or_else(anywhere).or_else(cut_short)
}

fn in_own_framing(bytes: &[u8], from: Side, dialect: Dialect, is_expected: bool) -> Option<Explained> {
    let (framing, start) = (dialect.framing(), dialect.framing().prefix_len() + 1);
    let code = *bytes.get(start - 1)?;
    let all =
        Params { info: MessageInfo::with_code(from, code)?, bytes: &bytes[start..], protocol: dialect.protocol() };
    let (params_len, end) = find_end(all.bytes, all.expected_len(), framing, is_expected)?;
    let (params, tail_at) = (Params { bytes: &all.bytes[..params_len], ..all }, start + params_len);
    let (right, tail) = (frames::sealed(framing, code, params.bytes), tail_at..tail_at + TAIL.len());
    let right_tail = spaced_hex(&right[tail.clone()]);

    let (len, tail_problem) = match end {
        End::CutShort => return Some(Explained::new(tail_at, Some(all.info), "the frame is cut short", tail, None)),
        End::Tail => (tail.end, crc_problem(bytes, &right).map(|problem| (problem, tail.end - 2..tail.end))),
        End::Swapped => (tail.end, Some((swapped(&right[tail_at..]), tail))),
        End::Damaged => (tail.end, Some((format!("the tail is wrong; it is {right_tail}"), tail))),
        End::Short(0) => (tail_at, Some((format!("the tail is missing; it is {right_tail}"), tail))),
        End::Short(len) => (
            tail_at + len,
            Some((format!("the tail is {} short; it is {right_tail}", counted(TAIL.len() - len, "byte")), tail)),
        ),
    };
    let (finding, shifted) = (params.finding(), |mark: &Range<usize>| start + mark.start..start + mark.end);
    let corrected = match &finding {
        Some(Finding { repair, .. }) => repair.as_ref().map(|(code, params)| frames::sealed(framing, *code, params)),
        // If a parameter is missing too, the tail's first byte stands in its place.
        None if matches!(end, End::Short(1..)) && bytes[tail_at - 1..].starts_with(TAIL_START) => None,
        None => Some(right.clone()),
    };
    // The length may have been right for the frame that was meant.
    let is_excused = finding.as_ref().is_some_and(|it| it.problem.starts_with("is "))
        || corrected.as_ref().is_some_and(|it| it[..start] == bytes[..start]);
    let length_problem =
        length_problem(bytes, &right, framing).filter(|_| !is_excused).map(|problem| (problem, 1..start - 1));
    let of_params = finding.map(|finding| (finding.problem, shifted(&finding.mark)));
    let (problems, marks): (Vec<_>, Vec<_>) = [of_params, length_problem, tail_problem].into_iter().flatten().unzip();
    Some(Explained::new(len, Some(all.info), &problems.join("; also, "), marks.first()?.clone(), corrected))
}

/// The decoder reports a frame whose only fault is its code. Noise is full of headers, so this one must stand alone.
fn unknown_code(bytes: &[u8], from: Side, framing: Framing) -> Option<Explained> {
    let at = framing.prefix_len();
    let code = *bytes.get(at).filter(|&&code| MessageInfo::with_code(from, code).is_none())?;
    let alone = &bytes[..memchr::memchr(HEADER, &bytes[1..]).map_or(bytes.len(), |next| 1 + next)];
    let (len, problem) = match swapped_tail(alone.get(at + 1..)?, framing) {
        Some(params_len) => (at + 1 + params_len + TAIL.len(), "the tail's bytes are swapped"),
        None if alone.len() == bytes.len() && !alone.contains(&TAIL[0]) => (alone.len(), "no tail ends the frame"),
        None => return None,
    };
    let problem = format!("no message has the code {code:#04X}; also, {problem}");
    Some(Explained::new(len, None, &problem, at..at + 1, None))
}

/// Without a CRC, both frames end with the tail.
fn crc_problem(bytes: &[u8], right: &[u8]) -> Option<String> {
    let place = right.len() - 2..right.len();
    let (given, right) = (&bytes[place.clone()], &right[place]);
    let cause = if given.iter().rev().eq(right) { "; its low byte goes first" } else { "" };
    (given != right).then(|| format!("the CRC is {}, but must be {}{cause}", spaced_hex(given), spaced_hex(right)))
}

fn length_problem(bytes: &[u8], right: &[u8], framing: Framing) -> Option<String> {
    let place = 1..framing.prefix_len();
    let (given, wanted) = (&bytes[place.clone()], &right[place]);
    let cause = if given.iter().rev().eq(wanted) {
        "its high byte goes first"
    } else {
        "it counts from the code to the last byte"
    };
    let shown = |bytes| format!("{} ({})", number_in(bytes), spaced_hex(bytes));
    (given != wanted).then(|| format!("the length is {}, but must be {}; {cause}", shown(given), shown(wanted)))
}

//! Which sender and which framing fit some bytes.

use topway::{Dialect, Framing, Protocol, Response};
use topway_text::{JunkKind, Message, Reader, Record, Side};

/// In bytes. The fields compare in order of how much they prove.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fit {
    pub(super) in_frames: usize,
    in_invalid_frames: usize,
    in_acks: usize,
}

impl Fit {
    pub(super) fn of(bytes: &[u8], from: Side, dialect: Dialect) -> Self {
        let mut fit = Self { in_frames: bytes.len(), ..Self::default() };
        let mut count = |record: Record<'_>| match record {
            Record::Message(Message::Response(Response::Ack | Response::Nak)) => {
                fit.in_frames -= topway::internal::ACK.len();
                fit.in_acks += topway::internal::ACK.len();
            }
            Record::Message(_) => {}
            Record::Junk(junk) => {
                fit.in_frames -= junk.bytes.len();
                fit.in_invalid_frames += if junk.kind == JunkKind::Invalid { junk.bytes.len() } else { 0 };
            }
        };
        let mut reader = Reader::new(from, dialect);
        reader.feed(bytes, &mut count);
        reader.finish(&mut count);
        fit
    }

    /// The best over all framings, so that a wrong `--framing` does not also hide the sender.
    pub(super) fn best(bytes: &[u8], from: Side, dialect: Dialect) -> Self {
        let own = Self::of(bytes, from, dialect);
        let others = Framing::ALL.iter().filter(|&&framing| framing != dialect.framing() && own.in_frames == 0);
        others.map(|&framing| Self::of(bytes, from, framing.into())).fold(own, Self::max)
    }
}

/// Whether what is no message of `from` holds one of the other side.
fn holds_both(bytes: &[u8], from: Side, dialect: Dialect) -> bool {
    let (mut reader, mut rest) = (Reader::new(from, dialect), Vec::new());
    let mut keep = |record: Record<'_>| {
        if let Record::Junk(junk) = record {
            rest.extend_from_slice(junk.bytes);
        }
    };
    reader.feed(bytes, &mut keep);
    reader.finish(&mut keep);
    Fit::of(&rest, from.other(), dialect).in_frames > 0
}

/// What to change, if other options would make much more sense of what each side sent.
pub(super) fn advice(samples: &[Vec<u8>; 2], dialect: Dialect, is_marked: bool) -> Option<String> {
    let fit = |dialect, swapped: bool| -> usize {
        let sender = |side: Side| if swapped { side.other() } else { side };
        Side::BOTH.into_iter().zip(samples).map(|(side, bytes)| Fit::of(bytes, sender(side), dialect).in_frames).sum()
    };
    let options = Framing::ALL.iter().flat_map(|&framing| [(framing, true), (framing, false)]);
    let (best, (framing, swapped)) =
        options.map(|option| (fit(option.0.into(), option.1), option)).max_by_key(|scored| scored.0)?;
    if best <= 2 * fit(dialect, false) {
        let is_mixed =
            !is_marked && Side::BOTH.into_iter().zip(samples).any(|(side, it)| holds_both(it, side, dialect));
        return is_mixed.then(|| "the log seems to hold both directions; start its lines with TX: and RX:".to_owned());
    }
    let mut changes = Vec::new();
    if framing != dialect.framing() {
        let lacks_it = Dialect::new(dialect.protocol(), framing).is_err();
        let protocol = if lacks_it { format!(" --protocol {}", Protocol::default().name()) } else { String::new() };
        changes.push(format!("this looks like {framing} framing; try --framing {framing}{protocol}"));
    }
    match samples {
        _ if !swapped => {}
        [_, module] if module.is_empty() && !is_marked => {
            changes.push("these bytes look like the module's; try --from module".to_owned())
        }
        [host, _] if host.is_empty() && !is_marked => {
            changes.push("these bytes look like the host's; try --from host".to_owned())
        }
        _ => changes.push("the log's marks of direction look swapped".to_owned()),
    }
    Some(changes.join(", and ")).filter(|advice| !advice.is_empty())
}

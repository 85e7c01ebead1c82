//! Decodes the host's bytes into commands, and logs the bytes that are not commands.

use super::Module;
use super::log::marked_bytes;
use crate::Options;
use std::time::Duration;
use topway::internal::TAIL;
use topway::{Command, Decoder, Dialect, FromHost, Item, Response, SkipReason, Upload};
use topway_text::frames::{Start, TAIL_START};
use topway_text::{Gatherer, Junk, JunkKind, Side, counted};

pub(super) struct Receiver {
    decoder: Decoder<FromHost, Vec<u8>>,
    held: Held,
    last_byte: Duration,
    /// The latest bytes, while there is a log or a list of problems.
    recent: Vec<u8>,
    /// The log has already reported a valid frame behind the unfinished one.
    has_told: bool,
}

/// What has come, and has not been acted on.
struct Held {
    upload: Option<(Upload, Vec<u8>)>,
    junk: Gatherer,
}

impl Receiver {
    pub(super) fn new(options: &Options) -> Self {
        let junk = Gatherer::new(Side::Host, options.dialect);
        Self {
            decoder: Decoder::from_host(options.dialect, vec![0; 2 * topway::MAX_FRAME_LEN]),
            held: Held { upload: None, junk },
            last_byte: Duration::ZERO,
            recent: Vec::new(),
            has_told: false,
        }
    }

    /// The name of a valid frame that `new` completes behind an unfinished frame. Only the first such frame is
    /// reported.
    fn good_frame_behind(&mut self, new: &[u8], dialect: Dialect) -> Option<&'static str> {
        /// Longer frames are not looked for, so that each byte costs little.
        const REACH: usize = 256;
        let waiting = self.decoder.buffered().saturating_sub(1) + self.held.upload.as_ref().map_or(0, |it| it.1.len());
        self.has_told &= waiting > 0;
        self.recent.extend(new);
        self.recent.drain(..self.recent.len().saturating_sub(waiting.min(REACH)));
        self.recent.last_chunk::<{ TAIL.len() }>().filter(|end| end.starts_with(TAIL_START) && !self.has_told)?;
        let name = (0..self.recent.len()).find_map(|at| match Start::of(&self.recent[at..], Side::Host, dialect, 0) {
            Start::Message(message, len) if at + len == self.recent.len() => Some(message.info().name),
            _ => None,
        });
        self.has_told = name.is_some();
        name
    }
}

impl Module {
    pub(super) fn expires_at(&self) -> Option<Duration> {
        let waiting = self.receiver.as_ref().filter(|it| !it.decoder.is_idle() || !it.held.junk.held().is_empty())?;
        Some(waiting.last_byte.saturating_add(self.options.packet_timeout?))
    }

    pub(crate) fn receive(&mut self, bytes: &[u8]) {
        let Some(mut receiver) = self.receiver.take_if(|_| self.boots_at.is_none() && !bytes.is_empty()) else {
            return;
        };
        let (Receiver { decoder, held, last_byte, .. }, mut rest) = (&mut receiver, bytes);
        *last_byte = self.now;
        while let Some(item) = decoder.decode(&mut rest) {
            self.handle(item, held);
        }
        if held.junk.held().ends_with(&TAIL) {
            held.junk.flush(&mut |junk| self.reject(&junk));
        }
        if (self.log.sink.is_some() || self.ui.is_some())
            && let Some(name) = receiver.good_frame_behind(bytes, self.options.dialect)
        {
            let until = self.options.packet_timeout.map(|time| format!(", or until the line is silent for {time:?}"));
            let until = until.unwrap_or_default();
            self.log.problem(format_args!(
                "does not run a valid {name} until the unfinished frame before it has all its bytes{until}"
            ));
        }
        self.receiver = Some(receiver);
    }

    /// Drops a partial frame or bitmap.
    pub(crate) fn expire(&mut self) {
        let Some(mut receiver) = self.receiver.take() else { return };
        while let Some(item) = receiver.decoder.expire() {
            self.handle(item, &mut receiver.held);
        }
        receiver.held.junk.flush(&mut |junk| self.reject(&junk));
        receiver.has_told = false;
        self.receiver = Some(receiver);
    }

    fn handle(&mut self, item: Item<'_, Command<'_>>, held: &mut Held) {
        if !held.junk.held().is_empty() && matches!(item, Item::Message(_) | Item::Upload(_)) {
            held.junk.flush(&mut |junk| self.reject(&junk));
        }
        match item {
            Item::Message(command) => self.run(command),
            Item::Upload(upload) => held.upload = Some((upload, Vec::new())),
            Item::Data { bytes, remaining } => {
                held.upload.iter_mut().for_each(|upload| upload.1.extend_from_slice(bytes));
                if let Some((upload, data)) = held.upload.take_if(|_| remaining == 0) {
                    match upload.with_data(&data) {
                        Ok(command) => self.run(command),
                        Err(error) => self.refuse(error),
                    }
                }
            }
            Item::Skipped { reason: reason @ SkipReason::UploadCutShort, .. } => {
                let len = held.upload.take().map_or(0, |upload| upload.1.len());
                self.log.problem(format_args!("ignores {}: {reason}", counted(len, "byte")));
            }
            Item::Skipped { bytes, reason } => held.junk.skipped(0, bytes, reason, &mut |junk| self.reject(&junk)),
            _ => Junk::refused(Side::Host, 0, &item)
                .into_iter()
                .for_each(|it| held.junk.refused(it, &mut |junk| self.reject(&junk))),
        }
    }

    /// A command with a correct frame gets a nak. A malformed frame gets no answer.
    fn reject(&mut self, junk: &Junk<'_>) {
        let code = junk.bytes.get(self.options.dialect.framing().prefix_len()).filter(|_| junk.near_miss.is_none());
        let cause = match (junk.kind, code) {
            (JunkKind::Skipped, _) => format!("ignores {}: {}", counted(junk.bytes.len(), "byte"), junk.reason),
            (JunkKind::Unknown, Some(code)) => format!("refuses code {code:#04X}: no command has this code"),
            _ => format!("refuses {}", junk.reason),
        };
        self.log.problem_with(cause, marked_bytes(junk));
        if junk.kind != JunkKind::Skipped {
            self.respond(Response::Nak);
        }
    }
}

//! Most frames are valid from one side only. The others are placed by pairing requests with replies.

use crate::frames::{Start, TAIL_START};
use crate::{Awaited, Exchanges, Kind, Message, MessageInfo, Side};
use topway::internal::{ACK, HEADER, NAK, TAIL};
use topway::{Dialect, MAX_FRAME_LEN};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Command,
    /// An ack, an event, or a reply to a request that is in view.
    Answer,
    /// A reply with no request, or a damaged command that happens to look like one.
    Orphan,
    /// Valid from either side, and placed by its neighbours if they allow it.
    Either(Option<Side>),
    Junk(Side),
}

/// What has been seen, in frames.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    commands: usize,
    answers: usize,
    orphans: usize,
    eithers: usize,
    /// Replies that come straight after a frame which may be their request.
    pairs: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Only(Side),
    Both,
    /// Every frame fits either side.
    Open,
    NoFrames,
}

impl Evidence {
    /// Whether all the frames are replies without a request or an ack. They may be wrong commands.
    pub(super) fn has_only_orphans(self) -> bool {
        self.orphans > 0 && self.commands + self.answers == 0
    }

    pub(super) fn verdict(self) -> Verdict {
        match self {
            Self { commands: 1.., answers: 1.., .. } | Self { pairs: 1.., orphans: 0, .. } => Verdict::Both,
            Self { commands: 1.., .. } => Verdict::Only(Side::Host),
            Self { answers: 1.., .. } | Self { orphans: 1.., .. } => Verdict::Only(Side::Module),
            Self { eithers: 1.., .. } => Verdict::Open,
            _ => Verdict::NoFrames,
        }
    }
}

/// One pass over the bytes.
pub(super) struct Pass<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) dialect: Dialect,
    pub(super) is_final: bool,
    pub(super) pending: Exchanges,
    pub(super) evidence: Evidence,
    /// Each one's length, and its role.
    pub(super) parts: Vec<(usize, Role)>,
}

impl Pass<'_> {
    /// Returns how many bytes it has placed.
    pub(super) fn run(&mut self) -> usize {
        let mut at = 0;
        while let Some((len, role)) = (at < self.bytes.len()).then(|| self.part_at(at)).flatten() {
            let (evidence, last) = (&mut self.evidence, self.parts.last().map(|part| part.1));
            let is_ack = len == ACK.len();
            match role {
                Role::Command => evidence.commands += 1,
                // Noise can hold an ack by chance.
                Role::Answer
                    if is_ack
                        && matches!(last, Some(Role::Junk(_)))
                        && evidence.commands == 0
                        && self.bytes.len() > MAX_FRAME_LEN => {}
                Role::Answer => evidence.answers += 1,
                Role::Orphan => evidence.orphans += 1,
                Role::Either(_) => evidence.eithers += 1,
                Role::Junk(_) => {}
            }
            self.parts.push((len, role));
            at += len;
        }
        at
    }

    fn code_at(&self, at: usize) -> Option<u8> {
        self.bytes.get(at + self.dialect.framing().prefix_len()).copied().filter(|_| self.bytes[at] == HEADER)
    }

    fn is_command_at(&self, at: usize) -> bool {
        Start::of(&self.bytes[at..], Side::Host, self.dialect, 0).message_len().is_some()
    }

    /// What the module could have sent at `at`, and the request that it would answer.
    fn module_at(&self, at: usize) -> (Start<'_>, Option<Awaited>) {
        let (rest, code) = (&self.bytes[at..], self.code_at(at));
        // A log of the host alone may repeat one request many times. Equal requests are tried only once.
        let mut tried = None;
        let asked = self.pending.awaited().filter(|&it| Some(it.code) == code && tried.replace(it) != Some(it));
        let mut answers =
            asked.map(|it| (Start::of(rest, Side::Module, self.dialect, it.data_len.unwrap_or(0).into()), Some(it)));
        let is_possible =
            |it: &(Start<'_>, _)| it.0.message_len().is_some() || (!self.is_final && matches!(it.0, Start::Unfinished));
        answers.find(is_possible).unwrap_or_else(|| (Start::of(rest, Side::Module, self.dialect, 0), None))
    }

    /// `None` if it takes more bytes to tell.
    fn part_at(&mut self, at: usize) -> Option<(usize, Role)> {
        let (host, (module, request)) = (Start::of(&self.bytes[at..], Side::Host, self.dialect, 0), self.module_at(at));
        let awaited = match &host {
            Start::Message(Message::Command(command), _) => Awaited::by(command),
            _ => None,
        };
        let part = match (&host, &module) {
            (Start::Message(_, len), Start::Message(_, other)) if len == other => {
                (*len, Role::Either(self.side_of_either(at, *len, request.is_some())?))
            }
            // A run of commands may happen to have a tail just where a long reply would end.
            (Start::Message(_, len), _) if request.is_some() && self.is_command_at(at + len) => (*len, Role::Command),
            (_, Start::Message(_, len)) if request.is_some() => (*len, Role::Answer),
            (_, Start::Unfinished) if request.is_some() => return None,
            (Start::Message(_, len), _) => (*len, Role::Command),
            (_, Start::Message(message, len)) if message.info().kind == Kind::Reply => {
                (*len, self.orphan_at(at, *len)?)
            }
            (_, Start::Message(_, len)) => (*len, Role::Answer),
            (Start::Unfinished, _) | (_, Start::Unfinished) if !self.is_final => return None,
            _ => self.junk_at(at),
        };
        match (part.1, request) {
            (Role::Answer | Role::Either(Some(Side::Module)), Some(request)) => {
                let follows_its_request = matches!(
                    self.parts.iter().rfind(|it| it.0 == ACK.len() || it.1 != Role::Answer),
                    Some((_, Role::Either(_)))
                );
                let is_shown = part.1 == Role::Answer || self.bytes[at + part.0..].starts_with(&ACK);
                self.evidence.pairs += usize::from(follows_its_request && is_shown);
                self.pending.reply(|awaited| awaited == request);
            }
            (Role::Command | Role::Either(_), _) if awaited.is_some() => self.pending.request(awaited, ()),
            _ => {}
        }
        Some(part)
    }

    /// Once commands are in the log, a reply with no request and no ack is more likely a wrong command.
    fn orphan_at(&self, at: usize, len: usize) -> Option<Role> {
        let rest = &self.bytes[at + len..];
        let follows_reply = matches!(self.parts.last(), Some(&(len, Role::Answer | Role::Orphan)) if len > ACK.len());
        if self.evidence.commands == 0 || follows_reply || rest.starts_with(&ACK) {
            return Some(Role::Orphan);
        }
        (rest.len() >= ACK.len() || self.is_final).then_some(Role::Junk(Side::Host))
    }

    /// The outer `None` means that it takes more bytes to tell.
    fn side_of_either(&self, at: usize, len: usize, is_awaited: bool) -> Option<Option<Side>> {
        let is_acked = self.bytes[at + len..].starts_with(&ACK);
        let next = at + len + if is_acked { ACK.len() } else { 0 };
        let following = if next < self.bytes.len() { self.module_at(next).0 } else { Start::Unfinished };
        if matches!(following, Start::Unfinished) && !self.is_final {
            return None;
        }
        let is_command = self.is_command_at(next);
        let is_answered = following.message_len().is_some() && !is_command && self.code_at(next) == self.code_at(at);
        let waiting = self.pending.awaited().filter(|it| Some(it.code) == self.code_at(at)).count();
        let is_repeated = at >= len && self.bytes[at - len..at] == self.bytes[at..at + len];
        Some(match (is_awaited, is_acked) {
            (true, true) => Some(Side::Module),
            (_, _) if is_answered && waiting <= 1 => Some(Side::Host),
            // A request that was sent again, or a variable that holds its own address.
            (true, false) if is_repeated => None,
            (true, false) => Some(Side::Module),
            // A reply whose request came before the log began.
            (false, true) => None,
            (false, false) => Some(Side::Host),
        })
    }

    /// Junk reaches to the next byte at which a message could start. `:>` inside a damaged frame is not an ack.
    fn junk_at(&self, at: usize) -> (usize, Role) {
        let rest = &self.bytes[at..self.bytes.len().min(at + MAX_FRAME_LEN)];
        let next_header = memchr::memchr(HEADER, &rest[1..]).map_or(rest.len(), |it| it + 1);
        let last = self.parts.last().map(|part| part.1);
        let is_in_frame = rest[0] == HEADER;
        let tail_end = memchr::memmem::find(&rest[..next_header], TAIL_START)
            .filter(|_| is_in_frame)
            .map_or(1, |it| it + TAIL.len());
        let next_ack = rest[..next_header].iter().skip(tail_end).position(|byte| [ACK[0], NAK[0]].contains(byte));
        let len = next_ack.map_or(next_header, |it| it + tail_end);

        let (code, knows) =
            (self.code_at(at), |side| self.code_at(at).and_then(|code| MessageInfo::with_code(side, code)).is_some());
        let is_unfinished = at > 0 && !self.bytes[at.saturating_sub(TAIL.len())..at].starts_with(TAIL_START);
        let side = match last {
            Some(Role::Junk(side)) if is_unfinished && !knows(Side::Host) => side,
            _ if is_in_frame
                && self.pending.awaited().all(|it| Some(it.code) != code)
                && (knows(Side::Host) || !knows(Side::Module)) =>
            {
                Side::Host
            }
            _ if !is_in_frame && memchr::memmem::find(&rest[..len], TAIL_START).is_some() => Side::Host,
            _ => Side::Module,
        };
        (len, Role::Junk(side))
    }
}

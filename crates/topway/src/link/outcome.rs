//! What the link's core tells the code around it.

use super::LinkError;

/// A [`Step`](super::Step) with a smaller result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "see `Step`")]
pub enum Action {
    WriteRequest,
    Write(&'static [u8]),
    SetBaud(u32),
    Event,
    Done(Outcome),
    Wait(u32),
}

/// How a job ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It succeeded, and has no reply.
    Completed,
    /// It succeeded, and the last frame is its reply.
    Replied,
    /// The module answered `!>`.
    Nak,
    /// No answer came in time.
    Timeout(Heard),
}

/// What a job received before it timed out. A later variant says more about the cause, and replaces an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heard {
    /// Not a byte.
    Nothing,
    /// The host's own bytes.
    Echo,
    /// Other bytes.
    Bytes,
    /// A frame that is too long for the buffer, and may have been the reply.
    OversizedFrame,
}

/// Why a job did not start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartError {
    /// Another job is in progress.
    Busy,
    /// The reply would need a receive buffer of this many bytes.
    BufferTooShort(usize),
}

impl Outcome {
    pub(crate) fn into_result<E>(self, answered_before: bool) -> Result<(), LinkError<E>> {
        match self {
            Self::Completed | Self::Replied => Ok(()),
            Self::Nak => Err(LinkError::Nak),
            Self::Timeout(Heard::OversizedFrame) => Err(LinkError::ReplyTooLarge),
            Self::Timeout(heard) => Err(LinkError::Timeout {
                heard: heard != Heard::Nothing,
                answered_before,
                only_echo: heard == Heard::Echo,
            }),
        }
    }
}

impl StartError {
    pub(crate) fn into_link_error<E>(self, capacity: usize) -> LinkError<E> {
        match self {
            Self::Busy => LinkError::Busy,
            Self::BufferTooShort(needed) => crate::Error::capacity(needed, capacity).into(),
        }
    }
}

use crate::{Baud, Encode};

/// A command, together with the type of its answer.
pub trait Request: Encode {
    /// What the module answers: `i16` for an N16 read, `()` for a command that is only acknowledged.
    type Reply<'r>;

    #[doc(hidden)]
    fn terms(&self) -> Terms;

    /// From the parameters of the reply; empty if there is none.
    #[doc(hidden)]
    fn reply<'r>(&self, params: &'r [u8]) -> Option<Self::Reply<'r>>;
}

/// What the spec says of one exchange.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    /// What settles the exchange.
    pub answer: Answer,
    /// The reply's parameter bytes.
    pub reply_len: u16,
    /// The address that the reply must start with.
    pub echo: Option<u32>,
    /// Whether sending the command twice does no more than sending it once.
    pub repeatable: bool,
    /// The rate that the module changes to afterwards.
    pub baud: Option<Baud>,
}

impl Terms {
    /// Of a command that has no reply and must not be repeated.
    pub const ONCE: Self = Self { answer: Answer::Ack, reply_len: 0, echo: None, repeatable: false, baud: None };
}

/// What settles an exchange.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// An ack, if acks are on.
    Ack,
    /// A reply of exactly `reply_len`.
    Exact,
    /// The same, and nothing in the reply says its length.
    Requested,
    /// A reply of up to `reply_len`.
    UpTo,
}

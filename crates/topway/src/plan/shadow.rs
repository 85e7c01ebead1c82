use super::{Change, Entry, Mark, PlannedWrite, Role, Writes, sort};
use crate::error::{Cause, Rule};
use crate::{
    Address, Error, Event, Framing, NumberAddress, NumberSpace, Region, StrAddress, Text, Value, VariableAddress, bytes,
};
use core::marker::PhantomData;

const ADDRESS: &Rule = &Rule { field: "address", regions: Region::ALL, ..Rule::BLANK };

/// One variable of a [`Shadow`].
#[derive(Debug)]
pub struct Slot<'t> {
    /// What the program wants, and what the panel shows. For text they are lengths.
    numbers: [Option<i64>; 2],
    /// The same two, for text: half each.
    storage: &'t mut [u8],
    address: VariableAddress,
    mark: Mark,
    is_host_only: bool,
    was_in_last_flush: bool,
    /// The program has given it a value that is not sent yet. It may be dirty without that, when it is to be resent.
    is_new: bool,
    /// How many edits are still to be observed that came before the last write.
    overwritten_edits: u16,
}

const WANTED: usize = 0;
const SHOWN: usize = 1;

impl<'t> Slot<'t> {
    /// For a number variable.
    pub fn number(address: impl Into<NumberAddress>) -> Self {
        Self::new(address.into().into(), &mut [])
    }

    /// For a string variable. `storage` must be twice as long as the longest text: it also keeps what is shown.
    pub fn text(address: StrAddress, storage: &'t mut [u8]) -> Self {
        Self::new(address.into(), storage)
    }

    fn new(address: VariableAddress, storage: &'t mut [u8]) -> Self {
        Self {
            numbers: [None; 2],
            storage,
            address,
            mark: Mark::default(),
            is_host_only: false,
            was_in_last_flush: false,
            is_new: false,
            overwritten_edits: 0,
        }
    }

    /// Declares that nothing but the host changes this variable: no key, script or timer.
    /// A flush may then resend it unchanged, where that joins two commands into a shorter one.
    #[must_use]
    pub fn host_only(self) -> Self {
        Self { is_host_only: true, ..self }
    }

    fn get(&self, which: usize) -> Option<Value<'_>> {
        let number = (*self.numbers.get(which)?)?;
        Some(match self.address.region().value_width() {
            0 => Value::Text(Text::new(self.storage.get(which * (self.storage.len() / 2)..)?.get(..number as usize)?)),
            width => Value::narrow(number, width),
        })
    }

    /// Returns whether it fits. If not, nothing changes.
    fn put(&mut self, which: usize, value: Value<'_>) -> bool {
        let half = self.storage.len() / 2;
        let number = match (value, self.storage.get_mut(which * half..)) {
            (Value::Text(text), Some(storage)) if text.as_bytes().len() <= half => {
                bytes::copy(storage, text.as_bytes());
                Some(text.as_bytes().len() as i64)
            }
            _ => value.as_number(),
        };
        self.numbers.get_mut(which).filter(|_| number.is_some()).map(|slot| *slot = number).is_some()
    }

    fn is_dirty(&self) -> bool {
        self.get(WANTED).is_some_and(|wanted| Some(wanted) != self.get(SHOWN))
    }

    fn confirm(&mut self) {
        if let Some((wanted, shown)) = self.storage.split_at_mut_checked(self.storage.len() / 2) {
            bytes::copy(shown, wanted);
        }
        (self.numbers, self.is_new) = ([self.numbers[WANTED]; 2], false);
    }
}

impl Entry for Slot<'_> {
    fn address(&self) -> u32 {
        self.address.get()
    }

    fn value(&self) -> Value<'_> {
        self.get(WANTED).unwrap_or(Value::narrow(0, self.address.region().value_width()))
    }

    fn role(&self) -> Role {
        match self.is_dirty() {
            true => Role::Required,
            false if self.is_host_only && self.numbers[WANTED].is_some() => Role::Optional,
            false => Role::Untouchable,
        }
    }

    fn mark(&self) -> Mark {
        self.mark
    }

    fn set_mark(&mut self, mark: Mark) {
        self.mark = mark;
    }
}

/// A copy of some variables, for a program that redraws in a loop. Set values freely, then
/// [`flush`](crate::Display::flush): only what differs from the panel is sent, in the fewest bytes.
///
/// `S` holds the slots: an array, a `&mut [Slot]` or a `Vec`.
///
/// ```
/// use topway::{N16Address, Shadow, Slot, StrAddress};
///
/// const SPEED: N16Address = N16Address::at::<0x08_0000>();
/// const STATUS: StrAddress = StrAddress::at::<0x00_0080>();
///
/// let mut storage = [0; 2 * 16];
/// let mut shadow = Shadow::new([Slot::number(SPEED).host_only(), Slot::text(STATUS, &mut storage)])?;
/// shadow.set(SPEED, 42)?;
/// shadow.set_text(STATUS, "Running")?;
/// assert!(shadow.is_dirty());
/// # Ok::<(), topway::Error>(())
/// ```
#[derive(Debug)]
pub struct Shadow<'t, S> {
    slots: S,
    /// The link's count of reboots at the last flush.
    reboots: u16,
    storage: PhantomData<Slot<'t>>,
}

impl<'t, S: AsRef<[Slot<'t>]> + AsMut<[Slot<'t>]>> Shadow<'t, S> {
    /// Takes slots in any order, and refuses two for one address. None has a value yet, so none is sent.
    pub fn new(mut slots: S) -> Result<Self, Error> {
        sort::sort_by_key(slots.as_mut(), |slot| slot.address.get().into());
        let mut pairs = slots.as_ref().iter().zip(slots.as_ref().iter().skip(1));
        match pairs.find(|(a, b)| a.address == b.address) {
            Some((repeated, _)) => Err(ADDRESS.refuse(repeated.address.get().into(), Cause::TwoSlots)),
            None => Ok(Self { slots, reboots: 0, storage: PhantomData }),
        }
    }

    /// Sets a number variable.
    pub fn set<N: NumberSpace>(&mut self, address: Address<N>, value: N::Value) -> Result<(), Error> {
        self.apply(Change::number(address, value))
    }

    /// Sets a string variable.
    pub fn set_text<'a>(&mut self, address: StrAddress, text: impl Into<Text<'a>>) -> Result<(), Error> {
        self.apply(Change::text(address, text)?)
    }

    /// Sets any variable.
    pub fn apply(&mut self, change: Change<'_>) -> Result<(), Error> {
        let address = change.address().get();
        let slot = self.slot_mut(address).ok_or(ADDRESS.refuse(address.into(), Cause::NoSlot))?;
        let (value, old) = (change.value(), slot.get(WANTED));
        if old == Some(value) {
            return Ok(());
        }
        if !slot.put(WANTED, value) {
            return Err(Error::capacity(2 * value.payload().len(), slot.storage.len()));
        }
        slot.is_new = slot.is_dirty();
        Ok(())
    }

    /// The value that was last set, or that a person last entered.
    pub fn get<'s>(&'s self, address: impl Into<VariableAddress>) -> Option<Value<'s>>
    where
        't: 's,
    {
        self.slots.as_ref().get(self.position(address.into().get())?)?.get(WANTED)
    }

    /// Whether a flush would send anything.
    pub fn is_dirty(&self) -> bool {
        self.slots.as_ref().iter().any(Slot::is_dirty)
    }

    /// Takes in an edit that was made on the panel; other events are ignored. Hand over all events between flushes.
    ///
    /// The edit becomes the variable's value, unless the program has set a new one that is not sent yet, or that a
    /// flush wrote after the edit.
    pub fn observe(&mut self, event: &Event<'_>) {
        let Event::VpValue(edit) = event else { return };
        let Some(slot) = self.slot_mut(edit.address).filter(|slot| slot.value().width() == edit.value.width()) else {
            return;
        };
        if let Some(left) = slot.overwritten_edits.checked_sub(1) {
            slot.overwritten_edits = left;
            return;
        }
        if !slot.is_new && !slot.put(WANTED, edit.value) {
            slot.numbers[WANTED] = None;
        }
        // An edit that crossed a write may be older than it, so the panel could hold either value.
        if slot.was_in_last_flush || !slot.put(SHOWN, edit.value) {
            slot.numbers[SHOWN] = None;
        }
        slot.is_new &= slot.is_dirty();
    }

    /// Forgets what the panel shows, so that the next flush sends every value. Call it after a reboot or `sel_project`.
    ///
    /// A flush does so by itself if the link has seen [signs of a reboot](crate::Stats::reboots).
    pub fn invalidate(&mut self) {
        self.slots.as_mut().iter_mut().for_each(|slot| slot.numbers[SHOWN] = None);
    }

    /// Plans a flush, for callers who do their own I/O. `scratch` is as for [`Plan::new`](crate::Plan::new).
    pub fn plan<'f>(&'f mut self, framing: Framing, scratch: &'f mut [u8]) -> Flush<'f, 't> {
        let slots = self.slots.as_mut();
        slots.iter_mut().for_each(|slot| slot.was_in_last_flush = false);
        Flush { writes: Writes::of_sorted(slots, framing, scratch.len()), slots, scratch }
    }

    /// Returns whether there was another since the last call.
    #[doc(hidden)]
    pub fn note_reboots(&mut self, reboots: u16) -> bool {
        let has_rebooted = core::mem::replace(&mut self.reboots, reboots) != reboots;
        if has_rebooted {
            self.invalidate();
        }
        has_rebooted
    }

    /// Expects no overwritten edit that is no longer among `edits`: the queue may have dropped it.
    pub(crate) fn note_queued(&mut self, edits: impl Iterator<Item = u32> + Clone) {
        for slot in self.slots.as_mut().iter_mut().filter(|slot| slot.overwritten_edits != 0) {
            let queued = edits.clone().filter(|&address| address == slot.address.get());
            slot.overwritten_edits = queued.take(slot.overwritten_edits.into()).count() as u16;
        }
    }

    fn position(&self, address: u32) -> Option<usize> {
        self.slots.as_ref().binary_search_by_key(&address, |slot| slot.address.get()).ok()
    }

    fn slot_mut(&mut self, address: u32) -> Option<&mut Slot<'t>> {
        let position = self.position(address)?;
        self.slots.as_mut().get_mut(position)
    }
}

/// The commands of one flush of a [`Shadow`].
#[derive(Debug)]
pub struct Flush<'f, 't> {
    slots: &'f mut [Slot<'t>],
    scratch: &'f mut [u8],
    writes: Writes,
}

impl<'t> Flush<'_, 't> {
    /// The next command. Its variables stay dirty until [`confirm`](Self::confirm), even if they are set back.
    pub fn next_write(&mut self) -> Option<PlannedWrite<'_>> {
        self.writes.advance(self.slots).then_some(())?;
        self.covered().for_each(|slot| (slot.numbers[SHOWN], slot.was_in_last_flush) = (None, true));
        self.current()
    }

    /// The command that [`next_write`](Self::next_write) last gave.
    #[doc(hidden)]
    pub fn current(&mut self) -> Option<PlannedWrite<'_>> {
        self.writes.current(self.slots, self.scratch)
    }

    /// Says that the last command succeeded.
    pub fn confirm(&mut self) {
        self.covered().for_each(Slot::confirm);
    }

    /// As `confirm`. `edits` has the address of each edit that came before that command, and is not observed yet.
    pub(crate) fn confirm_over(&mut self, edits: impl Iterator<Item = u32>) {
        self.covered().filter(|slot| slot.is_new).for_each(|slot| slot.overwritten_edits = 0);
        for address in edits {
            if let Some(slot) = self.covered().find(|slot| slot.is_new && slot.address.get() == address) {
                slot.overwritten_edits = slot.overwritten_edits.saturating_add(1);
            }
        }
        self.confirm();
    }

    fn covered(&mut self) -> impl Iterator<Item = &mut Slot<'t>> {
        self.slots.get_mut(self.writes.covered.clone()).unwrap_or_default().iter_mut()
    }
}

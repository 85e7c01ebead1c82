//! What takes more than one command, or a choice of commands.

use crate::error::Rule;
use crate::{Address, Error, Space, check};

pub(super) const DATA: &Rule = &Rule { field: "data", ..Rule::BLANK };
pub(super) const POINTS: &Rule = &Rule { field: "points", ..Rule::BLANK };
pub(super) const VALUES: &Rule = &Rule { field: "values", ..Rule::BLANK };

/// Cuts a transfer into pieces of at most `most` items, after checking that all of it fits its region.
pub(super) fn pieces<S: Space>(
    start: Address<S>,
    count: usize,
    most: usize,
    rule: &'static Rule,
) -> Result<impl Iterator<Item = Result<Address<S>, Error>>, Error> {
    // Any count that does not fit a region will do in place of one that would overflow.
    check::span(start, count.min(1 << 24) as u32, rule)?;
    Ok((0..count).step_by(most.max(1)).map(move |index| start.offset(index as u32)))
}

macro_rules! helpers {
    ($name:ident, $port:ident, [$($async:tt)?], [$($await:tt)*]) => {
        const _: () = {
            use crate::command::*;
            use crate::*;
            use helpers::{DATA, POINTS, VALUES, pieces};

            impl<P: $port, const RX: usize, const EVENTS: usize> $name<P, RX, EVENTS> {
                /// Reads a number variable: an `i16` from an [`N16Address`], and so on.
                pub $($async)? fn get<S: NumberSpace>(&mut self, address: Address<S>) -> Result<S::Value, LinkError<P::Error>> {
                    self.send(S::read(address))$($await)*
                }

                /// Writes a number variable.
                pub $($async)? fn set<S: NumberSpace>(&mut self, address: Address<S>, value: S::Value) -> Result<(), LinkError<P::Error>> {
                    self.send(S::write(address, value))$($await)*
                }

                /// Reads a string variable.
                pub $($async)? fn get_text(&mut self, address: StrAddress) -> Result<Text<'_>, LinkError<P::Error>> {
                    self.send(StrRead::new(address))$($await)*
                }

                /// Writes a string variable.
                pub $($async)? fn set_text<'t>(&mut self, address: StrAddress, text: impl Into<Text<'t>>) -> Result<(), LinkError<P::Error>> {
                    self.send(StrWrite::new(address, text)?)$($await)*
                }

                /// Reads an N32 variable that holds a float.
                pub $($async)? fn get_float(&mut self, address: N32Address) -> Result<f32, LinkError<P::Error>> {
                    Ok(f32::from_bits(self.get(address)$($await)*? as u32))
                }

                /// Writes a float to an N32 variable.
                pub $($async)? fn set_float(&mut self, address: N32Address, value: f32) -> Result<(), LinkError<P::Error>> {
                    self.set(address, value.to_bits() as i32)$($await)*
                }

                /// Reads any number of adjacent variables.
                pub $($async)? fn get_array<S: NumberSpace>(&mut self, start: Address<S>, values: &mut [S::Value]) -> Result<(), LinkError<P::Error>> {
                    let most = self.most_values_in_a_reply(size_of::<S::Value>());
                    for (address, piece) in pieces(start, values.len(), most, VALUES)?.zip(values.chunks_mut(most)) {
                        let read = self.send(SuccessiveRead::new(S::widen(address?), piece.len() as u8)?)$($await)*?;
                        piece.iter_mut().zip(read.iter()).for_each(|(slot, value)| *slot = Number::narrow(value));
                    }
                    Ok(())
                }

                /// Writes any number of adjacent variables.
                pub $($async)? fn set_array<S: NumberSpace>(&mut self, start: Address<S>, values: &[S::Value]) -> Result<(), LinkError<P::Error>> {
                    let most = SuccessiveWrite::MAX_COUNT;
                    for (address, piece) in pieces(start, values.len(), most, VALUES)?.zip(values.chunks(most)) {
                        self.send(SuccessiveWrite::from_values(S::widen(address?), piece)?)$($await)*?;
                    }
                    Ok(())
                }

                /// Makes any changes in the fewest bytes. See [`Plan`], which sorts them. It takes `RX` bytes of stack.
                pub $($async)? fn update(&mut self, changes: &mut [Change<'_>]) -> Result<(), LinkError<P::Error>> {
                    let mut scratch = [0; RX];
                    let mut plan = Plan::new(changes, self.config().dialect.framing(), &mut scratch);
                    while let Some(write) = plan.next_write() {
                        self.send(write)$($await)*?;
                    }
                    Ok(())
                }

                /// Sends what has changed in a shadow. On an error, all that was not confirmed stays dirty.
                /// It takes `RX` bytes of stack.
                pub $($async)? fn flush<'t, S>(&mut self, shadow: &mut Shadow<'t, S>) -> Result<(), LinkError<P::Error>>
                where
                    S: AsRef<[Slot<'t>]> + AsMut<[Slot<'t>]>,
                {
                    let mut scratch = [0; RX];
                    shadow.note_reboots(self.stats().reboots);
                    shadow.note_queued(self.state.events.edited_addresses());
                    // A reboot may show only during the flush, which is then made once more.
                    for _ in 0..2 {
                        let mut flush = shadow.plan(self.config().dialect.framing(), &mut scratch);
                        while let Some(write) = flush.next_write() {
                            self.send(write)$($await)*?;
                            flush.confirm_over(self.state.events.edited_addresses());
                        }
                        if !shadow.note_reboots(self.stats().reboots) {
                            break;
                        }
                    }
                    Ok(())
                }

                /// Reads number variables, in any order, merging neighbours where that takes fewer bytes.
                pub $($async)? fn get_many(&mut self, readings: &mut [Reading]) -> Result<(), LinkError<P::Error>> {
                    let mut reads = plan::Reads::new(readings, self.config().dialect.framing(), RX);
                    while let Some((first, successive)) = reads.next_read() {
                        if let Some(read) = successive {
                            let values = self.send(read)$($await)*?;
                            reads.store(|index| values.get(index));
                            continue;
                        }
                        let value = match first.region() {
                            Region::N16 => self.get(N16Address::new(first.get())?)$($await)*?.into(),
                            Region::N32 => self.get(N32Address::new(first.get())?)$($await)*?.into(),
                            _ => self.get(N64Address::new(first.get())?)$($await)*?,
                        };
                        reads.store(|index| (index == 0).then_some(value));
                    }
                    Ok(())
                }

                /// Writes any number of a graph's points.
                pub $($async)? fn set_graph(&mut self, start: G16Address, points: &[i16]) -> Result<(), LinkError<P::Error>> {
                    let most = G16Write::MAX_COUNT;
                    for (address, piece) in pieces(start, points.len(), most, POINTS)?.zip(points.chunks(most)) {
                        self.send(G16Write::new(address?, piece)?)$($await)*?;
                    }
                    Ok(())
                }

                /// Writes a bitmap, compressed if that is shorter. It needs no memory for the compressed copy.
                pub $($async)? fn set_bitmap(&mut self, start: Bp1Address, data: &[u8]) -> Result<(), LinkError<P::Error>> {
                    let most = Bp1Write::MAX_COUNT;
                    for (address, piece) in pieces(start, data.len(), most, DATA)?.zip(data.chunks(most)) {
                        match piece.get(..bp1::compressed(piece).count()).filter(|shorter| shorter.len() < piece.len()) {
                            // The frame needs only the length of the data, so any bytes of that length will do.
                            Some(stand_in) => self.exchange(&Bp1WriteCompress::new(address?, stand_in)?, Some(piece))$($await)*?,
                            None => self.send(Bp1Write::new(address?, piece)?)$($await)*?,
                        }
                    }
                    Ok(())
                }

                /// Writes any number of bytes to flash.
                pub $($async)? fn write_flash(&mut self, start: FlashAddress, data: &[u8]) -> Result<(), LinkError<P::Error>> {
                    let most = FlashWrite::MAX_COUNT;
                    for (address, piece) in pieces(start, data.len(), most, DATA)?.zip(data.chunks(most)) {
                        self.send(FlashWrite::new(address?, piece)?)$($await)*?;
                    }
                    Ok(())
                }

                /// Fills `data` from flash.
                pub $($async)? fn read_flash(&mut self, start: FlashAddress, data: &mut [u8]) -> Result<(), LinkError<P::Error>> {
                    self.read_bytes(start, data, FlashRead::MAX_COUNT, FlashRead::new)$($await)*
                }

                /// Fills `data` from usr.bin.
                pub $($async)? fn read_usr_bin(&mut self, start: UsrBinAddress, data: &mut [u8]) -> Result<(), LinkError<P::Error>> {
                    self.read_bytes(start, data, UsrBinRead::MAX_COUNT, UsrBinRead::new)$($await)*
                }

                $($async)? fn read_bytes<S: Space, R: for<'r> Request<Reply<'r> = &'r [u8]>>(
                    &mut self,
                    start: Address<S>,
                    data: &mut [u8],
                    most: usize,
                    request: fn(Address<S>, u16) -> Result<R, Error>,
                ) -> Result<(), LinkError<P::Error>> {
                    let most = most.min(RX - self.config().dialect.framing().overhead());
                    for (address, piece) in pieces(start, data.len(), most, DATA)?.zip(data.chunks_mut(most)) {
                        let read = self.send(request(address?, piece.len() as u16)?)$($await)*?;
                        crate::bytes::copy(piece, read);
                    }
                    Ok(())
                }

                fn most_values_in_a_reply(&self, width: usize) -> usize {
                    let room = RX - self.config().dialect.framing().overhead() - reply::SuccessiveRead::FIXED_LEN;
                    (room / width).min(SuccessiveRead::MAX_COUNT)
                }
            }
        };
    };
}

pub(super) use helpers;

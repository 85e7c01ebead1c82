//! The loop that carries bytes between a port and the link.

macro_rules! shell {
    ($name:ident, $port:ident, [$($async:tt)?], [$($await:tt)*]) => {
        const _: () = {
            use crate::encode::SCRATCH_LEN;
            use crate::{Event, Frame, LinkError, Request, Step, bp1};

            /// What a host's serial driver can hold.
            const MAX_BACKLOG: u16 = 4096;

            impl<P: $port, const RX: usize, const EVENTS: usize> $name<P, RX, EVENTS> {
                /// Sends any command, and returns its reply. Events that come meanwhile are queued.
                pub $($async)? fn send<R: Request>(&mut self, request: R) -> Result<R::Reply<'_>, LinkError<P::Error>> {
                    self.exchange(&request, None)$($await)*?;
                    self.state.link.reply(&request).ok_or(LinkError::ReplyTooLarge)
                }

                /// Sends handshakes until the module answers, or for about `timeout_ms`. A boot takes 2 to 5 s.
                pub $($async)? fn wait_for_boot(&mut self, timeout_ms: u32) -> Result<(), LinkError<P::Error>> {
                    self.begin();
                    self.state.link.start_wait_for_boot(timeout_ms, self.port.now_ms()).map_err(LinkError::with_port_type)?;
                    self.run(None, None)$($await)*
                }

                /// Takes in what the module still owes: the ack behind a reply, or an answer that timed out. Call it
                /// before closing a serial port, or the next program to open it may take that for its own.
                pub $($async)? fn settle(&mut self) -> Result<(), LinkError<P::Error>> {
                    /// The ack follows at once, if there is one.
                    const PATIENCE_MS: u32 = 100;
                    if self.state.link.core().may_get_late_answer() {
                        self.wait_for_boot(0)$($await)*?;
                    }
                    let (start, mut waited) = (self.port.now_ms(), 0);
                    while waited < PATIENCE_MS && self.state.link.core().may_get_trailing_ack() {
                        self.step(PATIENCE_MS - waited)$($await)*?;
                        waited = self.port.now_ms().wrapping_sub(start);
                    }
                    Ok(())
                }

                /// The oldest event, after waiting up to `timeout_ms` for one. With 0 it only looks.
                ///
                /// If the queue has overflowed, this says so once with [`LinkError::EventsLost`].
                pub $($async)? fn next_event(&mut self, timeout_ms: u32) -> Result<Option<Event<'_>>, LinkError<P::Error>> {
                    /// Bytes that never make an event must not keep a caller past its time for ever.
                    const LATE_READS: u32 = 64;
                    self.begin();
                    let (start, mut wait, mut late_reads) = (self.port.now_ms(), 0, 0);
                    while self.state.events.is_empty() {
                        let (step, was_fed) = self.step(wait)$($await)*?;
                        let left = timeout_ms.saturating_sub(self.port.now_ms().wrapping_sub(start));
                        late_reads += u32::from(left == 0);
                        if left == 0 && (!was_fed || late_reads > LATE_READS) {
                            break;
                        }
                        wait = if let Step::Wait(ms) = step { ms.min(left) } else { 0 };
                    }
                    self.queued_event()
                }

                /// The oldest event that is already queued, without touching the port.
                pub fn queued_event(&mut self) -> Result<Option<Event<'_>>, LinkError<P::Error>> {
                    match self.state.events.take_lost() {
                        0 => Ok(self.state.events.pop()),
                        lost => Err(LinkError::EventsLost(lost)),
                    }
                }

                fn begin(&mut self) {
                    // Whatever is under way was left by an error of the port, or by a dropped future.
                    self.state.link.cancel();
                    if let Some(baud) = self.port.baud() {
                        self.state.link.assume_baud(baud);
                    }
                }

                /// With `to_compress`, its compressed bytes go in place of the request's data.
                $($async)? fn exchange(&mut self, request: &impl Request, to_compress: Option<&[u8]>) -> Result<(), LinkError<P::Error>> {
                    let frame = request.frame(self.config().dialect)?;
                    self.begin();
                    self.state.link.start(request, self.port.now_ms()).map_err(LinkError::with_port_type)?;
                    self.run(Some(&frame), to_compress)$($await)*
                }

                $($async)? fn run(&mut self, frame: Option<&Frame<'_>>, to_compress: Option<&[u8]>) -> Result<(), LinkError<P::Error>> {
                    let mut wait = 0;
                    self.state.backlog = 0;
                    loop {
                        match (self.step(core::mem::take(&mut wait))$($await)*?.0, frame) {
                            (Step::Done(result), _) => return result.map_err(LinkError::with_port_type),
                            (Step::Wait(ms), _) => wait = ms,
                            (Step::SetBaud(baud), _) => self.port.set_baud(baud).map_err(LinkError::Port)?,
                            (Step::Write(bytes), _) => {
                                self.port.write(bytes)$($await)*.map_err(LinkError::Port)?;
                                self.state.link.written(self.port.now_ms());
                            }
                            (Step::WriteRequest, Some(frame)) => {
                                self.write_frame(frame, to_compress)$($await)*.map_err(LinkError::Port)?;
                                self.state.link.written(self.port.now_ms());
                            }
                            (Step::WriteRequest | Step::Event, _) => {}
                        }
                    }
                }

                /// Reads if all that was read is used up, and polls once. Also says whether there were bytes.
                $($async)? fn step(&mut self, wait_ms: u32) -> Result<(Step, bool), LinkError<P::Error>> {
                    let State { link, events, staging, unread, backlog } = &mut self.state;
                    let mut failure = None;
                    if unread.start == unread.end {
                        match self.port.read(staging, wait_ms)$($await)* {
                            Ok(len) => *unread = 0..len.min(STAGING_LEN),
                            Err(error) => failure = Some(error),
                        }
                        *backlog = if unread.start == unread.end { 0 } else { backlog.saturating_add(unread.end as u16) };
                    }
                    let mut input = staging.get(unread.clone()).unwrap_or_default();
                    let was_fed = !input.is_empty();
                    // An answer that waits behind other bytes is not late, but endless bytes must not keep the caller.
                    let step = link.poll_part(self.port.now_ms(), &mut input, !was_fed || *backlog > MAX_BACKLOG);
                    unread.start = unread.end - input.len();
                    if step == Step::Event {
                        let (code, params) = link.last_frame();
                        events.push(code, params);
                    }
                    // What came before the port closed still counts, and the next read will fail again.
                    match failure.filter(|_| !matches!(step, Step::Event | Step::Done(Ok(())))) {
                        Some(error) => Err(LinkError::Port(error)),
                        None => Ok((step, was_fed)),
                    }
                }

                $($async)? fn write_frame(&mut self, frame: &Frame<'_>, to_compress: Option<&[u8]>) -> Result<(), P::Error> {
                    let (mut bytes, mut scratch) = (frame.bytes(), [0; SCRATCH_LEN]);
                    let Some(bitmap) = to_compress else {
                        while let Some(piece) = bytes.next_piece(&mut scratch) {
                            self.port.write(piece)$($await)*?;
                        }
                        return Ok(());
                    };
                    let mut bytes = bytes.take(frame.parts().frame_len()).chain(bp1::compressed(bitmap));
                    loop {
                        match scratch.iter_mut().zip(&mut bytes).map(|(slot, byte)| *slot = byte).count() {
                            0 => return Ok(()),
                            len => self.port.write(scratch.get(..len).unwrap_or_default())$($await)*?,
                        }
                    }
                }
            }
        };
    };
}

pub(super) use shell;

use crate::planner::{Wanted, effects, fewest_bytes};
use proptest::collection::vec;
use proptest::prelude::*;
use std::time::Duration;
use topway::event::VpValue;
use topway::*;
use topway_sim::{Faults, Options, Simulator};

const A: N16Address = N16Address::at::<0x08_0000>();
const NAME: StrAddress = StrAddress::at::<0x00_0080>();

fn at(index: usize) -> N16Address {
    A.offset(index as u32).unwrap()
}

/// The bytes that a flush takes, and what it writes.
fn flush<'t>(shadow: &mut Shadow<'t, Vec<Slot<'t>>>) -> (usize, Vec<(u32, String)>) {
    let (mut scratch, mut bytes, mut written) = ([0; PLAN_SCRATCH_LEN], 0, Vec::new());
    let mut flush = shadow.plan(Framing::Basic, &mut scratch);
    while let Some(write) = flush.next_write() {
        bytes += write.frame(Framing::Basic).unwrap().len();
        written.extend(effects(write.into()));
        flush.confirm();
    }
    (bytes, written)
}

fn dead_line() -> Faults {
    let mut faults = Faults::default();
    faults.drop = 1.0;
    faults
}

fn edit(address: u32, value: Value<'_>) -> Event<'_> {
    VpValue { address, value }.into()
}

#[test]
fn a_flush_has_the_fewest_bytes_and_resends_only_what_is_the_hosts() {
    let slot = (any::<bool>(), proptest::option::weighted(0.9, 0..2_i16), proptest::option::weighted(0.4, 0..3_i16));
    topway_tests::check(1500, vec(slot, 0..40), |slots| {
        let declare = |(index, slot): (usize, &(bool, _, _))| {
            if slot.0 { Slot::number(at(index)).host_only() } else { Slot::number(at(index)) }
        };
        let mut shadow = Shadow::new(slots.iter().enumerate().rev().map(declare).collect::<Vec<_>>()).unwrap();
        let mut wanted = Wanted::new();
        for (index, &(_, old, _)) in slots.iter().enumerate() {
            old.into_iter().for_each(|old| shadow.set(at(index), old).unwrap());
        }
        flush(&mut shadow);
        for (index, &(is_host_only, old, new)) in slots.iter().enumerate() {
            new.into_iter().for_each(|new| shadow.set(at(index), new).unwrap());
            let has_changed = new.is_some() && new != old;
            wanted.extend(
                new.or(old)
                    .filter(|_| has_changed || is_host_only)
                    .map(|value| (at(index).get(), Value::N16(value), has_changed)),
            );
        }
        let (bytes, written) = flush(&mut shadow);
        assert_eq!(bytes, fewest_bytes(&wanted, Framing::Basic, PLAN_SCRATCH_LEN));
        let shown = |entry: &(u32, Value<'_>, bool)| (entry.0, format!("{:?}", entry.1));
        assert!(written.iter().all(|write| wanted.iter().any(|entry| shown(entry) == *write)));
        assert!(wanted.iter().filter(|entry| entry.2).all(|entry| written.contains(&shown(entry))));
        assert!(!shadow.is_dirty());
    });
}

#[test]
fn a_value_that_is_set_back_before_the_flush_is_not_sent() {
    let mut storage = [0; 9];
    let mut shadow = Shadow::new(vec![Slot::number(A), Slot::text(NAME, &mut storage)]).unwrap();
    for expected in [2, 0] {
        for (number, text) in [(0, ""), (5, "Idle")] {
            shadow.set(A, number).unwrap();
            shadow.set_text(NAME, text).unwrap();
        }
        assert_eq!(flush(&mut shadow).1.len(), expected);
    }
    assert_eq!(shadow.set_text(NAME, "Heats").unwrap_err().limit(), Limit::Capacity(9));
    assert_eq!(shadow.get(NAME), Some(Value::Text("Idle".into())));
}

#[test]
fn each_address_needs_exactly_one_slot() {
    assert_eq!(
        Shadow::new([Slot::number(A), Slot::number(A)]).unwrap_err().to_string(),
        "address 0x080000 has two slots in the shadow"
    );
    assert_eq!(
        Shadow::new([Slot::number(A)]).unwrap().set(at(1), 0).unwrap_err().to_string(),
        "address 0x080002 has no slot in the shadow"
    );
}

#[test]
fn an_edit_on_the_panel_is_taken_in() {
    let mut storage = [0; 4];
    let mut shadow = Shadow::new(vec![Slot::number(A), Slot::text(NAME, &mut storage)]).unwrap();
    shadow.set(A, 1).unwrap();
    shadow.set_text(NAME, "ab").unwrap();
    flush(&mut shadow);
    flush(&mut shadow);
    shadow.observe(&edit(A.get(), Value::N16(2)));
    shadow.observe(&edit(NAME.get(), Value::Text("too long".into())));
    assert_eq!((shadow.get(A), shadow.get(NAME), shadow.is_dirty()), (Some(Value::N16(2)), None, false));

    shadow.set(A, 1).unwrap();
    shadow.observe(&edit(A.get(), Value::N16(3)));
    assert_eq!(flush(&mut shadow).1, [(A.get(), "N16(1)".to_owned())], "a value that is not sent yet wins");

    shadow.observe(&edit(A.get(), Value::N16(4)));
    assert_eq!(
        flush(&mut shadow).1,
        [(A.get(), "N16(4)".to_owned())],
        "an edit that may have crossed a write is settled"
    );
}

#[test]
fn a_failed_write_stays_dirty_and_a_reboot_resends_everything() {
    let module = Simulator::new(Options::default()).unwrap();
    let mut display = Display::new(module.port(), Config::new());
    let mut shadow = Shadow::new([Slot::number(A), Slot::number(at(50))]).unwrap();
    shadow.set(A, 1).unwrap();
    shadow.set(at(50), 2).unwrap();
    display.flush(&mut shadow).unwrap();

    module.set_faults(dead_line());
    shadow.set(A, 3).unwrap();
    assert!(matches!(display.flush(&mut shadow), Err(LinkError::Timeout { .. })));
    shadow.set(A, 1).unwrap();
    assert!(shadow.is_dirty(), "the write may have landed");
    module.set_faults(Faults::default());
    display.flush(&mut shadow).unwrap();

    module.reboot();
    module.sleep(Duration::from_secs(3));
    assert_eq!(display.next_event(0).unwrap(), None);
    display.flush(&mut shadow).unwrap();
    assert_eq!((module.get(A), module.get(at(50))), (1, 2));
}

#[test]
fn a_reboot_is_noticed_whenever_its_handshake_comes() {
    for boot_ms in (2000..=5000).step_by(26) {
        for (acks, pause_ms, waits_for_boot) in [(Acks::Auto, 0, false), (Acks::On, 700, false), (Acks::Off, 0, true)] {
            let mut options = Options::default();
            (options.baud, options.boot_time) = (Some(115_200), Duration::from_millis(boot_ms));
            let module = Simulator::new(options).unwrap();
            let mut display = Display::new(module.port(), Config::new().acks(acks));
            let mut shadow = Shadow::new([Slot::number(A), Slot::number(at(50))]).unwrap();
            shadow.set(A, 7).unwrap();
            display.flush(&mut shadow).unwrap();
            module.sleep(Duration::from_millis(10));
            module.reboot();
            module.sleep(Duration::from_millis(500));
            module.print(b"Loading\r\n\0");
            shadow.set(at(50), 1).unwrap();
            if waits_for_boot {
                display.wait_for_boot(6000).unwrap();
            }
            assert!((0..10).any(|_| display.next_event(pause_ms).is_ok() && display.flush(&mut shadow).is_ok()));
            module.sleep(Duration::from_millis(10));
            assert_eq!((module.get(A), module.get(at(50))), (7, 1), "{boot_ms} ms, {acks:?}");
        }
    }
}

#[test]
fn a_lost_frame_is_not_taken_for_a_reboot() {
    let module = Simulator::new(Options::default()).unwrap();
    let mut display = Display::new(module.port(), Config::new());
    let mut shadow = Shadow::new([Slot::number(A), Slot::number(at(50))]).unwrap();
    shadow.set(A, 7).unwrap();
    display.flush(&mut shadow).unwrap();
    module.set(A, 8);
    module.sleep(Duration::from_secs(60));
    module.set_faults(dead_line());
    shadow.set(at(50), 1).unwrap();
    assert!(display.flush(&mut shadow).is_err());
    module.set_faults(Faults::default());
    display.flush(&mut shadow).unwrap();
    assert_eq!((module.get(A), module.get(at(50)), display.stats().reboots), (8, 1, 0));
}

#[test]
fn the_later_of_an_edit_and_a_write_wins() {
    for (acks, edit_after, expected) in [(true, None, 2), (false, None, 2), (true, Some(60), 60), (false, Some(60), 60)]
    {
        let mut options = Options::default();
        options.acks = acks;
        let module = Simulator::new(options).unwrap();
        let mut display = Display::new(module.port(), Config::new());
        let mut shadow = Shadow::new([Slot::number(A)]).unwrap();
        display.wait_for_boot(0).unwrap();
        let enter = |value| assert!(module.inject(edit(A.get(), Value::N16(value))).unwrap());
        [49, 50].into_iter().for_each(enter);
        shadow.set(A, 2).unwrap();
        display.flush(&mut shadow).unwrap();
        edit_after.into_iter().for_each(enter);
        while let Some(event) = display.next_event(10).unwrap() {
            shadow.observe(&event);
        }
        display.flush(&mut shadow).unwrap();
        assert_eq!((module.get(A), shadow.get(A)), (expected, Some(Value::N16(expected))));
    }
}

#[test]
fn an_edit_outlasts_a_resend_and_an_overflow() {
    let module = Simulator::new(Options::default()).unwrap();
    let mut display = Display::<_, 140, 140>::with_buffers(module.port(), Config::new());
    let mut shadow = Shadow::new([Slot::number(A)]).unwrap();
    let enter = |value| assert!(module.inject(edit(A.get(), Value::N16(value))).unwrap());
    let mut go_round = |shadow: &mut Shadow<'static, [Slot<'static>; 1]>, keys| {
        display.flush(shadow).unwrap();
        (0..keys).for_each(|key| assert!(module.inject(event::KeyDown { page: 0, key }).unwrap()));
        display.get(A).unwrap();
        while let Some(event) = display.next_event(10).transpose() {
            event.iter().for_each(|event| shadow.observe(event));
        }
        display.flush(shadow).unwrap();
        module.get(A)
    };
    enter(50);
    shadow.set(A, 2).unwrap();
    assert_eq!(go_round(&mut shadow, 40), 2);
    enter(60);
    assert_eq!((go_round(&mut shadow, 0), shadow.get(A)), (60, Some(Value::N16(60))));
    [69, 70].into_iter().for_each(enter);
    shadow.invalidate();
    assert_eq!(go_round(&mut shadow, 0), 70);
}

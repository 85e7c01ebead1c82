//! What only the Rust panel does: its thread, its queue and closing. `tests/panel` has the rules that it shares with C.

use std::io;
use std::time::Duration;
use topway::command::{BacklightCtrl, N16Write, StrWrite};
use topway::panel::{Event, Format, Options, Panel, PanelError};
use topway::{G16Address, N16Address, StrAddress};
use topway_sim::{Faults, SimPort, Simulator};

const LEVEL: N16Address = N16Address::at::<0x08_0000>();
const BUTTON: N16Address = N16Address::at::<0x08_0010>();
const NAME: StrAddress = StrAddress::at::<0x80>();
const HISTORY: G16Address = G16Address::at::<0x06_0000>();
const MS: Duration = Duration::from_millis(1);

fn online(latency: Duration) -> (Simulator, Panel) {
    let mut options = topway_sim::Options::default();
    (options.baud, options.latency) = (Some(115_200), latency);
    let module = Simulator::new(options).unwrap();
    let panel = Panel::stepped(module.port(), Options::default());
    assert_eq!(panel.next_event(1000 * MS), Some(Event::Online));
    (module, panel)
}

fn set_cable_out(module: &Simulator, is_out: bool) {
    let mut faults = Faults::default();
    faults.drop = if is_out { 1.0 } else { 0.0 };
    module.set_faults(faults);
}

#[test]
fn a_reply_after_a_short_outage_does_not_confirm_the_writes_that_it_lost() {
    let (module, panel) = online(Duration::ZERO);
    let (level, graph) = (panel.number(LEVEL, Format::SHOWN).unwrap(), panel.graph(HISTORY, 2).unwrap());
    level.set(1);
    graph.add(1);
    // With many variables, healing comes round too late to hide a loss.
    for index in 1..200 {
        panel.text(NAME.offset(index).unwrap(), 127, Format::SHOWN).unwrap().set(&[b'x'; 127]);
    }
    panel.run_for(4000 * MS);

    set_cable_out(&module, true);
    level.set(2);
    graph.add(2);
    panel.send(BacklightCtrl::new(9).unwrap()).unwrap();
    panel.run_for(300 * MS);
    set_cable_out(&module, false);
    assert!(panel.is_online());
    panel.close().unwrap();
    assert_eq!((module.get(LEVEL), module.get_graph(HISTORY, 2), module.panel().backlight), (2, vec![1, 2], 9));
}

#[test]
fn while_offline_a_command_replaces_the_oldest_and_never_fails() {
    let (module, panel) = online(Duration::ZERO);
    set_cable_out(&module, true);
    assert!(matches!(panel.next_event(2000 * MS), Some(Event::Offline { .. })));
    let at = |index| LEVEL.offset(index).unwrap();
    (0..11_000).for_each(|index| panel.send(N16Write::new(at(index), 1)).unwrap());
    set_cable_out(&module, false);
    panel.close().unwrap();
    assert!((0..11_000).all(|index| module.get(at(index)) == i16::from(index >= 10_000)));
}

#[test]
fn a_program_that_outruns_the_line_is_told() {
    let (module, panel) = online(Duration::ZERO);
    (0..10_000).for_each(|_| panel.send(N16Write::new(LEVEL, 1)).unwrap());
    assert_eq!(panel.send(N16Write::new(LEVEL, 1)), Err(PanelError::QueueFull));

    // Closing does not wait for those bytes if nothing answers.
    set_cable_out(&module, true);
    let start = module.now();
    assert!(matches!(panel.close(), Err(PanelError::Undelivered { .. })));
    assert_eq!((module.now() - start).as_secs(), 3);
}

#[test]
fn closing_waits_for_many_long_commands_through_a_slow_adapter() {
    let (module, panel) = online(16 * MS);
    let at = |index| NAME.offset(index).unwrap();
    (0..300).for_each(|index| panel.send(StrWrite::new(at(index), &[b'x'; 127]).unwrap()).unwrap());
    panel.close().unwrap();
    assert_eq!(module.get_text(at(299)), [b'x'; 127]);
}

#[test]
fn neighbours_share_long_commands() {
    let (module, panel) = online(Duration::ZERO);
    let (sender, writes) = std::sync::mpsc::channel();
    module.on_log(move |line| _ = line.contains("successive_write").then(|| sender.send(())));
    (0..500).for_each(|index| panel.number(LEVEL.offset(index).unwrap(), Format::SHOWN).unwrap().set(index));
    panel.close().unwrap();
    assert_eq!(module.get(LEVEL.offset(499).unwrap()), 499);
    // 1,000 bytes need five batches. Healing may add a command or two.
    assert!((5..=8).contains(&writes.try_iter().count()));
}

#[test]
fn a_variable_that_never_stands_still_does_not_hold_back_a_press() {
    let (module, panel) = online(4 * MS);
    panel.number(LEVEL, Format::EDITABLE).unwrap();
    panel.button(BUTTON).unwrap();
    panel.run_for(1000 * MS);
    module.set(BUTTON, 1);
    let event = (1..1000).find_map(|count| {
        module.set(LEVEL, count);
        panel.next_event(MS)
    });
    assert!(matches!(event, Some(Event::Pressed { value: 1, .. })), "{event:?}");
}

#[test]
fn a_name_that_can_never_be_right_is_refused_at_once() {
    let error = Panel::open("tcp://127.0.0.1", Options::default()).unwrap_err();
    assert_eq!(error.to_string(), "cannot open tcp://127.0.0.1: not of the form tcp://HOST:PORT");
}

#[test]
fn a_panic_in_the_programs_port_is_reported() {
    let panel = Panel::open_with(|| -> io::Result<SimPort> { panic!("on purpose") }, Options::default()).unwrap();
    let event = panel.next_event(60_000 * MS);
    assert!(matches!(&event, Some(Event::Offline { reason, .. }) if reason.contains("panicked")), "{event:?}");
}

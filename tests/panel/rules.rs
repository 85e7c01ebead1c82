//! One or more scenarios for each rule in `docs/panel.md`.

use crate::*;
use topway::Value;
use topway::event::{KeyDown, VpValue};
use topway_tests::panel::Damage;

scenarios! {
    only_the_newest_value_is_sent_and_only_if_it_differs
    a_busy_variable_starves_no_other
    a_text_is_never_torn
    little_is_sent_beyond_the_last_reply
    a_restart_brings_back_everything_after_the_marker
    one_damaged_marker_is_no_restart
    a_restarted_displays_zero_never_replaces_a_setting
    no_reply_means_offline_and_the_return_brings_back_what_was_lost
    a_lost_write_is_repeated_and_is_no_edit
    an_edit_needs_two_equal_readings
    an_edit_among_many_is_seen_within_a_second
    an_event_only_says_where_to_read
    an_assignment_wins_over_an_edit_that_is_being_read
    a_late_reply_is_never_taken_for_another_variables
    shown_variables_heal_and_editable_ones_are_left_alone
    a_module_that_waits_for_a_long_frame_is_freed
    nothing_is_forced_unasked
    a_page_that_never_shows_is_given_up
    the_page_is_shown_again_if_the_operator_has_just_left_it
    the_line_is_mostly_free_when_nothing_changes
    a_slow_loop_with_small_buffers_and_a_slow_line_work
}

fn many(first: u32, count: u32, kind: Kind) -> Vec<(u32, Kind)> {
    (0..count).map(|index| (first + 2 * index, kind)).collect()
}

fn only_the_newest_value_is_sent_and_only_if_it_differs<S: Subject>() {
    let mut bench = thermostat::<S>(Wiring::PLAIN);
    bench.start_log();
    (1..=3).for_each(|value| bench.panel.set(SET_POINT, value));
    for _ in 0..200 {
        bench.panel.set(SET_POINT, 3);
        bench.panel.set(LEVEL, 205);
        bench.panel.set_text(STATUS, b"");
        bench.panel.set_text(STATUS, b"Heating");
        bench.tick();
    }
    assert_eq!(bench.commands("write address=0x080002"), ["n16_write address=0x080002 value=3"]);
    assert!(bench.commands("write").len() <= 3, "healing may send each shown variable once");
}

fn a_busy_variable_starves_no_other<S: Subject>() {
    let mut bench = thermostat::<S>(Wiring { send_buffer: 4, ..Wiring::PLAIN });
    bench.panel.set(LEVEL, 7);
    bench.edit(SET_POINT, 8);
    let mut count = 0;
    bench.within(1000, |bench| {
        count += 1;
        bench.panel.set_text(STATUS, count.to_string().as_bytes());
        bench.shown(LEVEL) == 7 && bench.panel.get(SET_POINT) == 8
    });

    // The same for reads: a setting that is always being confirmed does not keep the others from being read.
    let mut bench = with::<S>(Wiring::PLAIN, &many(LEVEL, 2, EDITABLE));
    bench.edit(SET_POINT, 9);
    bench.within(1000, |bench| {
        count += 1;
        bench.panel.set(LEVEL, count);
        bench.panel.get(SET_POINT) == 9
    });
}

fn a_text_is_never_torn<S: Subject>() {
    let mut bench = thermostat::<S>(Wiring { send_buffer: 5, ..Wiring::PLAIN });
    let mut seen = std::collections::HashSet::new();
    for step in 0..2000 {
        let letter = b'a' + (step % 26) as u8;
        bench.panel.set_text(STATUS, &vec![letter; 4 * usize::from(letter - b'a' + 1)]);
        bench.tick();
        let shown = bench.shown_text(STATUS);
        assert!(shown == b"Heating" || shown == vec![shown[0]; 4 * usize::from(shown[0] - b'a' + 1)], "{shown:?}");
        seen.insert(shown);
    }
    assert!(seen.len() > 5, "a text that changes all the time must still get through");
}

fn little_is_sent_beyond_the_last_reply<S: Subject>() {
    let texts: Vec<_> = (1..20).map(|index| (0x80 * index, Kind::Text { editable: false, length: 127 })).collect();
    let mut bench = with::<S>(Wiring { framing: topway::Framing::Crc, ..Wiring::PLAIN }, &texts);
    bench.run(50);
    (bench.read_in_a_poll, bench.bytes_sent) = (0, 0);
    texts.iter().for_each(|&(address, _)| bench.panel.set_text(address, &[b'x'; 105]));
    bench.panel.set_text(0x100, &[b'x'; 127]);
    bench.run(200);
    assert!((100..=272).contains(&bench.bytes_sent), "{}", bench.bytes_sent);
}

fn a_restart_brings_back_everything_after_the_marker<S: Subject>() {
    for (wiring, boot_ms) in Wiring::all().into_iter().zip([0, 30, 700, 2000, 5000, 9000].into_iter().cycle()) {
        let mut bench = thermostat::<S>(Wiring { boot_ms, send_buffer: 63, ..wiring });
        bench.panel.show_page(1);
        bench.run(200);
        bench.within(500, |bench| {
            let before = bench.bytes_sent;
            bench.run(40);
            bench.bytes_sent == before
        });
        bench.go_to_page(2);
        bench.within(500, |bench| bench.panel.page() == 2);
        bench.module.reboot_silently();
        bench.start_log();
        bench.run(boot_ms);
        bench.within(500, |bench| shows_thermostat(bench) && bench.module.panel().page == 2);
        bench.run(1000);
        let commands = bench.commands("");
        let marker = commands.iter().position(|line| line.starts_with("n16_write address=0x08FDFE")).unwrap();
        assert_eq!(commands[marker + 1], "disp_page page=2");
        assert_eq!((bench.starts(), bench.panel.was_edited(SET_POINT)), (2, false), "{wiring:?}");
    }
}

fn one_damaged_marker_is_no_restart<S: Subject>() {
    let mut bench = thermostat::<S>(Wiring::PLAIN);
    bench.damage_to_panel = Damage::after(&[0xAA, 0x83, 0x00, 0x08, 0xFD, 0xFE, 0x01], &[1]);
    bench.run(1000);
    assert!(bench.damage_to_panel.is_done());
    assert_eq!(bench.starts(), 1);
}

fn a_restarted_displays_zero_never_replaces_a_setting<S: Subject>() {
    // One byte goes out in each poll, so the restart comes at every byte of a sweep.
    for delay in 0..260 {
        let mut bench = with::<S>(
            Wiring { boot_ms: 0, send_buffer: 1, ..Wiring::PLAIN },
            &[(SET_POINT, EDITABLE), (NAME, EDITABLE_TEXT)],
        );
        bench.panel.set(SET_POINT, 210);
        bench.panel.set_text(NAME, b"Hall");
        bench.run(delay);
        bench.module.reboot_silently();
        bench.run(900);
        assert_eq!((bench.panel.get(SET_POINT), bench.shown(SET_POINT)), (210, 210), "after {delay} ms");
        assert_eq!([bench.panel.text(NAME), bench.shown_text(NAME)], [b"Hall"; 2], "after {delay} ms");
        assert!(!bench.panel.was_edited(SET_POINT) && !bench.panel.was_edited(NAME));
    }
}

fn no_reply_means_offline_and_the_return_brings_back_what_was_lost<S: Subject>() {
    assert!(!S::new(9600, topway::Framing::Basic).is_online());
    for wait in 0..8 {
        let mut bench = thermostat::<S>(Wiring::PLAIN);
        bench.run(150 * wait);
        bench.within(200, |bench| bench.panel.is_online());
        bench.is_unplugged = true;
        bench.panel.set(LEVEL, 1);
        bench.within(1200, |bench| !bench.panel.is_online());
        bench.edit(SET_POINT, 250);
        bench.run(10_000);
        bench.is_unplugged = false;
        bench.within(300, |bench| bench.panel.is_online());
        bench.within(30, |bench| bench.shown(LEVEL) == 1);
        bench.within(300, |bench| bench.panel.was_edited(SET_POINT));
        assert_eq!((bench.shown(SET_POINT), bench.starts()), (250, 1));
    }
}

fn a_lost_write_is_repeated_and_is_no_edit<S: Subject>() {
    let mut bench = thermostat::<S>(Wiring::PLAIN);
    // The first write gets another value, and the next two lose their tails.
    bench.damage_to_module = Damage::after(&[0xAA, 0x3D, 0x00, 0x08, 0x00, 0x02], &[0x10]);
    bench.panel.set(SET_POINT, 215);
    bench.within(20, |bench| bench.damage_to_module.is_done());
    bench.run(1);
    bench.damage_to_module = Damage::after(&[0x00, 0x02, 0x00, 215, 0xCC], &[1, 1]);
    bench.within(100, |bench| bench.damage_to_module.is_done() && bench.shown(SET_POINT) == 215);
    bench.run(1000);
    assert_eq!((bench.panel.get(SET_POINT), bench.panel.was_edited(SET_POINT)), (215, false));
}

fn an_edit_needs_two_equal_readings<S: Subject>() {
    let mut bench = thermostat::<S>(Wiring::PLAIN);
    bench.damage_to_panel = Damage::after(&SET_POINT_REPLY, &[1, 0, 1, 2, 0, 4, 8]);
    bench.run(2000);
    assert!(bench.damage_to_panel.is_done());
    assert_eq!((bench.panel.get(SET_POINT), bench.panel.was_edited(SET_POINT)), (210, false));

    bench.edit(SET_POINT, 0);
    bench.within(500, |bench| bench.panel.was_edited(SET_POINT));
    assert_eq!((bench.panel.get(SET_POINT), bench.panel.was_edited(SET_POINT)), (0, false));
}

/// As many variables as the largest real project that we know.
fn an_edit_among_many_is_seen_within_a_second<S: Subject>() {
    let texts = (0..30).map(|index| (0x80 * index, Kind::Text { editable: index < 3, length: 127 }));
    let variables: Vec<_> = texts.chain(many(LEVEL, 21, EDITABLE)).chain(many(0x08_0100, 20, SHOWN)).collect();
    let mut bench = with::<S>(Wiring::PLAIN, &variables);
    let show = |bench: &mut Bench<S>, value: i64| {
        (3..30).for_each(|index| bench.panel.set_text(0x80 * index, format!("{value:16}").as_bytes()));
        (0..20).for_each(|index| bench.panel.set(0x08_0100 + 2 * index, value));
    };
    show(&mut bench, 0);
    bench.run(2000);
    let mut count = 0;
    for value in 1..60 {
        bench.edit(SET_POINT, value);
        bench.within(1000, |bench| {
            count += 1;
            (value > 30).then(|| show(bench, count));
            bench.panel.was_edited(SET_POINT)
        });
        bench.run(value as u64);
    }
}

fn an_event_only_says_where_to_read<S: Subject>() {
    let mut bench = thermostat::<S>(Wiring::PLAIN);
    for value in 1..10 {
        bench.module.inject(VpValue { address: SET_POINT, value: Value::N16(99) }).unwrap();
        bench.edit(SET_POINT, value);
        bench.within(25, |bench| bench.panel.was_edited(SET_POINT));
        assert_eq!(bench.panel.get(SET_POINT), value);

        bench.module.inject(KeyDown { page: 0, key: 1 }).unwrap();
        bench.edit(SET_POINT, -value);
        let before = bench.notices.len();
        bench.within(25, |bench| bench.notices.len() > before);
        bench.within(25, |bench| bench.panel.has_read_edits());
        assert!(bench.panel.was_edited(SET_POINT));
    }
}

fn an_assignment_wins_over_an_edit_that_is_being_read<S: Subject>() {
    for delay in 0..180 {
        let mut bench = thermostat::<S>(Wiring::PLAIN);
        bench.edit(SET_POINT, 300);
        bench.run(delay);
        bench.panel.set(SET_POINT, 50);
        bench.run(400);
        assert_eq!((bench.panel.get(SET_POINT), bench.shown(SET_POINT)), (50, 50), "after {delay} ms");
    }
}

fn a_late_reply_is_never_taken_for_another_variables<S: Subject>() {
    let (wide, wider) = (0x03_0000, 0x03_0008);
    let texts = [(NAME, EDITABLE_TEXT), (ROOM, EDITABLE_TEXT)];
    let numbers = [LEVEL, SET_POINT, wide, wider];
    for delay in 0..220 {
        let mut bench = with::<S>(Wiring::PLAIN, &[&texts[..], &numbers.map(|at| (at, EDITABLE))].concat());
        bench.panel.set_text(NAME, b"Anna");
        bench.panel.set_text(ROOM, b"Hall");
        numbers.iter().for_each(|&at| bench.panel.set(at, i64::from(at % 100) + 1));
        bench.run(150 + delay);
        bench.read_in_a_poll = 0;
        bench.run(560);
        // With a few bytes in each poll, the late replies meet the next reads.
        bench.read_in_a_poll = 4;
        bench.run(400);
        let edited: Vec<_> = numbers.iter().chain(&[NAME, ROOM]).filter(|&&at| bench.panel.was_edited(at)).collect();
        assert!(edited.is_empty(), "{edited:X?} after {delay} ms");
    }
}

fn shown_variables_heal_and_editable_ones_are_left_alone<S: Subject>() {
    let shown = many(0x08_0100, 60, SHOWN);
    let mut bench = with::<S>(Wiring::PLAIN, &[&shown[..], &many(LEVEL, 24, EDITABLE)].concat());
    shown.iter().for_each(|&(address, _)| bench.panel.set(address, 5));
    bench.panel.set(SET_POINT, 210);
    bench.run(1000);
    bench.start_log();
    shown.iter().for_each(|&(address, _)| bench.edit(address, 6));
    bench.within(5000, |bench| shown.iter().all(|&(address, _)| bench.shown(address) == 5));
    assert_eq!(bench.commands("write address=0x0800"), [""; 0]);
}

fn a_module_that_waits_for_a_long_frame_is_freed<S: Subject>() {
    let mut bench = with::<S>(Wiring::PLAIN, &[(GRAPH, Kind::Graph(16)), (LEVEL, SHOWN)]);
    // The count becomes 0x0310, so the module waits for 1,568 bytes.
    bench.damage_to_module = Damage::after(&[0xAA, 0x4D, 0x00, 0x06, 0x00, 0x00], &[0x03]);
    bench.panel.set(GRAPH, 1);
    bench.run(100);
    bench.panel.set(LEVEL, 7);
    bench.run(500);
    assert_eq!(bench.shown(LEVEL), 0);
    bench.within(4400, |bench| bench.shown(LEVEL) == 7);
}

fn nothing_is_forced_unasked<S: Subject>() {
    let status = Kind::Text { editable: false, length: 8 };
    let variables =
        [(LEVEL, SHOWN), (SET_POINT, EDITABLE), (STATUS, status), (NAME, EDITABLE_TEXT), (GRAPH, Kind::Graph(4))];
    let mut bench = with::<S>(Wiring::PLAIN, &variables);
    bench.go_to_page(3);
    bench.edit(LEVEL, 1);
    bench.edit(SET_POINT, 180);
    bench.edit_text(NAME, b"Hall");
    // One damaged reading of 0 must not become the first value.
    bench.damage_to_panel = Damage::after(&SET_POINT_REPLY, &[180]);
    bench.run(5);
    bench.start_log();
    bench.run(3000);
    assert_eq!((bench.panel.get(SET_POINT), bench.panel.text(NAME), bench.panel.page()), (180, b"Hall".to_vec(), 3));
    assert!(!bench.panel.was_edited(SET_POINT) && !bench.panel.was_edited(NAME));
    assert!(bench.commands("write").iter().all(|line| line.contains("0x08FDFE")), "{:?}", bench.commands("write"));

    assert!(bench.panel.add(BUTTON, EDITABLE));
    bench.run(500);
    bench.edit(BUTTON, 1);
    bench.within(500, |bench| bench.panel.was_edited(BUTTON));

    bench.module.reboot_silently();
    bench.within(3000, |bench| bench.shown(SET_POINT) == 180 && bench.panel.page() == 0);
    assert_eq!((bench.commands("disp_page").len(), bench.shown(LEVEL)), (0, 0));
}

fn a_page_that_never_shows_is_given_up<S: Subject>() {
    let mut bench = thermostat::<S>(Wiring::PLAIN);
    bench.damage_to_module = Damage::after(&[0xAA, 0x70, 0x00], &[0x07]);
    bench.panel.show_page(7);
    bench.within(100, |bench| bench.module.panel().page == 7);

    bench.damage_to_module = Damage::after(&[0xAA, 0x70, 0x00], &[0x0E; 100]);
    bench.panel.show_page(9);
    bench.within(1000, |bench| bench.panel.page() == 7);
    bench.start_log();
    bench.run(2000);
    assert_eq!(bench.commands("disp_page"), [""; 0]);
}

fn the_page_is_shown_again_if_the_operator_has_just_left_it<S: Subject>() {
    let mut bench = thermostat::<S>(Wiring::PLAIN);
    bench.panel.show_page(1);
    bench.run(40);
    bench.start_log();
    bench.go_to_page(2);
    bench.run(2);
    for _ in 0..1000 {
        bench.panel.show_page(1);
        bench.tick();
    }
    assert_eq!(bench.commands("disp_page"), ["disp_page page=2", "disp_page page=1"]);

    bench.run(500);
    bench.go_to_page(2);
    bench.run(2);
    bench.panel.show_page(1);
    bench.run(500);
    assert_eq!((bench.panel.page(), bench.module.panel().page), (1, 1));
}

fn the_line_is_mostly_free_when_nothing_changes<S: Subject>() {
    let texts = (1..=8).map(|index| (0x80 * index, Kind::Text { editable: index < 4, length: 127 }));
    let others = [many(LEVEL, 21, EDITABLE), many(0x08_0100, 40, SHOWN), vec![(GRAPH, Kind::Graph(500))]].concat();
    let variables: Vec<_> = texts.chain(others).collect();
    for (baud, framing) in [(115_200, topway::Framing::Basic), (9600, topway::Framing::Crc)] {
        let mut bench = with::<S>(Wiring { baud, framing, ..Wiring::PLAIN }, &variables);
        for &(address, kind) in &variables {
            match kind {
                Kind::Text { .. } => bench.panel.set_text(address, &[b'x'; 30]),
                _ => bench.panel.set(address, 1),
            }
        }
        bench.run(8000);
        (bench.bytes_sent, bench.bytes_received) = (0, 0);
        bench.run(70_000);
        let share = (bench.bytes_sent + bench.bytes_received) as f64 / (7.0 * f64::from(baud));
        assert!(share <= 0.2, "{share} at {baud} baud");
    }
}

fn a_slow_loop_with_small_buffers_and_a_slow_line_work<S: Subject>() {
    let uno = Wiring { receive_buffer: 63, ..Wiring::PLAIN };
    for wiring in [Wiring { poll_ms: 1000, ..uno }, Wiring { baud: 1200, ..uno }, Wiring { latency_ms: 450, ..uno }] {
        let mut bench = thermostat::<S>(wiring);
        bench.run(5000);
        bench.edit(SET_POINT, 220);
        bench.panel.set_text(STATUS, &[b'x'; 127]);
        bench.within(20_000, |bench| {
            assert!(bench.panel.is_online(), "{wiring:?}");
            bench.panel.was_edited(SET_POINT) && bench.shown_text(STATUS).len() == 127
        });
    }
}

//! What each kind of variable does.

use crate::*;
use topway::event::{KeyDown, KeyRelease, TouchDown, VpValue};
use topway::{G16Address, Value};
use topway_tests::panel::{Damage, Notice};

scenarios! {
    every_kind_goes_both_ways_with_every_wiring
    a_number_is_rounded_and_clamped
    a_text_is_cut_between_characters
    a_wrong_or_taken_address_is_refused
    a_button_fires_once_after_the_edits_before_it
    no_press_is_invented
    a_graph_scrolls_and_is_rewritten_instead_of_scrolled_again
    a_reply_that_ends_like_a_header_is_taken_at_once
    keys_arrive_and_data_is_never_a_key
    commands_go_out_once_and_in_order
}

/// Its bytes are a tail, twice.
const TAILS: i64 = 0xCC33_C33C_CC33_C33C_u64 as i64;

fn every_kind_goes_both_ways_with_every_wiring<S: Subject>() {
    let numbers = [(SET_POINT, TAILS >> 48), (0x02_0000, TAILS >> 32), (0x03_0000, TAILS)];
    for wiring in Wiring::all() {
        let mut bench =
            with::<S>(wiring, &[(NAME, Kind::Text { editable: true, length: 127 }), (BUTTON, Kind::Button)]);
        for (address, value) in numbers {
            assert!(bench.panel.add(address, EDITABLE));
            bench.panel.set(address, -value);
        }
        bench.panel.set_text(NAME, b"\xCC\x33\xC3\x3C:>");
        bench.run(1000);
        assert_eq!(bench.shown_text(NAME), b"\xCC\x33\xC3\x3C:>");
        for (address, value) in numbers {
            assert_eq!(bench.shown(address), -value);
            bench.edit(address, value);
        }
        bench.edit_text(NAME, &[0xAA; 127]);
        bench.edit(BUTTON, 1);
        bench.within(2000, |bench| bench.panel.take_press(BUTTON) == 1);
        assert_eq!(bench.panel.text(NAME), [0xAA; 127]);
        for (address, value) in numbers {
            assert_eq!((bench.panel.get(address), bench.panel.was_edited(address)), (value, true), "{wiring:?}");
        }
        bench.edit_text(NAME, b"");
        bench.within(2000, |bench| bench.panel.text(NAME).is_empty());
        assert_eq!(bench.notices, [Notice::Started]);
    }
}

fn a_number_is_rounded_and_clamped<S: Subject>() {
    let (n16, n32, n64) = (LEVEL, 0x02_0000, 0x03_0000);
    let one = |address, unsigned, decimals, assign: &dyn Fn(&mut S)| {
        let mut bench = with::<S>(Wiring::PLAIN, &[(address, Kind::Number { editable: false, unsigned, decimals })]);
        assign(&mut bench.panel);
        bench.run(30);
        (bench.shown(address), bench.panel.get(address), bench.panel.get_double(address))
    };
    // The address, unsigned, the decimals, the value, the signed number in the module, and the value read back.
    let integers = [
        (n16, false, 1, 21, 210, 21),
        (n16, false, 0, 32_768, 32_767, 32_767),
        (n16, false, 0, -32_768, -32_768, -32_768),
        (n16, false, 0, -32_769, -32_768, -32_768),
        (n16, false, 0, 65_536, 32_767, 32_767),
        (n16, false, 1, 3277, 32_767, 3277),
        (n16, true, 0, 0xF800, -2048, 0xF800),
        (n16, true, 0, 65_536, -1, 65_535),
        (n16, true, 0, -1, 0, 0),
        (n32, true, 0, 0xFFFF_FFFF, -1, 0xFFFF_FFFF),
        (n32, false, 2, i64::MIN, -0x8000_0000, -21_474_836),
        (n64, false, 0, i64::MIN, i64::MIN, i64::MIN),
        (n64, false, 19, i64::MAX, i64::MAX, 1),
        (n64, true, 19, 1, 10_u64.pow(19) as i64, 1),
    ];
    for (address, unsigned, decimals, value, shown, back) in integers {
        let found = one(address, unsigned, decimals, &|panel| panel.set(address, value));
        assert_eq!((found.0, found.1), (shown, back), "{value} with {decimals} decimals");
    }
    let doubles = [
        (n16, 1, 21.5, 215, 22, 21.5),
        (n16, 1, -21.45, -215, -22, -21.5),
        (n16, 2, 0.29, 29, 0, 0.29),
        (n16, 1, -0.04, 0, 0, 0.0),
        (n16, 0, 0.499_999_999_999_999_94, 0, 0, 0.0),
        (n16, 0, f64::INFINITY, 32_767, 32_767, 32_767.0),
        (n16, 0, -1e300, -32_768, -32_768, -32_768.0),
        (n64, 0, -1e19, i64::MIN, i64::MIN, i64::MIN as f64),
        (n16, 0, f64::NAN, 5, 5, 5.0),
    ];
    for (address, decimals, value, shown, rounded, back) in doubles {
        let assign = |panel: &mut S| (panel.set(address, 5), panel.set_double(address, value)).1;
        assert_eq!(one(address, false, decimals, &assign), (shown, rounded, back), "{value}");
    }
}

fn a_text_is_cut_between_characters<S: Subject>() {
    // D6 D0 and CE C4 are two characters of GBK, and so is B0 40.
    let cases: [(&[u8], &[u8]); 6] = [
        (b"abcdef", b"abcd"),
        (b"\xD6\xD0\xCE\xC4!", b"\xD6\xD0\xCE\xC4"),
        (b"a\xD6\xD0\xCE\xC4", b"a\xD6\xD0"),
        (b"abc\xB0\x40", b"abc"),
        (b"ab\xB0\x40c", b"ab\xB0\x40"),
        (b"Caf\xE9", b"Caf\xE9"),
    ];
    let mut bench = with::<S>(Wiring::PLAIN, &[(NAME, Kind::Text { editable: true, length: 4 })]);
    for (text, cut) in cases {
        bench.panel.set_text(NAME, text);
        bench.run(200);
        assert_eq!([bench.panel.text(NAME), bench.shown_text(NAME)], [cut; 2]);

        bench.panel.set_text(NAME, b"");
        bench.run(200);
        bench.edit_text(NAME, text);
        bench.within(500, |bench| bench.panel.was_edited(NAME));
        bench.run(500);
        assert_eq!((bench.panel.text(NAME), bench.panel.was_edited(NAME)), (cut.to_vec(), false));
    }
}

fn a_wrong_or_taken_address_is_refused<S: Subject>() {
    let mut bench = thermostat::<S>(Wiring::PLAIN);
    let refused = [
        (0x08_0011, SHOWN),
        (0x02_0002, SHOWN),
        (0x09_0000, SHOWN),
        (0x0108_0010, SHOWN),
        (NAME, SHOWN),
        (LEVEL, SHOWN),
        (0x08_FDFE, SHOWN),
        (0x08_0010, Kind::Number { editable: false, unsigned: false, decimals: 20 }),
        (0x00_0101, EDITABLE_TEXT),
        (0x08_0080, EDITABLE_TEXT),
        (ROOM, Kind::Text { editable: false, length: 128 }),
        (0x03_0000, Kind::Button),
        (0x07_FFFE, Kind::Graph(2)),
        (0x08_0020, Kind::Graph(2)),
    ];
    for (address, kind) in refused {
        assert!(!bench.panel.add(address, kind), "{kind:?} at {address:#X}");
    }
    assert!(bench.panel.add(0x07_FFFC, Kind::Graph(2)) && bench.panel.add(0, EDITABLE_TEXT));
    bench.run(2000);
    assert!(shows_thermostat(&mut bench));
}

fn a_button_fires_once_after_the_edits_before_it<S: Subject>() {
    let settings = [LEVEL, 0x08_0100, 0x08_0500, 0x08_0502];
    let mut bench = with::<S>(Wiring::PLAIN, &[(settings[0], EDITABLE), (BUTTON, Kind::Button)]);
    settings[1..].iter().for_each(|&address| assert!(bench.panel.add(address, EDITABLE)));
    bench.run(500);
    for press in 1..200 {
        bench.run(100 + press as u64);
        assert_eq!((bench.shown(BUTTON), bench.panel.take_press(BUTTON)), (0, 0));
        settings.iter().for_each(|&address| bench.edit(address, press));
        bench.edit(BUTTON, press);
        // Now and then, the first setting's readings disagree for a while.
        let masks = [1, 2].repeat(if press % 2 == 0 { 8 } else { 0 });
        bench.damage_to_panel = Damage::after(&[0xAA, 0x83, 0x00, 0x08, 0x00, 0x00, 0x01], &masks);
        bench.within(500, |bench| bench.panel.take_press(BUTTON) == press);
        assert_eq!(settings.map(|address| bench.panel.get(address)), [press; 4]);
    }
}

fn no_press_is_invented<S: Subject>() {
    let mut bench = with::<S>(Wiring { boot_ms: 0, ..Wiring::PLAIN }, &[(BUTTON, Kind::Button), (LEVEL, EDITABLE)]);
    bench.edit(BUTTON, 1);
    bench.run(500);
    assert_eq!((bench.shown(BUTTON), bench.panel.take_press(BUTTON)), (0, 0), "a press from before the start");

    bench.damage_to_panel = Damage::after(&[0xAA, 0x83, 0x00, 0x08, 0x04, 0x00, 0x01, 0x00], &[1, 0, 1, 2]);
    bench.within(1000, |bench| bench.damage_to_panel.is_done());
    bench.run(500);
    assert_eq!(bench.panel.take_press(BUTTON), 0);

    bench.damage_to_module = Damage::after(&[0xAA, 0x3D, 0x00, 0x08, 0x04, 0x00, 0x00], &[1, 1]);
    bench.edit(BUTTON, 1);
    bench.within(500, |bench| bench.panel.take_press(BUTTON) == 1);
    bench.run(1000);
    assert_eq!((bench.shown(BUTTON), bench.panel.take_press(BUTTON)), (0, 0), "a clearing write was damaged");

    // A restart may lose a press, but then the press must not fire without its edit.
    for delay in 1..200 {
        bench.edit(LEVEL, delay);
        bench.edit(BUTTON, 1);
        bench.run(delay as u64);
        bench.module.reboot_silently();
        bench.run(600);
        assert!(bench.panel.take_press(BUTTON) == 0 || bench.panel.get(LEVEL) == delay, "after {delay} ms");
    }
}

fn a_graph_scrolls_and_is_rewritten_instead_of_scrolled_again<S: Subject>() {
    const POINTS: usize = 269;
    let mut bench = with::<S>(Wiring::PLAIN, &[(GRAPH, Kind::Graph(POINTS as u16))]);
    let mut points = vec![0_i16; POINTS];
    let add = |bench: &mut Bench<S>, points: &mut Vec<i16>, value: i64| {
        bench.panel.set(GRAPH, value);
        points.remove(0);
        points.push(value.clamp(-32_768, 32_767) as i16);
    };
    let shown = |bench: &Bench<S>| bench.module.get_graph(G16Address::new(GRAPH).unwrap(), POINTS);

    add(&mut bench, &mut points, 40_000);
    bench.within(500, |bench| shown(bench) == points);
    bench.run(100);
    bench.start_log();
    add(&mut bench, &mut points, -40_000);
    bench.within(30, |bench| shown(bench) == points);
    assert_eq!(bench.commands("rotate"), ["g16_write_rotate address=0x060000 count=269 value=-32768"]);

    // Bursts of every size, some while the points are being rewritten.
    for burst in 1..40 {
        (0..burst).for_each(|value| add(&mut bench, &mut points, 100 * burst + value));
        for value in 0..10 {
            bench.run(5);
            add(&mut bench, &mut points, -value);
        }
        bench.within(200, |bench| shown(bench) == points);
    }

    bench.damage_to_module = Damage::after(&[0xAA, 0x4E], &[0xFF]);
    add(&mut bench, &mut points, 1);
    bench.within(5000, |bench| shown(bench) == points);
    bench.module.reboot_silently();
    bench.within(2500, |bench| shown(bench) == points);
}

fn a_reply_that_ends_like_a_header_is_taken_at_once<S: Subject>() {
    let mut bench =
        with::<S>(Wiring { framing: topway::Framing::Crc, ..Wiring::PLAIN }, &[(0x03_0000, EDITABLE), (LEVEL, SHOWN)]);
    bench.panel.set(0x03_0000, 1);
    bench.panel.set(LEVEL, 1);
    bench.run(500);
    // The CRC of this value's reply ends with the header's byte.
    bench.edit(0x03_0000, 173);
    bench.within(150, |bench| bench.panel.get(0x03_0000) == 173);
}

fn keys_arrive_and_data_is_never_a_key<S: Subject>() {
    let key_in_a_text = b"\xCC\x33\xC3\x3C\xAA\x79\x01\x01\x01\xCC\x33\xC3\x3C\xAA\x79\x01\x01";
    let (wide, key_in_a_number) = (0x03_0000, 0xAA_79_00_01_02);
    for wiring in Wiring::all() {
        let text = Kind::Text { editable: true, length: 20 };
        let mut bench = with::<S>(wiring, &[(NAME, text), (wide, EDITABLE), (GRAPH, Kind::Graph(3))]);
        bench.panel.set_text(NAME, key_in_a_text);
        bench.panel.set(wide, key_in_a_number);
        [0xAA, 0x7900, 0x0102].into_iter().for_each(|point| bench.panel.set(GRAPH, point));
        bench.run(500);
        bench.module.inject(VpValue { address: NAME, value: Value::Text(key_in_a_text.into()) }).unwrap();
        bench.module.inject(VpValue { address: wide, value: Value::N64(key_in_a_number) }).unwrap();
        bench.module.inject(TouchDown { x: 1, y: 2 }).unwrap();
        bench.module.print(b"a script prints \xAA\xAA");
        let mut expected = vec![Notice::Started];
        for key in 0..100 {
            let page = 9 * u16::from(key);
            bench.module.inject(KeyDown { page, key }).unwrap();
            bench.module.inject(KeyRelease { page, key }).unwrap();
            expected.extend([Notice::KeyDown(page, key), Notice::KeyRelease(page, key)]);
        }
        bench.run(1000);
        assert_eq!(bench.notices, expected, "{wiring:?}");
    }

    let mut bench = thermostat::<S>(Wiring { framing: topway::Framing::Crc, ..Wiring::PLAIN });
    bench.damage_to_panel = Damage::after(&[0x79, 0x00, 0x01], &[0x04]);
    (1..=2).for_each(|key| assert!(bench.module.inject(KeyDown { page: 1, key }).unwrap()));
    bench.run(100);
    assert_eq!(bench.notices, [Notice::Started, Notice::KeyDown(1, 2)]);
}

fn commands_go_out_once_and_in_order<S: Subject>() {
    let mut bench = with::<S>(Wiring { framing: topway::Framing::Crc, send_buffer: 2, ..Wiring::PLAIN }, &[]);
    bench.module.reboot_silently();
    bench.start_log();
    let mut next = 1;
    bench.within(4000, |bench| {
        next += u8::from(bench.panel.beep(next));
        next == 60
    });
    bench.run(3000);
    let beep = |loops| format!("buzzer_ctrl loops={loops} time1=1 time2=1 freq1=5 freq2=5");
    assert_eq!(bench.commands("buzzer"), (1..60).map(beep).collect::<Vec<_>>());
}

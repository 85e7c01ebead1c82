use super::fixture::*;
use std::time::Duration;
use topway_project::internal::*;
use topway_screen::Outline;
use topway_sim::internal::ScreenInternals;
use topway_sim::{EditEvents, Options};

const BOTH: Report = Report { on_press: true, on_release: true };
const SECOND: Duration = Duration::from_secs(1);

/// Keys stand in a row along the bottom, by their ids.
fn key(id: u32, address: u32, key: Key) -> Element {
    Element { id, rect: Rect::new(20 * id as i32, 100, 20, 40), ..element(address, Kind::TouchKey(key)) }
}

fn calling(id: u32, address: u32, text: &str, value: &str) -> Element {
    key(id, address, Key { call: Some(call(text, value)), ..Key::default() })
}

impl Bench {
    #[track_caller]
    fn tap_keys(&self, ids: &[u8]) {
        ids.iter().for_each(|&id| self.screen.tap_key(id).unwrap());
    }

    #[track_caller]
    fn tap_buttons(&self, captions: &str) {
        for wanted in captions.split(' ') {
            let place = |outline| {
                if let Outline::Button(rect, caption) = outline {
                    (caption == wanted).then(|| rect.center())
                } else {
                    None
                }
            };
            let (x, y) = self.screen.outlines().into_iter().find_map(place).expect(wanted);
            self.screen.tap(x as u16, y as u16).unwrap();
        }
    }
}

#[test]
fn a_key_reports_as_the_project_says() {
    let reports = [(false, false), (true, false), (false, true), (true, true)];
    let keys = (0..).zip(reports).map(|(id, (on_press, on_release))| {
        key(id, 0, Key { report: Report { on_press, on_release }, ..Key::default() })
    });
    let mut bench = run(keys.collect::<Vec<_>>());
    bench.tap_keys(&[0, 1, 2, 3]);
    bench.screen.tap(150, 20).unwrap();
    assert_eq!(
        bench.events(),
        ["key_down page=0 key=1", "key_release page=0 key=2", "key_down page=0 key=3", "key_release page=0 key=3"]
    );
}

#[test]
fn set_sys_config_chooses_what_a_touch_sends() {
    let cases: [(&str, &[&str], u16); 5] = [
        ("touch_enabled=true touch_report=none", &[], 1),
        ("touch_enabled=true touch_report=down", &["touch_down x=5 y=110"], 1),
        ("touch_enabled=true touch_report=release", &["touch_release x=5 y=110"], 1),
        ("touch_enabled=true touch_report=key", &["key_down page=0 key=0", "key_release page=0 key=0"], 1),
        ("touch_enabled=false touch_report=key", &[], 0),
    ];
    for (config, events, page_after) in cases {
        let jumping = key(0, 0, Key { report: BOTH, target_page: Some(1), ..Key::default() });
        let mut bench = Folder::of(&[page([jumping]), page([])]).run();
        bench.send(&format!("set_sys_config baud=115200 {config}"));
        bench.screen.tap(5, 110).unwrap();
        assert_eq!(bench.events(), events);
        assert_eq!(bench.display.send(topway::command::ReadPgId).unwrap(), page_after);
    }
}

#[test]
fn calls_store_and_step_within_their_limits() {
    let calls =
        [("VP := Value", "0x60"), ("VP := VP + Value", "3"), ("VP:=VP-Value", "100"), ("VP := VP XOR Value", "1")];
    let bench = run((0..).zip(calls).map(|(id, (text, value))| calling(id, NUMBER, text, value)).collect::<Vec<_>>());
    for (id, value) in [(0, 96), (1, 99), (1, 100), (2, 0), (2, -50), (3, -50)] {
        bench.tap_keys(&[id]);
        assert_eq!(bench.number(), value);
    }
    assert!(bench.log().contains("does not run `VP := VP XOR Value`: that call is not simulated"));
}

#[test]
fn calls_append_delete_and_clear() {
    let calls = [("VP := Concatenate(VP,Value)", "ab"), ("VP := DelLastChar(VP)", ""), ("VP := Value", "")];
    let bench = run((0..).zip(calls).map(|(id, (text, value))| calling(id, TEXT, text, value)).collect::<Vec<_>>());
    for (id, text) in [(1, ""), (0, "ab"), (0, "abab"), (0, "abab"), (1, "aba"), (2, "")] {
        bench.tap_keys(&[id]);
        assert_eq!(bench.text(TEXT), text.as_bytes());
    }
}

#[test]
fn a_keypad_in_a_popup_types_into_the_buffer_and_enters_it() {
    let popup = Some(Popup { page: 1, area: Rect::new(0, 100, 60, 40), shown_at: (100, 0) });
    let opener = key(0, NUMBER, Key { popup, call: Some(call("PIP Menu", "")), ..Key::default() });
    let digit = calling(0, 0, "Buf := Con(Buff,Cap/Nom(Byte0/Byte1))", "0x3434");
    let keypad = Layout { color: RED, ..page([digit, calling(1, 0, "Enter", ""), calling(2, 0, "Esc", "")]) };
    let bench = Folder::of(&[page([opener]), keypad]).run();
    bench.tap_keys(&[0]);
    assert_eq!((bench.screen.page(), bench.bounds_of(RED)), (0, Some(Rect::new(100, 0, 60, 40))));
    bench.screen.tap(105, 5).unwrap();
    bench.tap_keys(&[0]);
    assert_eq!(bench.text(0), b"44");
    bench.tap_keys(&[1]);
    assert_eq!((bench.number(), bench.bounds_of(RED)), (44, None));
    bench.tap_keys(&[0, 0, 2]);
    assert_eq!((bench.number(), bench.bounds_of(RED)), (44, None));
    bench.tap_keys(&[0, 0, 1]);
    assert_eq!(bench.number(), 4);
    bench.tap_keys(&[0, 0, 0, 0, 1]);
    assert!(bench.screen.problems()[0].cause.ends_with("enter a number from -50 to 100"));
}

#[test]
fn a_popup_that_is_not_a_keypad_leaves_the_buffer_alone() {
    let popup = Some(Popup { page: 1, area: SCREEN, shown_at: (0, 0) });
    let opener = key(0, NUMBER, Key { popup, call: Some(call("PIP Menu", "")), ..Key::default() });
    let mut bench = Folder::of(&[page([opener]), page([])]).run();
    bench.send("str_write address=0 text=mine");
    bench.tap_keys(&[0]);
    assert_eq!(bench.text(0), b"mine");
}

#[test]
fn an_option_says_when_an_edit_is_sent() {
    let edits = ["vp_value address=0x080000 value=1", "vp_value address=0x080000 value=2"];
    for (edit_events, sent) in
        [(EditEvents::Reporting, &edits[1..]), (EditEvents::Always, &edits), (EditEvents::Never, &[])]
    {
        let reporting = key(1, NUMBER, Key { report: BOTH, call: Some(call("VP := Value", "2")), ..Key::default() });
        let mut options = Options::default();
        options.edit_events = edit_events;
        let mut bench = Folder::of(&[page([calling(0, NUMBER, "VP := Value", "1"), reporting])]).run_with(options);
        bench.tap_keys(&[0, 1]);
        assert_eq!(bench.events().into_iter().filter(|it| it.starts_with("vp_value")).collect::<Vec<_>>(), sent);
    }
}

#[test]
fn a_finger_that_slides_off_or_is_cancelled_runs_no_call() {
    let mut bench = run([key(0, NUMBER, Key { report: BOTH, call: Some(call("VP := Value", "1")), ..Key::default() })]);
    bench.screen.press(5, 110).unwrap();
    bench.screen.drag(50, 110).unwrap();
    bench.screen.release();
    bench.screen.press(5, 110).unwrap();
    bench.screen.cancel_touch();
    assert_eq!(bench.number(), 0);
    assert_eq!(bench.events(), ["key_down page=0 key=0", "key_release page=0 key=0"].repeat(2));
}

#[test]
fn a_key_that_cannot_be_reached_says_why() {
    let covering = Element { id: 2, ..key(1, 0, Key::default()) };
    let mut bench =
        run([Element { enable: Some(NUMBER), ..key(0, 0, Key::default()) }, key(1, 0, Key::default()), covering]);
    bench.tap_keys(&[0, 2]);
    bench.set(NUMBER, 0);
    for (id, why) in [(0, "enable variable is 0"), (1, "covered"), (3, "it has 0, 1, 2")] {
        assert!(bench.screen.tap_key(id).unwrap_err().to_string().contains(why));
    }
    assert!(bench.screen.tap(200, 0).unwrap_err().to_string().contains("200x140"));
    bench.send("suspend_vp_refresh suspend=true");
    assert!(bench.screen.tap_key(2).unwrap_err().to_string().contains("suspended"));
}

#[test]
fn it_starts_on_the_start_page_jumps_in_time_and_runs_page_functions() {
    let counting = vec![Function { address: Some(NUMBER), call: call("VP := VP + Value", "1") }];
    let splash = Layout { jump: Some(Jump { seconds: 3, page: 0 }), ..page([]) };
    let folder = Folder::of(&[Layout { functions: counting, ..page([]) }, splash]);
    folder.put_header(1, &[]);
    let mut bench = folder.run();
    let state_after = |bench: &Bench, seconds| {
        bench.screen.advance(SECOND * seconds);
        (bench.screen.page(), bench.number())
    };
    assert_eq!([state_after(&bench, 2), state_after(&bench, 1)], [(1, 0), (0, 1)]);
    bench.send("disp_page page=0");
    assert_eq!(bench.number(), 2);
    // The boot takes two seconds, and the page's three begin after it.
    bench.screen.module().reboot();
    assert_eq!([state_after(&bench, 4), state_after(&bench, 1)], [(1, 0), (0, 1)]);
}

#[test]
fn a_slider_follows_the_finger_and_stops_at_its_ends() {
    let dial = Dial { start_angle: 270, sweep: 180, limits: Limits { min: 0, max: 100 } };
    let slider = Kind::RingSlider { radii: (30, 50), dial, report: BOTH };
    let mut bench = run([Element { rect: Rect::new(0, 0, 100, 100), ..element(NUMBER, slider) }]);
    bench.screen.tap(55, 45).unwrap();
    assert_eq!(bench.number(), 0, "the hole takes no touch");
    bench.screen.press(50, 10).unwrap();
    [(100, 0), (150, 100), (0, 100)].into_iter().for_each(|(x, y)| bench.screen.drag(x, y).unwrap());
    assert_eq!(bench.events(), [50, 75, 100, 0].map(|value| format!("vp_value address=0x080000 value={value}")));
}

#[test]
fn the_keyboards_and_dialogs_have_stand_ins() {
    let keys = [(TEXT, "Keyboard English"), (NUMBER, "Keyboard Number"), (0, "Adjust Backlight"), (0, "Adjust RTC")];
    let mut bench =
        run((0..).zip(keys).map(|(id, (address, text))| calling(id, address, text, "")).collect::<Vec<_>>());
    let using = |id, captions| {
        bench.tap_keys(&[id]);
        bench.tap_buttons(captions);
    };
    using(0, "Shift H Shift a Del i Space 1 2 OK");
    using(0, "Del Cancel");
    assert_eq!(bench.text(TEXT), b"Hi 1");
    // 101 is past the key's limit, so the dialog stays open.
    using(1, "1 0 1 OK Del OK");
    assert_eq!(bench.number(), 10);
    using(2, "Darker Darker Brighter OK");
    assert!((1..63).contains(&bench.screen.module().panel().backlight));
    using(3, "3 0 1 2 2 4 1 8 0 5 0 0 OK");
    let time = bench.display.send(topway::command::RtcRead).unwrap();
    assert_eq!([time.year, time.month, time.day, time.hour, time.minute], [30, 12, 24, 18, 5]);
}

#[test]
fn the_keyboard_has_all_printable_ascii_and_shows_the_end_of_a_long_text() {
    let call = Some(Call { max_length: 127, ..call("Keyboard English", "") });
    let bench = run([key(0, TEXT, Key { call, ..Key::default() })]);
    bench.tap_keys(&[0]);
    let printable: String = (' '..='~').collect();
    printable.chars().for_each(|c| bench.screen.type_key(&c.to_string()));
    let before = bench.screen.screenshot();
    bench.screen.type_key("x");
    assert!(bench.screen.screenshot() != before);
    bench.screen.type_key("Enter");
    assert_eq!(bench.text(TEXT), (printable + "x").as_bytes());
}

#[test]
fn text_under_a_popup_is_not_shown() {
    let popup = Some(Popup { page: 1, area: Rect::new(0, 0, 120, 60), shown_at: (0, 0) });
    let bench = Folder::of(&[page([string(), key(0, 0, Key { popup, ..Key::default() })]), page([])]).run();
    let texts = || [bench.shown(), bench.screen.text_of(topway::StrAddress::at::<TEXT>())];
    assert_eq!(texts(), [Some(String::new()), Some(String::new())]);
    bench.tap_keys(&[0]);
    assert_eq!(texts(), [None, None]);
}

#[test]
fn an_arrow_key_on_a_slider_restarts_the_timed_jump() {
    let dial = Dial { start_angle: 0, sweep: 270, limits: Limits { min: 0, max: 199 } };
    let slider = element(NUMBER, Kind::RingSlider { radii: (5, 20), dial, report: Report::default() });
    let bench = Folder::of(&[Layout { jump: Some(Jump { seconds: 10, page: 1 }), ..page([slider]) }, page([])]).run();
    for steps in [1, 100] {
        bench.screen.advance(std::time::Duration::from_secs(6));
        bench.screen.nudge_slider(0, steps).unwrap();
    }
    assert_eq!((bench.screen.page(), bench.number()), (0, 199));
}

//! The link against a scripted module. The first tests are the faults that other display drivers have shipped.

use std::convert::Infallible;
use topway::command::*;
use topway::event::{KeyDown, VpValue};
use topway::*;
use topway_tests::scripted::{GREETING, Scripted, VERSION};

const A: N16Address = N16Address::at::<0x08_0000>();
const B: N16Address = N16Address::at::<0x08_0002>();
const KEY: &str = "AA79 000104 CC33C33C";
const PRESS: Event<'_> = Event::KeyDown(KeyDown { page: 1, key: 4 });

fn n16(value: i16) -> String {
    format!("AA3E {value:04X} CC33C33C")
}

fn with(config: Config, script: &[(&'static str, &str)]) -> Display<Scripted> {
    Display::new(Scripted::new(script), config)
}

fn acked(script: &[(&'static str, &str)]) -> Display<Scripted> {
    with(Config::new().acks(Acks::On), script)
}

fn is_timeout<T>(result: Result<T, LinkError<Infallible>>) -> bool {
    matches!(result, Err(LinkError::Timeout { .. }))
}

fn elapsed<T>(display: &mut Display<Scripted>, action: impl FnOnce(&mut Display<Scripted>) -> T) -> (T, u64) {
    let start = display.port_mut().now;
    (action(display), display.port_mut().now - start)
}

#[test]
fn a_touch_that_came_before_a_command_is_kept() {
    let mut display = acked(&[("n16_write", ">")]);
    display.port_mut().say(KEY);
    display.set(A, 1).unwrap();
    assert_eq!(display.next_event(0), Ok(Some(PRESS)));
    assert_eq!(display.next_event(0), Ok(None));
}

#[test]
fn payload_bytes_are_not_taken_for_the_tail() {
    let mut display = acked(&[
        ("n32_read", "AA45 CC33C33C CC33C33C >"),
        ("n16_read", "AA3E 00CC CC33C33C >"),
        ("flash_read", "AA91 CC33C33C3A3E CC33C33C >"),
    ]);
    assert_eq!(display.get(N32Address::at::<0x02_0000>()), Ok(0xCC33_C33C_u32 as i32));
    assert_eq!(display.get(A), Ok(0xCC));
    assert_eq!(display.send(FlashRead::new(Address::at::<0>(), 6).unwrap()), Ok(&b"\xCC\x33\xC3\x3C:>"[..]));
}

#[test]
fn minus_two_keeps_its_sign_both_ways() {
    let mut display = acked(&[("n16_write", ">"), ("n16_read", "AA3E FFFE CC33C33C >")]);
    display.set(A, -2).unwrap();
    assert_eq!(display.port_mut().written[6..8], [0xFF, 0xFE]);
    assert_eq!(display.get(A), Ok(-2));
}

#[test]
fn an_event_just_before_a_reply_is_not_the_reply() {
    let mut display = acked(&[("n16_read", &format!("AA77 00080000 0009 CC33C33C {} {KEY} >", n16(5)))]);
    assert_eq!(display.get(A), Ok(5));
    assert_eq!(display.next_event(0), Ok(Some(VpValue { address: A.get(), value: Value::N16(9) }.into())));
    assert_eq!(display.next_event(0), Ok(Some(PRESS)));
}

#[test]
fn a_late_reply_is_not_matched_to_the_next_request() {
    for acks in [Acks::On, Acks::Off] {
        let script = [
            ("n16_read", &*format!("+1500 {} >", n16(1))),
            ("hand_shake", &format!("{GREETING} >")),
            ("n16_read", &n16(2)),
        ];
        let mut display = with(Config::new().acks(acks), &script);
        assert!(is_timeout(display.get(A)));
        assert_eq!(display.get(B), Ok(2));
    }
}

#[test]
fn a_late_ack_is_not_matched_to_the_next_write() {
    let mut display =
        acked(&[("n16_write", "+1500 >"), ("hand_shake", &format!("{GREETING} +300 >")), ("n16_write", "!")]);
    assert!(is_timeout(display.set(A, 1)));
    assert_eq!(display.set(B, 2), Err(LinkError::Nak));
}

#[test]
fn a_late_handshake_is_not_taken_for_a_later_one() {
    let late_greeting = format!("+1200 {GREETING} >");
    let script = [
        ("n16_write", "+1500 >"),
        ("hand_shake", &*late_greeting),
        ("hand_shake", &format!("+100 {GREETING} >")),
        ("read_version", &format!("{VERSION} >")),
        ("n16_write", "!"),
    ];
    let mut display = acked(&script);
    assert!(is_timeout(display.set(A, 1)) && is_timeout(display.set(A, 1)));
    assert_eq!(display.set(B, 2), Err(LinkError::Nak));
}

#[test]
fn a_value_event_has_its_regions_width_even_at_address_0() {
    let mut display = acked(&[]);
    display
        .port_mut()
        .say("AA77 00000000 486900 CC33C33C AA77 00020000 FFFFFFFE CC33C33C AA77 00030000 0000000100000000 CC33C33C");
    for (address, value) in
        [(0, Value::Text("Hi".into())), (0x02_0000, Value::N32(-2)), (0x03_0000, Value::N64(1 << 32))]
    {
        assert_eq!(display.next_event(0), Ok(Some(VpValue { address, value }.into())));
    }
}

#[test]
fn a_silent_module_is_a_timeout_that_says_what_to_check() {
    let mut display = acked(&[("n16_read", ""), ("hand_shake", "F0F8FE")]);
    let (result, ms) = elapsed(&mut display, |display| display.get(A));
    assert!((1000..1020).contains(&ms), "{ms}");
    let text = result.unwrap_err().to_string();
    assert!(["silent", "wiring", "baud rate", "framing"].iter().all(|word| text.contains(word)), "{text}");
    assert!(matches!(display.get(A), Err(LinkError::Timeout { heard: true, .. })));
}

#[test]
fn a_timeout_after_a_good_answer_does_not_blame_the_settings() {
    let mut display = with(Config::new(), &[("hand_shake", &format!("{GREETING} >")), ("n16_read", "")]);
    let error = display.get(A).unwrap_err();
    assert!(matches!(error, LinkError::Timeout { answered_before: true, .. }));
    assert!(!["baud", "framing", "wiring"].iter().any(|word| error.to_string().contains(word)), "{error}");
}

#[test]
fn a_burst_of_touches_overflows_a_bounded_queue_and_says_so() {
    let burst: String = (0..100).map(|x| format!("AA73 {x:04X} 0000 CC33C33C ")).collect();
    let mut display = Display::<_, 140, 140>::with_buffers(
        Scripted::new(&[("n16_read", &(burst + &n16(5)))]),
        Config::new().acks(Acks::Off),
    );
    assert_eq!(display.get(A), Ok(5));
    assert_eq!(display.next_event(0), Err(LinkError::EventsLost(80)));
    for x in 80..100 {
        assert_eq!(display.next_event(0), Ok(Some(event::TouchDown { x, y: 0 }.into())));
    }
    assert_eq!(display.next_event(0), Ok(None));
}

#[test]
fn a_false_start_swallows_nothing() {
    for noise in ["AA", "AA49", "AA91", "AA83 00080000 FF", "AA55 00"] {
        let mut display = acked(&[
            ("n16_read", &format!("{noise} {KEY} {noise} {} >", n16(5))),
            ("n16_write", &format!("{noise} >")),
        ]);
        assert_eq!(
            (display.get(A), display.set(A, 1), display.next_event(0)),
            (Ok(5), Ok(()), Ok(Some(PRESS))),
            "{noise}"
        );
    }
}

#[test]
fn a_corrupt_length_swallows_nothing() {
    let mut link = Link::new(Config::new().dialect(Framing::Crc), vec![0; 70_000]).unwrap();
    let bytes = topway_tests::wire::unhex("AAFFFF3E AA000879000000CC331EA7");
    assert_eq!(link.poll(0, &mut &bytes[..]), Step::Event);
}

#[test]
fn a_handshake_reply_may_come_late_and_in_pieces() {
    let mut display = acked(&[("hand_shake", "+300 AA +200 30 4869 +400 00CC33 +50 C33C >")]);
    assert_eq!(display.send(HandShake).unwrap(), "Hi");
}

#[test]
fn the_ack_may_come_after_a_reply_or_before_it_or_not_at_all() {
    let read = |order: &str, value| order.replace("REPLY", &n16(value));
    for order in ["REPLY >", "REPLY +200 >", "> REPLY", "REPLY"] {
        let mut script = vec![("n16_read", read(order, 1)), ("n16_read", read(order, 2))];
        script.extend((order == "REPLY").then(|| ("hand_shake", GREETING.to_owned())));
        script.extend([("n16_write", ">".to_owned()), ("n16_read", read(order, 3)), ("n16_write", "+10 !".to_owned())]);
        let mut display = acked(&script.iter().map(|(name, text)| (*name, text.as_str())).collect::<Vec<_>>());
        assert_eq!((display.get(A), display.get(A), display.set(A, 0)), (Ok(1), Ok(2), Ok(())), "{order}");
        let (results, ms) = elapsed(&mut display, |display| (display.get(A), display.set(A, 0)));
        assert_eq!(results, (Ok(3), Err(LinkError::Nak)), "{order}");
        assert!(ms <= 210, "once the order is known, nothing waits for a timeout: {order}");
    }
}

#[test]
fn an_ack_whose_reply_was_lost_does_not_teach_that_acks_lead() {
    let (greeting, reply) = (format!("{GREETING} +5 >"), format!("{} +5 >", n16(1)));
    let lost = [("n16_read", ">"), ("hand_shake", &*greeting), ("n16_read", &*reply)];
    let mut display = acked(&[&lost[..], &lost, &lost, &[("n16_write", "+5 !")]].concat());
    for _ in 0..3 {
        assert!(is_timeout(display.get(A)) && display.get(A) == Ok(1));
    }
    assert_eq!(display.set(A, 1), Err(LinkError::Nak));
}

#[test]
fn acks_are_detected_at_the_handshake() {
    let (after, late, before) = (format!("{GREETING} >"), format!("{GREETING} +30 >"), format!("> {GREETING}"));
    let scripts: [(&[_], _); 4] = [
        (&[("hand_shake", &*after), ("n16_write", ">")], Acks::On),
        (&[("hand_shake", &*before), ("n16_write", ">")], Acks::On),
        (&[("hand_shake", &*late), ("hand_shake", &late), ("n16_write", ">")], Acks::On),
        (&[("hand_shake", GREETING), ("hand_shake", GREETING), ("hand_shake", GREETING), ("n16_write", "")], Acks::Off),
    ];
    for (script, expected) in scripts {
        let mut display = with(Config::new(), script);
        let (result, ms) = elapsed(&mut display, |display| display.set(A, 1));
        assert_eq!((result, display.config().acks), (Ok(()), expected));
        assert!(ms <= 60);
    }
}

#[test]
fn assignments_are_made_again_if_a_reboot_came_between_them() {
    let greeting = format!("{GREETING} >");
    let write = ("n16_write", ">");
    let script = [write, ("n16_write", &*greeting), ("hand_shake", &*greeting), write, write];
    let mut display = with(Config::new().acks(Acks::On), &script);
    let assign = |address| topway_text::Assignment::new(address, topway_text::Input::Int(1), &Default::default());
    topway_text::variables::write_all(&mut display, &[0x08_0000, 0x08_0100].map(|it| assign(it).unwrap())).unwrap();
    assert_eq!(display.stats().reboots, 1);
}

#[test]
fn only_repeatable_commands_are_retried() {
    let greeting = format!("{GREETING} >");
    let script = [("n16_write", ""), ("hand_shake", &*greeting), ("n16_write", ">"), ("g16_write_rotate", "")];
    let mut display = with(Config::new().acks(Acks::On).retries(3), &script);
    assert_eq!(display.set(A, 1), Ok(()));
    assert!(is_timeout(display.send(G16WriteRotate::new(Address::at::<0x06_0000>(), 10, 1).unwrap())));
}

#[test]
fn the_timeout_allows_for_the_bytes_on_a_slow_line() {
    // At 1200 baud a kilobyte takes 8.5 s, in either direction.
    let reply = format!("AA91 {} CC33C33C >", "00 +8 ".repeat(1024));
    let mut display = with(
        Config::new().acks(Acks::On).baud(1200).timeout_ms(100),
        &[("flash_write", "+8700 >"), ("flash_read", &reply)],
    );
    let mut data = [1; 1024];
    assert_eq!(display.write_flash(Address::at::<0>(), &data), Ok(()));
    assert_eq!((display.read_flash(Address::at::<0>(), &mut data), data), (Ok(()), [0; 1024]));
}

#[test]
fn a_reply_for_another_address_or_length_is_not_the_answer() {
    let mut display = acked(&[(
        "successive_read",
        "AA83 00080002 01 0001 CC33C33C AA83 00080000 02 00020002 CC33C33C AA83 00080000 01 0003 CC33C33C",
    )]);
    assert_eq!(display.send(SuccessiveRead::new(A, 1).unwrap()), Ok(Values::from(&[3_i16])));
}

#[test]
fn script_output_is_passed_over() {
    let text = "743A2032312E35210D0A";
    let mut display =
        acked(&[("n16_read", &format!("{text} {} {text} >", n16(5))), ("n16_write", &format!("{text} > {text}"))]);
    assert_eq!(elapsed(&mut display, |display| (display.get(A), display.set(A, 1))), ((Ok(5), Ok(())), 0));
    assert!(display.stats().dropped_bytes >= 30);
}

#[test]
fn an_ack_inside_a_damaged_event_is_not_a_writes_ack() {
    let basic = ["AA73 00 3A3E CC33C33C", "73 0000 3A3E CC33C33C", "AA73 0000 +900 3A3E CC33C33C"]
        .map(|answer| (Framing::Basic, answer));
    let crc = ["AA000973 79E4 3A3E 33 5A79 AA000879000000CC331EA7", "AA000973 79E4 3A3E +2000 CC33"]
        .map(|answer| (Framing::Crc, answer));
    for (framing, answer) in basic.into_iter().chain(crc) {
        let mut display = with(Config::new().acks(Acks::On).dialect(framing), &[]);
        display.port_mut().say(&format!("+1 {answer}"));
        display.port_mut().is_deaf = true;
        assert!(is_timeout(display.set(A, 1)), "{answer}");
    }
}

#[test]
fn a_stale_reply_from_before_the_request_is_not_its_answer() {
    let mut display = acked(&[("hand_shake", &format!("{GREETING} >")), ("n16_read", &n16(2))]);
    display.port_mut().say(&format!("{} {} >", format!("{KEY} ").repeat(100), n16(1)));
    assert_eq!(display.get(A), Ok(2));
}

#[test]
fn a_baud_change_is_followed_after_its_ack_and_not_after_a_nak() {
    let change = SetSysConfig::new(Baud::B9600, true, TouchReport::Key);
    for (answer, bauds) in [(">", &[9600][..]), ("!", &[])] {
        let mut display = acked(&[("set_sys_config", answer)]);
        assert_eq!(display.send(change).is_ok(), answer == ">");
        assert_eq!(display.port_mut().bauds, bauds);
    }
    let mut display = with(Config::new().acks(Acks::Off).baud(1200), &[("set_sys_config", "")]);
    let (_, ms) = elapsed(&mut display, |display| display.send(change).unwrap());
    assert!(ms >= 13 * 10_000 / 1200, "the command must leave at the old rate");
    assert_eq!(display.config().baud, 9600);
}

#[test]
fn a_raw_command_is_acked_or_answered_and_then_fenced() {
    let greeting = format!("{GREETING} >");
    let mut display = acked(&[("raw", ">"), ("hand_shake", &greeting), ("raw", "AAEE 0708 CC33C33C >")]);
    let raw = Raw::new(0xEE, &[1]).unwrap();
    assert_eq!(display.send(raw), Ok(()));
    assert_eq!(display.send(raw.with_reply()), Ok(&[7, 8][..]));
}

#[test]
fn a_request_that_cannot_work_is_refused_before_it_is_sent() {
    let mut display = Display::<_, 140, 140>::with_buffers(Scripted::new(&[]), Config::new().dialect(Protocol::V5_04));
    assert!(matches!(display.send(RegWrite::new(system::BACKLIGHT, 1)), Err(LinkError::Refused(_))));
    let too_long = display.send(FlashRead::new(Address::at::<0>(), 200).unwrap());
    assert_eq!(too_long.unwrap_err().to_string(), "206 bytes are needed, but the buffer holds 140");

    let mut link = Link::new(Config::new(), [0; 32]).unwrap();
    assert_eq!((link.start(&HandShake, 0), link.start(&HandShake, 0)), (Ok(()), Err(LinkError::Busy)));
    assert!(Link::new(Config::new(), [0; 31]).is_err());
}

#[test]
fn a_module_that_never_settles_is_a_timeout() {
    let restless = format!("{GREETING} > !");
    assert!(is_timeout(acked(&[("hand_shake", &*restless); 8]).wait_for_boot(0)));
}

#[test]
fn endless_chatter_does_not_hold_a_request_for_ever() {
    let mut link = Link::new(Config::new().acks(Acks::On), [0; 32]).unwrap();
    link.start(&N16Read::new(A), 0).unwrap();
    let done = (0..3000).find_map(|now| match link.poll(now, &mut &b"chatter"[..]) {
        Step::WriteRequest => {
            link.written(now);
            None
        }
        Step::Done(result) => Some(result),
        _ => None,
    });
    assert!(is_timeout(done.unwrap()));
}

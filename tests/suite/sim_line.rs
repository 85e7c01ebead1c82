//! The virtual module's side of the line, and the link's recovery against it.

use std::sync::{Arc, Mutex};
use std::time::Duration;
use topway::{Acks, Address, Baud, Config, Display, LinkError, N16Address, Port, Protocol, TouchReport, command};
use topway_sim::{AckOrder, Faults, Options, Simulator};
use topway_tests::wire::unhex;

const LEVEL: N16Address = N16Address::at::<0x08_0000>();
const READ: &str = "AA3E00080000CC33C33C";

fn module(change: impl FnOnce(&mut Options)) -> Simulator {
    let mut options = Options::default();
    change(&mut options);
    Simulator::new(options).unwrap()
}

/// All that comes back, until three seconds of silence.
fn answer(module: &Simulator, hex: &str) -> String {
    let (mut port, mut buffer, mut answer) = (module.port(), [0; 64], String::new());
    port.write(&unhex(hex)).unwrap();
    while let len @ 1.. = port.read(&mut buffer, 3000).unwrap() {
        answer.extend(buffer[..len].iter().map(|byte| format!("{byte:02X}")));
    }
    answer
}

#[test]
fn a_bad_command_gets_a_nak_and_a_malformed_one_silence_and_the_log_says_why() {
    let module = module(|options| options.dialect = Protocol::V5_04.into());
    let log = Arc::new(Mutex::new(String::new()));
    let lines = Arc::clone(&log);
    module.on_log(move |line| *lines.lock().unwrap() += &format!("{line}\n"));
    let cases = [
        ("AA70 03E8 CC33C33C", "213E", "refuses disp_page: page 1000 is not allowed (0 to 999)"),
        ("AAEE CC33C33C", "213E", "refuses code 0xEE: no command has this code"),
        ("AA95 01 00000000 00080000 0001 CC33C33C", "213E", "protocol 5.04 does not have"),
        ("AA70 0001 CC33C300", "", "ignores 8 bytes: disp_page: the tail is wrong; it is CC 33 C3 3C"),
        ("AAE3 68756E746572 00 CC33C33C", "3A3E", "host    u_drv_unlock  # password hidden\nmodule  ack"),
        ("AAE3 68756E746572 00 CC33", "", "ignores 11 bytes: u_drv_unlock: the tail is 2 bytes short"),
        ("AAE0 55AA5AA5 07 83 CC33C33C", "", "ignores 12 bytes: set_sys_config is 1 byte short (reserved)"),
        (
            "AA82 00080000 40 0001 CC33C33C AA700001 CC33C33C",
            "3A3E",
            "does not run a valid disp_page until the unfinished frame before it",
        ),
    ];
    for (sent, expected, logged) in cases {
        assert_eq!(answer(&module, sent), expected);
        assert!(log.lock().unwrap().contains(logged), "{log:?}");
    }
    assert!(["hunter", "68 75"].iter().all(|password| !log.lock().unwrap().contains(password)));
}

#[test]
fn acks_come_where_they_are_set_to() {
    let reply = "AA3E0000CC33C33C";
    assert_eq!(answer(&module(|_| {}), READ), format!("{reply}3A3E"));
    assert_eq!(answer(&module(|options| options.ack_order = AckOrder::Before), READ), format!("3A3E{reply}"));
    assert_eq!(answer(&module(|options| options.ack_order = AckOrder::Absent), READ), reply);
    assert_eq!(
        answer(&module(|options| options.acks = false), &format!("AA7003E8CC33C33C AA700001CC33C33C {READ}")),
        reply
    );
}

#[test]
fn a_short_bitmap_leaves_the_module_waiting_until_its_packet_timeout() {
    for (timeout, expected) in [(None, ""), (Some(Duration::from_secs(1)), "AA3E0000CC33C33C3A3E")] {
        let module = module(|options| options.packet_timeout = timeout);
        assert_eq!(answer(&module, "AA4B 00040000 00000100 CC33C33C 01"), "");
        assert_eq!(answer(&module, READ), expected);
    }
}

#[test]
fn faults_follow_their_seed() {
    let run = |seed, change: fn(&mut Faults)| {
        let module = module(|options| {
            options.faults.seed = seed;
            change(&mut options.faults);
        });
        (answer(&module, &READ.repeat(50)), module.now())
    };
    let faults: [fn(&mut Faults); 4] = [
        |faults| faults.drop = 0.02,
        |faults| faults.corrupt = 0.02,
        |faults| faults.delay = 0.02,
        |faults| faults.split = 0.2,
    ];
    for (index, fault) in faults.into_iter().enumerate() {
        assert!(run(1, fault) == run(1, fault) && run(1, fault) != run(2, fault));
        assert_eq!(run(1, fault).0 == run(1, |_| {}).0, index >= 2, "only the first two change the bytes");
    }
}

#[test]
fn a_paced_line_takes_ten_bits_a_byte() {
    let module = module(|options| (options.baud, options.acks) = (Some(10_000), false));
    answer(&module, READ);
    assert_eq!(module.now(), Duration::from_millis(10 + 8 + 3000));
}

#[test]
fn the_link_survives_a_reboot_and_can_wait_for_it() {
    let module = module(|options| options.boot_time = Duration::from_millis(4500));
    let mut display = Display::new(module.port(), Config::new());
    display.set(LEVEL, 5).unwrap();
    module.reboot();
    assert!(matches!(display.get(LEVEL), Err(LinkError::Timeout { .. })));
    assert!(matches!(display.wait_for_boot(2000), Err(LinkError::Timeout { .. })));
    display.wait_for_boot(6000).unwrap();
    assert!(module.now() < Duration::from_secs(6));
    assert_eq!(display.get(LEVEL).unwrap(), 0);

    module.reboot();
    assert_eq!(display.next_event(5000).unwrap(), None);
    assert_eq!(display.stats().reboots, 2);
    display.set(LEVEL, 6).unwrap();
}

#[test]
fn a_silent_reboot_loses_the_variables_and_sends_nothing() {
    let module = module(|_| {});
    module.set(LEVEL, 5);
    module.reboot_silently();
    assert_eq!(module.port().read(&mut [0; 64], 6000).unwrap(), 0);
    assert_eq!(Display::new(module.port(), Config::new()).get(LEVEL).unwrap(), 0);
}

#[test]
fn the_link_finishes_a_bitmap_that_lost_bytes() {
    let module = module(|options| options.packet_timeout = None);
    let mut display = Display::new(module.port(), Config::new());
    display.set(LEVEL, 5).unwrap();
    let mut faults = Faults::default();
    faults.drop = 0.001;
    module.set_faults(faults);
    let result = display.set_bitmap(Address::at::<0x04_0000>(), &[0x55; 20_000]);
    assert!(matches!(result, Err(LinkError::Timeout { .. })), "{result:?}");
    module.set_faults(Faults::default());
    assert_eq!(display.get(LEVEL).unwrap(), 5);
}

#[test]
fn the_link_finds_a_module_that_rebooted_to_its_old_rate() {
    let module = module(|options| (options.baud, options.strict_baud) = (Some(115_200), true));
    let mut display = Display::new(module.port(), Config::new().acks(Acks::On));
    display.send(command::SetSysConfig::new(Baud::B9600, true, TouchReport::Key)).unwrap();
    display.set(LEVEL, 5).unwrap();
    module.reboot();
    display.wait_for_boot(6000).unwrap();
    assert_eq!((display.get(LEVEL).unwrap(), display.config().baud), (0, 115_200));
}

#[test]
fn faults_that_are_set_later_follow_their_own_seed() {
    let module = module(|_| {});
    let damaged = |seed| {
        let mut faults = Faults::default();
        (faults.seed, faults.corrupt) = (seed, 0.5);
        module.set_faults(faults);
        module.print(&[0; 64]);
        answer(&module, "")
    };
    assert_eq!(damaged(1), damaged(1));
    assert_ne!(damaged(1), damaged(2));
}

#[test]
fn timeouts_allow_for_the_speed_of_the_port_itself() {
    let module = module(|options| options.baud = Some(1200));
    let mut display = Display::new(module.port(), Config::new());
    display.read_flash(Address::at::<0>(), &mut [0; 1024]).unwrap();
    assert!(module.now() > Duration::from_secs(8));
    assert_eq!(display.config().baud, 1200);
}

#[test]
fn a_boots_handshake_does_not_pass_for_acks_being_off() {
    for (boot_ms, acks) in (0..3000).step_by(170).flat_map(|ms| [(ms, Acks::On), (ms, Acks::Off)]) {
        let module =
            module(|options| (options.boot_time, options.acks) = (Duration::from_millis(boot_ms), acks == Acks::On));
        let mut display = Display::new(module.port(), Config::new());
        module.reboot();
        display.wait_for_boot(6000).unwrap();
        assert_eq!(display.config().acks, acks, "{boot_ms} ms");
    }
}

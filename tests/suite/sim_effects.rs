//! Each command's effect on the virtual module, read back.

use std::time::Duration;
use topway::*;
use topway_sim::{Options, SimPort, Simulator};
use topway_tests::vectors;
use topway_text::{Draft, Message, Side, Style};

struct Bench {
    module: Simulator,
    display: Display<SimPort>,
}

impl Bench {
    fn with(change: impl FnOnce(&mut Options)) -> Self {
        let mut options = Options::default();
        change(&mut options);
        let module = Simulator::new(options).unwrap();
        Self { display: Display::new(module.port(), Config::new()), module }
    }

    fn new() -> Self {
        Self::with(|_| {})
    }

    /// Sends commands parted by `;`, and gives the fields of their replies, or `nak`.
    fn run(&mut self, script: &str) -> String {
        let style = Style::default();
        let answer = |line| {
            let draft = Draft::from_line(Side::Host, line, &style).unwrap().unwrap();
            let Message::Command(command) = draft.message().unwrap() else { panic!("{line}") };
            match self.display.send(command) {
                Ok(reply) => reply.map(|reply| {
                    Message::Response(Response::Reply(reply))
                        .to_readable(&style)
                        .splitn(4, ' ')
                        .last()
                        .unwrap()
                        .to_owned()
                }),
                Err(LinkError::Nak) => Some("nak".to_owned()),
                Err(error) => panic!("{line}: {error}"),
            }
        };
        script.split(';').filter_map(answer).collect::<Vec<_>>().join("; ")
    }

    fn wait(&self, seconds: u64) {
        self.module.sleep(Duration::from_secs(seconds));
    }
}

#[test]
fn every_command_of_the_vectors_is_carried_out() {
    let mut bench = Bench::new();
    for vector in vectors::all().iter().filter(|vector| vector.from == Side::Host) {
        assert_ne!(bench.run(&vector.line), "nak", "{}", vector.line);
    }
}

#[test]
fn variables_hold_what_is_written_and_filled() {
    let mut bench = Bench::new();
    for (n, base, width) in [("n16", 0x08_0000, 2), ("n32", 0x02_0000, 4), ("n64", 0x03_0000, 8)] {
        let at = |index: u32| base + index * width;
        bench.run(&format!("{n}_fill address={} count=3 value=-7; {n}_write address={} value=-2", at(1), at(2)));
        bench.run(&format!("successive_write address={} values=8,9", at(5)));
        assert_eq!(bench.run(&format!("{n}_read address={}", at(2))), "value=-2");
        assert!(bench.run(&format!("successive_read address={base} count=8")).ends_with("values=0,-7,-2,-7,0,8,9,0"));
    }
    bench.run("str_fill address=0x80 count=2 text=long; str_write address=0x80 text=a");
    assert_eq!(
        bench.run("str_read address=0x80; str_read address=0x100; str_read address=0x180"),
        r#"text="a"; text="long"; text="""#
    );
}

#[test]
fn a_graph_rotates_towards_its_start() {
    let mut bench = Bench::new();
    bench.run("g16_write address=0x60000 values=1,2,3,4; g16_write_rotate address=0x60000 count=3 value=-1");
    assert_eq!(bench.module.get_bytes(G16Address::at::<0x06_0000>(), 8), [0, 2, 0, 3, 0xFF, 0xFF, 0, 4]);
}

#[test]
fn bitmaps_are_stored_and_expanded() {
    let mut bench = Bench::new();
    bench.run("bp1_write address=0x40000 data=0102030405; bp1_write_compress address=0x40001 data=ff0212");
    assert_eq!(bench.module.get_bytes(Bp1Address::at::<0x04_0000>(), 6), [1, 0xFF, 0xFF, 0x12, 5, 0]);
    assert_eq!(
        bench.run("bp1_write_compress address=0x5FFFF data=ff02; bp1_write_compress address=0x40000 data=00"),
        "nak; nak"
    );
}

#[test]
fn settings_show_on_the_panel_and_in_the_registers() {
    let mut bench = Bench::new();
    assert_eq!(
        bench.run("hand_shake; read_version; disp_page page=7; read_pg_id"),
        r#"text="Topway HMT Ready"; text="1.06"; page=7"#
    );
    bench.run("backlight_ctrl level=20; screen_saver timeout=258 level=30; buzzer_touch_sound duration=9; set_codepage country=3 codepage=12");
    for (register, value) in [(0x20, 9), (0x21, 20), (0x22, 20), (0x25, 1), (0x26, 2), (0x30, 12), (0x31, 3)] {
        assert_eq!(
            bench.run(&format!("reg_read address=0xFFFF{register:02X}")),
            format!("address=0xFFFF{register:02X} value={value}")
        );
    }
    assert_eq!(
        bench.run("reg_write address=0xFFFF21 value=5; reg_write address=0xFFFF80 value=6; reg_read address=0xFFFF80"),
        "address=0xFFFF80 value=6"
    );
    bench.run("buzzer_ctrl loops=2 time1=1 time2=1 freq1=5 freq2=0; touch_calib");
    bench.run("set_element_fg element=number page=1 id=2 color=31; set_element_bg element=number page=1 id=2 transparent=true color=7");
    let panel = bench.module.panel();
    let colors = panel.colors[&(Element::Number, 1, 2)];
    assert_eq!((panel.backlight, panel.buzzer.map(|tune| tune.loops()), panel.calibrations), (5, Some(2), 1));
    assert_eq!((colors.foreground, colors.background, colors.transparent), (Some(Color(31)), Some(Color(7)), true));

    assert_eq!(
        bench.run("n16_write address=0x80000 value=1; sel_project project=2; read_pg_id; n16_read address=0x80000"),
        "page=0; value=0"
    );
    assert_eq!(bench.module.panel().project, 2);
}

#[test]
fn the_clock_runs_through_the_calendar() {
    let mut bench = Bench::new();
    bench.run("rtc_set year=28 month=2 day=28 hour=23 minute=59 second=59");
    bench.wait(2);
    assert_eq!(
        bench.run("rtc_read; reg_read address=0xFFFF12"),
        "year=28 month=2 day=29 hour=0 minute=0 second=1; address=0xFFFF12 value=29"
    );
    for (register, value) in [(0x10, 30), (0x11, 12), (0x12, 31), (0x13, 1), (0x14, 2), (0x15, 3), (0x16, 1)] {
        bench.run(&format!("reg_write address=0xFFFF{register:02X} value={value}"));
    }
    assert_eq!(bench.run("rtc_read"), "year=30 month=12 day=31 hour=1 minute=2 second=3");
    assert_eq!(
        bench.run("rtc_set year=0 month=0 day=0 hour=0 minute=0 second=0; rtc_read"),
        "year=0 month=0 day=0 hour=0 minute=0 second=0"
    );
}

#[test]
fn timers_count_and_say_when_they_reach_their_end() {
    let mut bench = Bench::new();
    bench.run("n32_write address=0x2FFE4 value=3; reg_write address=0xFFFF01 value=1");
    bench.run("n32_write address=0x2FFFC value=0x7FFFFFFB; reg_write address=0xFFFF07 value=3; reg_write address=0xFFFF00 value=3");
    bench.wait(2);
    assert_eq!(bench.run("reg_write address=0xFFFF00 value=0; n32_read address=0x2FFE4"), "value=1");
    for (address, value) in [(0x02_FFE4, 0), (0x02_FFFC, i32::MAX)] {
        assert_eq!(
            bench.display.next_event(5000).unwrap(),
            Some(event::VpValue { address, value: Value::N32(value) }.into())
        );
    }
    assert_eq!((bench.display.next_event(5000).unwrap(), bench.module.get(system::TIMER0)), (None, 2));
}

#[test]
fn flash_backs_up_variables_and_usr_bin_preloads_them() {
    let mut bench = Bench::with(|options| options.usr_bin = vec![9, 0, 5, 0, 6]);
    assert_eq!(
        bench.run("flash_write address=1 data=0102; flash_read address=0 count=4; usr_bin_read address=4 count=2"),
        "data=ff0102ff; data=06ff"
    );
    bench.run("vp_preload offset=1 address=0x80000 count=2; str_write address=0x80 text=kept");
    bench.run("vp_backup direction=backup offset=16 address=0x80000 count=2; vp_backup direction=backup offset=0x3FFFFF address=0 count=2");
    bench.run("vp_backup direction=restore offset=16 address=0x80010 count=2; vp_backup direction=restore offset=0x3FFFFF address=0x100 count=2");
    assert_eq!(
        bench.run("flash_read address=16 count=4; n16_read address=0x80012; str_read address=0x180"),
        r#"data=00050006; value=6; text="kept""#
    );
}

#[test]
fn the_drive_unlocks_with_its_password_and_formatting_erases_it() {
    let mut bench = Bench::with(|options| (options.password, options.usr_bin) = (Some(b"1234".to_vec()), vec![1]));
    assert_eq!((bench.run("u_drv_unlock password=4321"), bench.module.panel().drive_locked), ("nak".to_owned(), true));
    assert_eq!((bench.run("u_drv_unlock password=1234"), bench.module.panel().drive_locked), (String::new(), false));
    assert_eq!(bench.run("u_drv_format; usr_bin_read address=0 count=1"), "data=ff");
}

#[test]
fn the_touch_configuration_and_suspension_choose_the_events() {
    let mut bench = Bench::new();
    let edit = event::VpValue { address: 0x08_0000, value: Value::N16(3) };
    let events: [Event<'_>; 4] = [
        event::TouchDown { x: 1, y: 2 }.into(),
        event::TouchRelease { x: 1, y: 2 }.into(),
        event::KeyDown { page: 0, key: 1 }.into(),
        edit.into(),
    ];
    let cases = [
        ("suspend_vp_refresh suspend=true", [false; 4]),
        ("suspend_vp_refresh suspend=false", [true; 4]),
        ("set_sys_config baud=115200 touch_enabled=true touch_report=down", [true, false, false, true]),
        ("set_sys_config baud=115200 touch_enabled=true touch_report=release", [false, true, false, true]),
        ("set_sys_config baud=115200 touch_enabled=true touch_report=key", [false, false, true, true]),
        ("set_sys_config baud=115200 touch_enabled=false touch_report=key", [false; 4]),
    ];
    for (command, sent) in cases {
        bench.run(command);
        for (event, is_sent) in events.into_iter().zip(sent) {
            assert_eq!(bench.module.inject(event), Ok(is_sent));
            assert_eq!(bench.display.next_event(0).unwrap(), is_sent.then_some(event), "{command}");
        }
    }
    assert_eq!(bench.run("n16_read address=0x80000"), "value=3");
}

#[test]
fn the_flash_file_is_a_raw_image_that_is_current_at_each_ack() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("flash.bin");
    let mut bench = Bench::with(|options| options.flash_file = Some(path.clone()));
    bench.run("flash_write address=2 data=0102");
    let image = std::fs::read(&path).unwrap();
    assert_eq!((image.len(), &image[..5]), (256 * 1024, &[0xFF, 0xFF, 1, 2, 0xFF][..]));

    std::fs::write(&path, [7, 8]).unwrap();
    assert_eq!(
        Bench::with(|options| options.flash_file = Some(path.clone())).run("flash_read address=1 count=2"),
        "data=08ff"
    );
    assert_eq!(std::fs::read(&path).unwrap(), [7, 8], "a short image is left alone until it is written");
}

#[test]
fn a_test_can_preset_variables_and_look_at_graphs() {
    let (mut bench, text) = (Bench::new(), StrAddress::at::<0x80>());
    bench.module.set(N32Address::at::<0x02_0004>(), -70_000);
    bench.module.set_text(text, "Hi").unwrap();
    assert!(bench.module.set_text(text, "x".repeat(128).as_str()).is_err());
    assert_eq!(bench.display.get(N32Address::at::<0x02_0004>()).unwrap(), -70_000);
    assert_eq!(bench.display.get_text(text).unwrap().as_bytes(), b"Hi");
    assert!(bench.display.next_event(0).unwrap().is_none());
    bench.run("g16_write address=0x60002 values=1,-2");
    assert_eq!(bench.module.get_graph(G16Address::at::<0x06_0000>(), 3), [0, 1, -2]);
}

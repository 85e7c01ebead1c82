//! The list of problems, and loading a project again.

use super::fixture::*;
use std::fs;
use topway::Port;
use topway_project::Project;
use topway_project::internal::*;
use topway_sim::internal::{ScreenInternals, SimulatorInternals};
use topway_sim::{Options, Screen};

fn number(width: i32) -> Element {
    Element { rect: Rect { width, ..PLACE }, ..element(NUMBER, Kind::Number { style: style(), decimals: 0 }) }
}

fn declaring(folder: Folder, variable: &str) -> Folder {
    let nodes = format!("<N type='256'><N name='PG0000'/></N><N type='1280'><N name='{variable}'/></N>");
    folder.put("a.xml", format!("<Project>{nodes}<N name='DI0000-a long name'/></Project>"));
    folder
}

fn listed(screen: &Screen) -> Vec<String> {
    screen
        .problems()
        .iter()
        .map(|it| format!("{} x {}", it.count, it.cause.trim_start_matches("the module ")))
        .collect()
}

#[test]
fn a_write_to_an_undeclared_address_is_counted_but_not_the_marker() {
    let mut bench = declaring(Folder::of(&[page([])]), "0x080000-Level").run();
    [0x8_0000, 0x8_FDFE, 0x8_0002, 0x8_0002].into_iter().for_each(|address| bench.set(address, 1));
    bench.send("successive_write address=0x80000 values=1,2");
    bench.send("disp_page page=7");
    let write = "gets a write to 0x080002, but the project has no variable there";
    assert_eq!(listed(&bench.screen), [&format!("3 x {write}"), "1 x shows nothing: the project has no page 7"]);
    assert!(bench.log().contains(write));
}

#[test]
fn timers_and_all_items_of_an_array_are_declared_but_not_an_unknown_bitmap() {
    let mut bench = declaring(Folder::of(&[page([])]), "0x080000-(array=4)'/><N name='0x080002-Second").run();
    bench.send("n16_fill address=0x80000 count=4 value=1");
    bench.send("n32_write address=0x2FFE0 value=60");
    assert_eq!(listed(&bench.screen), [""; 0]);
    bench.send("bp1_write address=0x40000 data=ff");
    assert!(listed(&bench.screen)[0].contains("write to 0x040000"));
}

#[test]
fn a_wrong_frame_is_listed_with_its_bytes_and_marks_although_nobody_reads_the_log() {
    let screen = Screen::new(&Folder::of(&[page([])]).project(), Options::default()).unwrap();
    let mut port = screen.module().port();
    port.write(b"\xAA\x5F\xFF\xCC\x33\xC3\x3C").unwrap();
    assert_eq!(screen.problems()[0].details, ["      AA 5F FF CC 33 C3 3C", "            ^^"]);
    // A flash_write that promises 64 bytes swallows the handshake behind it.
    port.write(b"\xAA\x90\x00\x00\x00\x00\x00\x40\xAA\x30\xCC\x33\xC3\x3C").unwrap();
    assert!(listed(&screen)[1].contains("does not run a valid hand_shake"));
}

#[test]
fn the_list_is_bounded_and_keeps_its_first_and_its_latest_entries() {
    let mut bench = declaring(Folder::of(&[page([])]), "0x080000").run();
    (1..=300).for_each(|index| bench.set(NUMBER + 2 * index, 1));
    let problems = bench.screen.problems();
    assert!(problems[0].cause.contains("0x080002") && problems[199].cause.contains("0x080258"));
    assert!(problems[100].cause.contains("left out"));
    assert_eq!((problems.len(), problems.iter().map(|it| it.count).sum()), (200, 300));
}

#[test]
fn a_number_that_is_too_wide_is_listed_with_its_text() {
    let mut bench = declaring(Folder::of(&[page([number(28)])]), "0x080000-Level").run();
    bench.set(NUMBER, 99);
    assert_eq!(listed(&bench.screen), [""; 0]);
    bench.set(NUMBER, 100);
    bench.set(NUMBER, 5);
    assert_eq!(listed(&bench.screen), ["1 x cuts off Level (0x080000): it is too wide for number 0 on page 0"]);
    assert_eq!(bench.screen.problems()[0].details, ["text  100"]);
}

#[test]
fn a_value_is_too_wide_only_once_its_element_is_shown() {
    const ENABLE: u32 = 0x8_0010;
    let mut bench = Folder::of(&[page([]), page([Element { enable: Some(ENABLE), ..number(28) }])]).run();
    let counts = |bench: &Bench| bench.screen.problems().iter().map(|it| it.count).sum::<u64>();
    bench.set(NUMBER, 100);
    assert_eq!(counts(&bench), 0);
    bench.send("disp_page page=1");
    assert_eq!(counts(&bench), 1);
    bench.set(ENABLE, 0);
    bench.set(NUMBER, 101);
    assert_eq!(counts(&bench), 1);
    bench.set(ENABLE, 1);
    assert_eq!(counts(&bench), 2);
}

#[test]
fn enter_outside_a_popup_is_listed() {
    let bench = run([element(0, Kind::TouchKey(Key { call: Some(call("Enter", "")), ..Key::default() }))]);
    bench.screen.tap_key(0).unwrap();
    assert_eq!(listed(&bench.screen), ["1 x does not run `Enter` on page 0: it works only in a pop-up"]);
}

#[test]
fn a_popup_of_a_page_that_does_not_exist_is_listed() {
    let popup = Some(Popup { page: 7, area: SCREEN, shown_at: (0, 0) });
    let bench = run([element(0, Kind::TouchKey(Key { popup, ..Key::default() }))]);
    assert!(listed(&bench.screen)[0].ends_with("page 7, but the project has no such page"));
}

#[test]
fn of_two_files_for_a_picture_the_one_that_the_project_names_is_drawn() {
    let icon = element(NUMBER, Kind::IndexedIcon { first_icon: Some(0), limits: Limits::default(), see_through: None });
    let folder = declaring(Folder::of(&[page([icon])]), "0x080000");
    for (name, color) in [("A Long Name - Copy", RED), ("A Long Name", GREEN), ("b", BLUE)] {
        folder.put(&format!("Resource/Icons/DI0000-{name}.bmp"), bmp(8, 8, |_, _| color));
    }
    let bench = folder.run();
    assert_eq!(bench.pixel(PLACE.x as u32, PLACE.y as u32), GREEN);
    assert!(listed(&bench.screen)[1].contains("Copy.bmp is left out"));
}

#[test]
fn a_missing_animation_frame_is_listed() {
    let folder = Folder::of(&[page([])]);
    folder.put_header(0, &[vec!["one.bmp".into(), "two.bmp".into()]]);
    folder.put("Resource/Animations/ANI000/one.bmp", bmp(8, 8, |_, _| RED));
    assert!(listed(&folder.run().screen)[0].contains("ANI000/two.bmp is missing"));
}

#[test]
fn a_project_without_its_xml_file_has_pages_and_variables_but_no_names() {
    let functions = vec![Function { address: Some(0x8_0004), call: call("VP := Value", "1") }];
    let folder = Folder::of(&[page([number(100)]), Layout { functions, ..page([string()]) }]);
    fs::remove_file(folder.0.path().join("a.xml")).unwrap();
    for path in [folder.0.path().to_owned(), folder.0.path().join("a.tp9")] {
        let project = Project::open(path).unwrap();
        let addresses: Vec<_> = project.variables.iter().map(|it| it.address).collect();
        assert_eq!((project.pages.len(), addresses), (2, vec![TEXT, NUMBER, 0x8_0004]));
        assert_eq!(Screen::new(&project, Options::default()).unwrap().size(), (200, 140));
    }
}

#[test]
fn a_reload_keeps_values_and_the_page_and_shows_new_elements() {
    let mut bench = Folder::of(&[page([]), page([])]).run();
    bench.set(NUMBER, 42);
    bench.send("disp_page page=1");
    bench.screen.reload(Folder::of(&[page([]), page([Element { enable: Some(0x8_0010), ..number(100) }])]).project());
    assert_eq!((bench.screen.page(), bench.shown().as_deref()), (1, Some("42")));
    bench.screen.reload(Folder::of(&[page([])]).project());
    assert_eq!(bench.screen.page(), 0);
}

#[test]
fn a_colour_variable_follows_the_editor_until_it_is_written() {
    const COLOR: u32 = 0x8_0010;
    let folder = |color| {
        let style = TextStyle { color, color_from: Some(COLOR), ..style() };
        Folder::of(&[page([element(NUMBER, Kind::Number { style, decimals: 0 })])])
    };
    let mut bench = folder(RED).run();
    bench.screen.reload(folder(GREEN).project());
    assert!(bench.bounds_of(GREEN).is_some());
    bench.set(COLOR, 0x001F);
    bench.screen.reload(folder(RED).project());
    assert!(bench.bounds_of(BLUE).is_some());
}

#[test]
fn a_reload_releases_a_held_key_and_keeps_the_screen_suspended() {
    let key = Key { report: Report { on_press: false, on_release: true }, ..Key::default() };
    let folder = || Folder::of(&[page([number(100), element(0, Kind::TouchKey(key.clone()))]), page([])]);
    let mut bench = folder().run();
    bench.screen.press(20, 20).unwrap();
    bench.screen.reload(folder().project());
    assert_eq!(bench.events(), ["key_release page=0 key=0"]);
    bench.send("suspend_vp_refresh suspend=true");
    bench.screen.reload(folder().project());
    bench.set(NUMBER, 7);
    bench.send("disp_page page=1");
    assert_eq!((bench.screen.scene().page, bench.shown().as_deref()), (0, Some("0")));
}

#[test]
fn a_reload_ends_the_problems_of_the_files_but_not_those_of_the_program() {
    let mut bench = Folder::of(&[Layout { background: Some(1), ..page([]) }]).run();
    bench.send("disp_page page=7");
    bench.screen.reload(Folder::of(&[Layout { background: Some(2), ..page([]) }]).project());
    let missing = "warns: Resource/Background Images/DP0002-*.bmp is missing; page 0 uses it";
    assert_eq!(listed(&bench.screen), [&format!("1 x {missing}"), "1 x shows nothing: the project has no page 7"]);
    assert!(bench.log().contains(missing));
}

#[test]
fn each_kind_of_file_can_be_half_saved() {
    for name in ["a.tp9", "Resource/Config.ini", "Resource/Pages/PG0000", "Resource/Background Images/DP0000-a.bmp"] {
        let folder = Folder::of(&[Layout { background: Some(0), ..page([]) }]);
        folder.put("Resource/Background Images/DP0000-a.bmp", bmp(8, 8, |_, _| RED));
        let (before, whole) = (stamp(folder.0.path()), fs::read(folder.0.path().join(name)).unwrap());
        assert_eq!(folder.project().unreadable_parts().len(), 0);
        assert_eq!(folder.put(name, &whole[..8]).project().unreadable_parts().len(), 1, "{name}");
        assert_ne!(stamp(folder.0.path()), before, "{name}");
    }
}

#[test]
fn setting_one_clock_register_keeps_the_others() {
    let mut bench = run([]);
    let month = topway::system::RTC_YEAR.get() + 1;
    bench.send("rtc_set year=30 month=1 day=24 hour=18 minute=5 second=0");
    bench.send(&format!("reg_write address={month} value=5"));
    bench.send(&format!("reg_write address={} value=1", topway::system::RTC_SET.get()));
    let time = bench.display.send(topway::command::RtcRead).unwrap();
    assert_eq!([time.year, time.month, time.day, time.hour], [30, 5, 24, 18]);
    assert!(bench.screen.module().written_variables(10).is_empty());
}

#[test]
fn a_missing_half_of_a_font_is_listed_before_its_page_is_shown() {
    let style = TextStyle { font: "8x8_Own_160".into(), ..style() };
    let folder = Folder::of(&[page([]), page([element(TEXT, Kind::String { style, max_length: 0 })])]);
    folder.put("Resource/Font/160A_8x8.bin", [0; 128 * 8]);
    assert!(listed(&folder.run().screen)[0].contains("160B_8x8.bin is missing"));
}

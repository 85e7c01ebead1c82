//! The list of problems, and loading a project again.

use super::fixture::*;
use std::fs;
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
    screen.problems().iter().map(|it| format!("{} x {}", it.count, it.cause)).collect()
}

#[test]
fn a_write_to_an_undeclared_address_is_counted_but_not_the_marker() {
    let mut bench = declaring(Folder::of(&[page([])]), "0x080000-Level").run();
    [0x8_0000, 0x8_FDFE, 0x8_0002, 0x8_0002].into_iter().for_each(|address| bench.set(address, 1));
    bench.send("successive_write address=0x80000 values=1,2");
    bench.send("disp_page page=7");
    let nothing = "x shows nothing: the project has no";
    assert_eq!(listed(&bench.screen), [format!("3 {nothing} variable at 0x080002"), format!("1 {nothing} page 7")]);
    assert!(bench.log().contains("no variable at 0x080002"));
}

#[test]
fn the_list_is_bounded_and_keeps_its_first_entries() {
    let mut bench = declaring(Folder::of(&[page([])]), "0x080000").run();
    (1..=300).for_each(|index| bench.set(NUMBER + 2 * index, 1));
    let problems = bench.screen.problems();
    assert!(problems[0].cause.ends_with("0x080002"));
    assert_eq!((problems.len(), problems[200].count), (201, 100));
}

#[test]
fn a_number_that_is_too_wide_is_listed_with_its_text() {
    let mut bench = declaring(Folder::of(&[page([number(28)])]), "0x080000-Level").run();
    bench.set(NUMBER, 99);
    assert_eq!(listed(&bench.screen), [""; 0]);
    bench.set(NUMBER, 100);
    bench.screen.screenshot();
    assert_eq!(listed(&bench.screen), ["1 x cuts off Level (0x080000): it is too wide for its element"]);
    assert!(bench.screen.problems()[0].details[0].ends_with(" 100"));
}

#[test]
fn enter_outside_a_popup_is_listed() {
    let bench = run([element(0, Kind::TouchKey(Key { call: Some(call("Enter", "")), ..Key::default() }))]);
    bench.screen.tap_key(0).unwrap();
    assert_eq!(listed(&bench.screen), ["1 x does not run `Enter` on page 0: it works only in a pop-up"]);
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
    let folder = Folder::of(&[page([number(100)]), page([string()])]);
    fs::remove_file(folder.0.path().join("a.xml")).unwrap();
    for path in [folder.0.path().to_owned(), folder.0.path().join("a.tp9")] {
        let project = Project::open(path).unwrap();
        let addresses: Vec<_> = project.variables.iter().map(|it| it.address).collect();
        assert_eq!((project.pages.len(), addresses), (2, vec![TEXT, NUMBER]));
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
fn a_missing_half_of_a_font_is_listed() {
    let style = TextStyle { font: "8x8_Own_160".into(), ..style() };
    let folder = Folder::of(&[page([element(TEXT, Kind::String { style, max_length: 0 })])]);
    folder.put("Resource/Font/160A_8x8.bin", [0; 128 * 8]);
    assert!(listed(&folder.run().screen)[0].contains("160B_8x8.bin is missing"));
}

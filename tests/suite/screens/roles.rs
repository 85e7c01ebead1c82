//! The kind of panel variable that each variable of a project gets.

use super::fixture::*;
use topway_project::internal::*;

fn key(address: u32, text: &str, value: &str) -> Element {
    element(address, Kind::TouchKey(Key { call: Some(call(text, value)), ..Key::default() }))
}

fn project(pages: &[Layout], labels: &[&str]) -> topway_project::Project {
    let folder = Folder::of(pages);
    let nodes: String = labels.iter().map(|label| format!("<N name='{label}' type='1283'/>")).collect();
    let xml = format!("<Project><N type='256'><N name='PG0000' type='258'/></N><N type='1280'>{nodes}</N></Project>");
    folder.put("a.xml", xml).project()
}

#[test]
fn each_use_gives_its_kind() {
    let number = |address, decimals| element(address, Kind::Number { style: style(), decimals });
    let icon = Kind::BitIcon { icon_if_set: None, icon_if_clear: None, mask: 0x8000, see_through: None };
    let colored = TextStyle { color_from: Some(0x8000A), ..style() };
    let elements = [
        number(0x80000, 2),
        key(0x80002, "VP := VP + Value", "1"),
        key(0x80004, "VP := Value", "1"),
        key(0x80006, "VP := Value", "1"),
        key(0x80006, "VP := Value", "0"),
        key(0x80008, "VP := Value", "1"),
        number(0x80008, 0),
        element(0x80, Kind::String { style: colored, max_length: 12 }),
        key(0x100, "Keyboard English", ""),
        element(0x8000C, icon),
    ];
    let functions = vec![Function { address: Some(0x8000E), call: call("VP := Value", "1") }];
    let expected = [
        ("0x080000-Volts", "Volts = ::TopwayNumber<0x080000, 2>;"),
        ("0x080002-upper limit 2", "UpperLimit_2 = ::TopwayEditableNumber<0x080002>;"),
        ("0x080004-Save", "Save = ::TopwayButton<0x080004>;"),
        ("0x080006-P I", "VpPI = ::TopwayEditableNumber<0x080006>;"),
        ("0x080008", "Vp080008 = ::TopwayEditableNumber<0x080008>;"),
        ("0x08000A-Ink", "Ink = ::TopwayColor<0x08000A>;"),
        ("0x08000C-Bits", "Bits = ::TopwayNumber<0x08000C, 0, TOPWAY_UNSIGNED>;"),
        ("0x08000E-Reset", "Reset = ::TopwayEditableNumber<0x08000E>;"),
        ("0x000080-Line", "Line = ::TopwayText<0x000080, 12>;"),
        ("0x000100-Name", "Name = ::TopwayEditableText<0x000100, 4>;"),
        ("0x060000-(array=9)", "Vp060000 = ::TopwayGraph<0x060000, 9>;  // on no page"),
    ];
    let project = project(&[Layout { functions, ..page(elements) }], &expected.map(|it| it.0));
    let (header, rust) = (project.to_arduino(), project.to_rust().replace("::topway::panel::", ""));
    for line in [
        "FORMAT_OF_VP_VOLTS: Format = Format::SHOWN.decimals(2);",
        "FORMAT_OF_VP_INK: Format = Format::SHOWN.decimals(0).unsigned();",
        "FORMAT_OF_VP_NAME: Format = Format::EDITABLE.decimals(0);",
        "TEXT_LENGTH_OF_VP_LINE: usize = 12;",
    ] {
        assert!(rust.contains(line), "{line}\n{rust}");
    }
    expected.iter().for_each(|(_, line)| assert!(header.contains(&format!("using {line}\n")), "{line}\n{header}"));
    assert!(!header.contains("MARKER"));
}

#[test]
fn the_marker_moves_below_what_the_project_uses() {
    let header = project(&[page([key(0x8FDFC, "VP := Value", "1")])], &["0x08FDFE-Last"]).to_arduino();
    assert!(header.contains("MARKER = 0x08FDFA;") && header.contains("<0x08FDFE>::WithMarker<MARKER>;"), "{header}");
}

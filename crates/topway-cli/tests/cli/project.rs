//! `topway project` and `--project`.

use crate::module::{Module, TCP, THERMOSTAT};
use crate::run::{Output, json_lines, piped, root, topway};
use serde_json::{Value, json};
use std::fs;

const AWKWARD: &str = "tests/projects/awkward";

fn fixture(file: &str) -> String {
    fs::read_to_string(root().join(AWKWARD).join(file)).unwrap()
}

/// The JSON of a project with these files, reached through `entry`.
fn read(files: &[(&str, &[u8])], entry: &str) -> Output {
    let folder = tempfile::Builder::new().prefix("my project ").tempdir().unwrap();
    for (name, bytes) in files {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    topway(&format!("project '{}' --emit json", folder.path().join(entry).display()))
}

fn columns(list: &Value, keys: &[&str]) -> Value {
    list.as_array().unwrap().iter().map(|item| keys.iter().map(|key| item[key].clone()).collect::<Value>()).collect()
}

#[test]
fn every_variable_and_page_is_listed_with_an_identifier_of_its_own() {
    let project = &json_lines(&topway(&format!("project {AWKWARD} --emit json")).ok())[0];
    let variables = json!([
        [0x000000, "str", "BUFF", "VP_BUFF"],
        [0x000080, "str", null, "VP_000080"],
        [0x000100, "str", "Sıcaklık", "VP_SICAKLIK"],
        [0x000180, "str", "温度", "VP_WEN_DU"],
        [0x080000, "n16", "ARRAY00", "VP_ARRAY00_080000"],
        [0x080002, "n16", "ARRAY00", "VP_ARRAY00_080002"],
        [0x080004, "n16", "ARRAY00_080000", "VP_ARRAY00_080000_080004"],
        [0x080006, "n16", "if", "VP_IF"],
        [0x080008, "n16", "x */ int y; /* \nimport os\x1b[2J\\", "VP_X_INT_Y_IMPORT_OS_2J"],
        [0x08000A, "n16", "???", "VP_08000A"],
        [0x08000C, "n16", "2nd (spare)", "VP_2ND_SPARE"],
        [0x08000E, "n16", "a=b", "VP_A_B"],
        [0x02FFE0, "n32", "Timer0", "VP_TIMER0"],
        [0x030000, "n64", "NULL", "VP_NULL"],
        [0x060000, "g16", null, "VP_060000"],
        [0x040000, "bp1", null, "VP_040000"],
        [0x044000, "bp1", "Logo", "VP_LOGO"],
        [0xFFFF00, "reg", "Timer_Ctrl0", "VP_TIMER_CTRL0"],
    ]);
    assert_eq!(columns(&project["variables"], &["address", "region", "name", "identifier"]), variables);
    let pages =
        json!([[0, "PG_0000"], [1, "PG_MENU_0001"], [10, "PG_MENU_0010"], [11, "PG_SIZE"], [12, "PG_0000_0012"]]);
    assert_eq!(columns(&project["pages"], &["id", "identifier"]), pages);
    let (graph, bitmap) = (&project["variables"][14], &project["variables"][15]);
    assert_eq!(json!([graph["length"], bitmap["width"], bitmap["height"]]), json!([269, 506, 242]));
    assert_eq!(json!([project["framing"], project["acks"]]), json!(["crc", "off"]));

    for form in ["", "--emit rust", "--emit c", "--emit python"] {
        let text = topway(&format!("project {AWKWARD} {form}")).ok();
        assert!(text.contains("VP_WEN_DU") && !text.contains('\x1b') && !text.contains("\nimport"), "{text}");
    }
}

#[test]
fn another_variable_moves_no_identifier() {
    let identifiers = |xml: &str| {
        let project = &json_lines(&read(&[("a.xml", xml.as_bytes())], "").out)[0];
        columns(&project["variables"], &["address", "identifier"]).as_array().unwrap().clone()
    };
    let (xml, first) = (fixture("awkward.xml"), "<TNode name=\"0x000000");
    for label in ["0x020000", "0x020000-ARRAY00", "0x020000-New", "0x020000-000080", "0x020000-ARRAY00 080002"] {
        let grown = xml.replace(first, &format!("<TNode name=\"{label}\" type=\"1283\"/>{first}"));
        assert_eq!(identifiers(&grown)[1..], identifiers(&xml), "{label}");
    }
}

#[test]
fn it_reads_the_same_however_it_is_saved_and_reached() {
    let expected = topway(&format!("project {AWKWARD} --emit json")).ok();
    let savings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for (save, entry) in savings.iter().zip(["", "My UI.XML", "My UI.tpj"].iter().cycle()) {
        let (xml, config) = (save(&fixture("awkward.xml")), save(&fixture("Resource/Config.ini")));
        let files =
            [("My UI.XML", &xml[..]), ("My UI.tpj", b"\0"), ("resource/CONFIG.INI", &config), ("old.xml", &xml)];
        assert_eq!(read(&files, entry).ok(), expected);
    }
    let legacy =
        b"<?xml version='1.0' encoding='GB2312'?><Project><N type='1280'><N name='0x000000-\xCE\xC2'/></N></Project>";
    assert_eq!(json_lines(&read(&[("a.xml", legacy)], "").out)[0]["variables"][0]["name"], "温");
}

#[test]
fn what_is_no_project_is_refused_with_the_cause() {
    let xml = fixture("awkward.xml");
    let cases = [
        (String::new(), "not a project"),
        ("<html></html>".into(), "not a project"),
        ("<Project><PropertyGroup/></Project>".into(), "neither pages nor variables"),
        (xml.replace("</Project>", ""), "cut short"),
        (xml.replace("</Project>", "</Other>"), "line 12"),
        (format!("<!DOCTYPE a [<!ENTITY e 'x'>]>{}", xml.replace("BUFF", "&e;")), "not a project"),
        (format!("<Project>{}", "<TNode>".repeat(100_000)), "32 deep"),
        (xml.clone() + &" ".repeat(16 << 20), "16 MiB"),
    ];
    for (text, cause) in cases {
        read(&[("a.xml", text.as_bytes())], "a.xml").fails(1, &["a.xml", cause]);
    }
    read(&[("a.xml", xml.as_bytes()), ("b.xml", xml.as_bytes())], "").fails(1, &["a.xml", "b.xml"]);
    read(&[("a.tpj", b"")], "a.tpj").fails(1, &["XML"]);
}

#[test]
fn what_is_not_understood_is_said() {
    let xml = b"<Project><N type='1280'><N name='0x0A0000-Far'/><N name='0x080001-Odd'/></N></Project>";
    let output = read(&[("a.xml", xml), ("Resource/Config.ini", b"CMD_PROMPT=1  # on\nCMD_FORMAT=7")], "");
    output.fails(0, &["Far", "Odd", "CMD_FORMAT=7"]);
    let project = &json_lines(&output.out)[0];
    assert_eq!(json!([project["framing"], project["acks"]]), json!([null, "on"]));
}

#[test]
fn names_go_where_addresses_and_pages_do() {
    let module = Module::start(&format!("{TCP} {THERMOSTAT}"));
    module.run(&format!("{THERMOSTAT} set Status=3 setpoint=215")).ok();
    module.run(&format!("{THERMOSTAT} send disp_page page=Settings")).ok();
    assert_eq!(module.run(&format!("{THERMOSTAT} get VP_SET_POINT Status")).ok(), "215\n3\n");
    let commands =
        ["str_write address=0x000080 text=\"3\"  # Status", "n16_write address=0x080002 value=215  # SetPoint"];
    assert_eq!(module.commands("")[..3], [commands[0], commands[1], "disp_page page=1  # Settings"]);

    let edit = piped(&format!("{THERMOSTAT} decode --json"), "AA 77 00 08 00 02 00 D7 CC 33 C3 3C").ok();
    assert_eq!(json_lines(&edit)[0]["names"], json!({"address": "SetPoint"}));
    topway(&format!("--project {AWKWARD} set ARRAY00=1 --dry-run")).fails(1, &["ambiguous", "0x080000", "0x080002"]);
    topway(&format!("{THERMOSTAT} set Statsu=1 --dry-run")).fails(1, &["Status"]);
}

#[test]
fn the_editors_labels_are_names_too() {
    let encode = |words: &str| topway(&format!("--project {AWKWARD} encode --framing basic {words}"));
    for page in ["PG0010", "pg0010-menu", "PG_MENU_0010"] {
        assert_eq!(encode(&format!("disp_page page={page}")).ok(), "AA 70 00 0A CC 33 C3 3C\n");
    }
    assert_eq!(encode("n16_read address=0x080002-ARRAY00").ok(), encode("n16_read address=0x80002").ok());
    assert_eq!(encode("n16_read address=0x080006_if").ok(), encode("n16_read address=0x80006").ok());
    let graph = |address: &str| encode(&format!("g16_write 'address={address}' values=1")).ok();
    assert_eq!(graph("0x060000-(array=269)"), graph("0x60000"));
    encode("n16_read address=VP_ARRAY00").fails(1, &["ambiguous", "0x080000", "0x080002"]);
}

#[test]
fn a_number_that_is_also_a_name_is_ambiguous() {
    let folder = tempfile::tempdir().unwrap();
    let xml =
        fixture("awkward.xml").replace("-BUFF", "-128").replace("PG0001-Menu", "PG0001-2").replace("-Size", "-PG0010");
    fs::write(folder.path().join("a.xml"), xml).unwrap();
    let run = |words: &str| topway(&format!("--project '{}' {words}", folder.path().display()));
    run("encode disp_page page=2").fails(1, &["ambiguous", "PG0002", "PG0001"]);
    run("encode disp_page page=PG0010").fails(1, &["ambiguous", "PG0010", "PG0011"]);
    run("encode str_read address=128").fails(1, &["ambiguous", "0x000080", "0x000000"]);
    run("set 128=x --dry-run").fails(1, &["ambiguous", "0x000080", "0x000000"]);
    assert_eq!(run("encode disp_page page=PG_2").out, "AA 70 00 01 CC 33 C3 3C\n");
    assert_eq!(run("encode disp_page page=0x2").out, "AA 70 00 02 CC 33 C3 3C\n");
}

#[test]
fn an_option_outranks_the_project() {
    assert_eq!(topway(&format!("--project {AWKWARD} encode hand_shake")).ok(), "AA 00 05 30 CC 33 64 DA\n");
    assert_eq!(topway(&format!("--project {AWKWARD} encode hand_shake --framing basic")).ok(), "AA 30 CC 33 C3 3C\n");
}

#[test]
fn a_path_that_ends_in_a_quote_has_its_cause_named() {
    assert!(topway("project 'Boiler room\"'").err.contains("remove the backslash"));
    assert!(topway("--project 'Boiler room\" get Level'").err.contains("remove the backslash"));
    assert!(!topway("set '0x81=Pipe 3/4\"' --dry-run").err.contains("backslash"));
    assert!(!topway("project 'Boiler room'").err.contains("backslash"));
}

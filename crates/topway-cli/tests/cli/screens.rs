//! A project's pages on the command line: as JSON, as screenshots, and in `sim` and `demo`.

use crate::module::{Module, TCP, THERMOSTAT};
use crate::run::{json_lines, root, topway};
use serde_json::json;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// What the examples draw before they are compared with `examples/screenshots/warmer.png`.
const WARMER: &str =
    "Temperature=205 SetPoint=215 Humidity=45 Heating=1 Status=Heating History=188,190,193,197,200,202,204,205";

fn files_in(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        match fs::read(entry.path()) {
            Ok(bytes) => files.extend([(name, bytes)]),
            Err(_) => files.extend(files_in(&entry.path()).into_iter().map(|(inner, bytes)| (name.join(inner), bytes))),
        }
    }
    files
}

fn pixels(path: impl AsRef<Path>) -> Vec<u8> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(fs::read(path).unwrap())).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

#[test]
fn the_example_project_is_the_demos() {
    let folder = tempfile::tempdir().unwrap();
    let save = || topway(&format!("demo --save '{}'", folder.path().display()));
    save().ok();
    let advice = "delete examples/ui, and run `topway demo --save examples/ui`";
    assert!(files_in(folder.path()) == files_in(&root().join("examples/ui")), "{advice}");
    save().fails(1, &["not empty"]);
}

#[test]
fn the_json_has_the_screen_and_each_element() {
    let project = &json_lines(&topway("project examples/ui/thermostat.tp9 --emit json").ok())[0];
    assert_eq!(json!([project["width"], project["height"], project["start_page"]]), json!([480, 272, 0]));
    let keys = ["type", "type_code", "id", "x", "y", "width", "height", "address", "target_page"];
    let elements = project["pages"][0]["elements"].as_array().unwrap();
    let common = |index: usize| json!(keys.map(|key| elements[index].get(key).unwrap()));
    assert_eq!(common(2), json!(["touch_key", 100, 0, 424, 4, 48, 36, null, 1]));
    assert_eq!(common(4), json!(["number", 103, 0, 58, 120, 116, 48, 0x80000, null]));
    assert_eq!(json!([elements[2]["identifier"], elements[4]["decimals"]]), json!(["KEY_MAIN_0", 1]));
}

#[test]
fn touch_keys_have_constants() {
    for (form, constant) in
        [("rust", "KEY_MAIN_2: u8 = 2;"), ("c", "KEY_MAIN_2 UINT8_C(2)"), ("python", "KEY_MAIN_2: Final = 2")]
    {
        let text = topway(&format!("project examples/ui --emit {form}")).ok();
        assert!(text.contains(constant), "{text}");
    }
}

#[test]
fn a_write_that_does_not_fit_the_project_is_sent_with_a_warning() {
    let run = |words: &str| topway(&format!("{THERMOSTAT} --port sim {words}"));
    run("set Status=1234567890123456").ok();
    run("send g16_write address=0x6000C values=1,2").ok();
    for words in ["set Status=12345678901234567", "encode str_write address=Status text=12345678901234567"] {
        run(words).fails(0, &["Status", "17 bytes", "only 16"]);
    }
    for words in
        ["send g16_write address=0x6000C values=1,2,3", "send g16_write_rotate address=History count=9 value=0"]
    {
        run(words).fails(0, &["History", "point 9", "only 8"]);
    }
}

#[test]
fn screenshots_show_the_values_that_are_given() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let shoot = |name: &str, words: &str| {
        topway(&format!("screenshot {THERMOSTAT} --output '{}' {words}", path(name).display()))
    };
    shoot("main.png", WARMER).ok();
    assert!(pixels(path("main.png")) == pixels(root().join("examples/screenshots/warmer.png")));
    shoot("settings.png", "--page Settings").ok();
    shoot("all/new", "--all").ok();
    assert_eq!(
        files_in(&path("all/new")).into_keys().collect::<Vec<_>>(),
        ["PG0000.png", "PG0001.png", "PG0002.png"].map(PathBuf::from)
    );
    assert!(pixels(path("all/new/PG0001.png")) == pixels(path("settings.png")));

    shoot("no.png", "--page 5").fails(1, &["no page 5"]);
    shoot("no.png", "SetPoint=70000").fails(1, &["70000"]);
    shoot("no.png", "Setpiont=1").fails(1, &["SetPoint"]);
    shoot("no/no.png", "").fails(1, &["cannot write", "no.png"]);
    assert!(!path("no.png").exists());
    topway("screenshot --output no.png").fails(2, &["--project"]);
    topway("screenshot --output no.png --project tests/projects/awkward").fails(1, &["no page to draw"]);
}

#[test]
fn the_console_touches_edits_and_takes_screenshots() {
    let (mut module, folder) = (Module::start(&format!("{TCP} {THERMOSTAT}")), tempfile::tempdir().unwrap());
    let (up, down) = (folder.path().join("key up.png"), folder.path().join("key down.png"));
    let script = format!(
        "set SetPoint=215\ntap x=480 y=0\ntap 1\nscreenshot '{}'\npress x=430 y=90\nscreenshot '{}'\nrelease\ntap key=0",
        up.display(),
        down.display()
    );
    module.tell(&script);
    let log = module.log_until("goes to page 1").join("\n");
    assert!(log.contains("line 2: x=480 y=0 is outside") && log.contains("line 3: give a point"), "{log}");
    assert!(log.contains("key_down page=0 key=1") && !log.contains("vp_value"), "{log}");
    assert!(pixels(up) != pixels(down));
    module.tell("page Main\nhlep\nhelp");
    assert!(module.log_until("quit").iter().any(|line| line.contains("type `help`")));
    assert_eq!(module.run("get 0x80002").out, "215\n");
    assert!(module.run("send read_pg_id").out.ends_with("page=0\n"));
    module.tell("quit");
    assert!(module.child.wait().unwrap().success());
}

#[test]
fn the_console_lists_problems_and_reloads_a_damaged_project_if_it_is_told_to() {
    let folder = tempfile::tempdir().unwrap();
    topway(&format!("demo --save '{}'", folder.path().display())).ok();
    let mut module = Module::start(&format!("{TCP} --project '{}'", folder.path().display()));
    module.piped("send --stdin", &"n16_write address=0x80100 value=1\n".repeat(2)).ok();
    fs::remove_file(folder.path().join("Resource/Pages/PG0002")).unwrap();
    fs::write(folder.path().join("Resource/Config.ini"), "CMD_PROMPT=0").unwrap();
    module.tell("reload");
    let log = module.log_until("# the module keeps its framing and its ack setting").join("\n");
    assert!(log.contains("# the module warns: Resource/Pages/PG0002 is missing"), "{log}");
    module.tell("problems");
    module.log_until("2 x: the module gets a write to 0x080100");
}

#[cfg(unix)]
#[test]
fn it_serves_a_serial_port() {
    use serialport::SerialPort;
    use std::io::{Read, Write};
    let (mut microcontroller, adapter) = serialport::TTYPort::pair().unwrap();
    microcontroller.set_timeout(std::time::Duration::from_secs(30)).unwrap();
    let mut module = Module::start(&format!("--serial {} --baud 9600 {THERMOSTAT}", adapter.name().unwrap()));
    assert_eq!(adapter.baud_rate().unwrap(), 9600);
    let mut exchange = |sent: &[u8], expected: &[u8]| {
        let mut answer = vec![0; expected.len()];
        microcontroller.write_all(sent).and_then(|()| microcontroller.read_exact(&mut answer)).unwrap();
        assert_eq!(answer, expected);
    };
    exchange(b"\xAA\x3D\x00\x08\x00\x02\x0D\x11\xCC\x33\xC3\x3C", b":>");
    exchange(b"\xAA\x3E\x00\x08\x00\x02\xCC\x33\xC3\x3C", b"\xAA\x3E\x0D\x11\xCC\x33\xC3\x3C:>");
    exchange(b"\xAA\xE0\x55\xAA\x5A\xA5\x07\x83\x00\xCC\x33\xC3\x3C", b":>");
    module.tell("tap key=1");
    exchange(b"", b"\xAA\x79\x00\x00\x01\xCC\x33\xC3\x3C");
    exchange(b"\xAA\x70\x00\x01\xCC\x33\xC3\x3C", b":>");
    assert_eq!(adapter.baud_rate().unwrap(), 115_200);
    // A host that reads none of its answers is still served.
    microcontroller.write_all(&b"\xAA\x30\xCC\x33\xC3\x3C".repeat(5000)).unwrap();
    microcontroller.write_all(b"\xAA\x5F\x07\xCC\x33\xC3\x3C").unwrap();
    module.log_until("level=7");
    topway("sim --serial tcp://127.0.0.1:1").fails(2, &["--listen"]);
}

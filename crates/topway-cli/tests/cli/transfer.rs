//! `flash` and `bitmap`.

use crate::module::{BOTH_WAYS, Module, TCP};
use crate::run::{piped, topway};
use std::fs;

#[test]
fn the_flash_survives_a_kill_and_reads_back() {
    for way in BOTH_WAYS {
        let folder = tempfile::tempdir().unwrap();
        let [image, written, read] =
            ["image", "written", "read"].map(|name| folder.path().join(name).display().to_string());
        let data: Vec<u8> = b"\xCC\x33\xC3\x3C:>\xAA".iter().copied().cycle().take(2500).collect();
        fs::write(&written, &data).unwrap();
        Module::start(&format!("{way} --flash '{image}'")).run(&format!("flash write '{written}' --address 0x10")).ok();
        assert_eq!(fs::read(&image).unwrap()[0x10..][..2500], data);

        let module = Module::start(&format!("{way} --flash '{image}'"));
        module.run(&format!("flash read '{read}' --address 0x10 --length 2500")).ok();
        assert_eq!(fs::read(&read).unwrap(), data);
        module.run(&format!("flash read '{read}' --address 0x3FF00")).ok();
        assert_eq!(fs::read(&read).unwrap().len(), 0x100);
        module.run(&format!("flash write '{written}' --address 0x3FF00")).fails(1, &["256 bytes"]);
    }
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let module = Module::start(TCP);
    piped(&format!("--port {} flash write -", module.port), "piped").ok();
    assert_eq!(module.run("flash read - --length 5").ok(), "piped");
}

#[test]
fn a_failed_read_leaves_the_file_and_damage_is_found() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("backup");
    fs::write(&file, [7; 1000]).unwrap();
    let (file, options) = (file.display(), "--acks on --timeout 100");
    Module::start(&format!("{TCP} --drop 1")).run(&format!("flash read '{file}' {options}")).fails(1, &["timeout"]);
    let noisy = Module::start(&format!("{TCP} --corrupt 0.002 --seed 1"));
    noisy.run(&format!("flash read '{file}' --length 1000 {options}")).fails(1, &["verification failed"]);
    noisy.run(&format!("flash write '{file}' {options}")).fails(1, &["verification failed"]);
    assert_eq!(fs::read(file.to_string()).unwrap(), [7; 1000]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    topway(&format!("--port sim flash read '{file}/not/a/folder'")).fails(1, &["not/a/folder"]);
}

#[test]
fn a_png_becomes_bits() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("picture.png");
    let mut encoder = png::Encoder::new(fs::File::create(&file).unwrap(), 3, 2);
    encoder.set_color(png::ColorType::Rgba);
    let (black, white, clear) = ([0, 0, 0, 255], [255; 4], [0; 4]);
    encoder
        .write_header()
        .unwrap()
        .write_image_data([black, white, clear, white, black, black].as_flattened())
        .unwrap();

    let module = Module::start(TCP);
    for (options, data) in [("", "8060"), ("--bit-order lsb", "0106"), ("--invert", "6080"), ("--no-padding", "8c")] {
        module.run(&format!("bitmap 0x40000 '{}' --acks on {options}", file.display())).ok();
        assert_eq!(module.commands(""), [format!("bp1_write address=0x040000 data={data}")]);
    }
    module.run(&format!("bitmap 0x5FFFF '{}'", file.display())).fails(1, &["3x2"]);
    module.run(&format!("--project tests/projects/awkward bitmap Logo '{}'", file.display())).fails(1, &["3x2", "8x2"]);
    module.run("bitmap 0x40000 Cargo.toml").fails(1, &["Cargo.toml", "PNG"]);
}

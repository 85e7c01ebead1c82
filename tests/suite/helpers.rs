//! The display's helpers, against the virtual module.

use std::sync::{Arc, Mutex};
use topway::*;
use topway_sim::{Options, SimPort, Simulator};
use topway_tests::wire::FRAMINGS;

fn setup(framing: Framing) -> (Simulator, Display<SimPort, 140, 140>, Arc<Mutex<Vec<String>>>) {
    let mut options = Options::default();
    (options.dialect, options.usr_bin) = (framing.into(), pattern(3000));
    let module = Simulator::new(options).unwrap();
    let log = Arc::new(Mutex::new(Vec::new()));
    let lines = Arc::clone(&log);
    module.on_log(move |line| {
        lines
            .lock()
            .unwrap()
            .extend(line.strip_prefix("host    ").and_then(|rest| rest.split(' ').next()).map(str::to_owned))
    });
    let display = Display::with_buffers(module.port(), Config::new().dialect(framing).acks(Acks::On));
    (module, display, log)
}

fn pattern(len: usize) -> Vec<u8> {
    (0..len).map(|index| [0xCC, 0x33, 0xC3, 0x3C, (index % 251) as u8][index % 5]).collect()
}

#[test]
fn transfers_of_any_length_fit_even_the_smallest_buffer() {
    for framing in FRAMINGS {
        let (module, mut display, _) = setup(framing);
        let (start, mut read) = (FlashAddress::at::<0x03_F000>(), vec![0; 4096]);
        display.write_flash(start, &pattern(4096)).unwrap();
        display.read_flash(start, &mut read).unwrap();
        assert!(read == pattern(4096) && module.get_bytes(start, 4096) == read);
        display.read_usr_bin(Address::at::<5>(), &mut read[..2995]).unwrap();
        assert_eq!(read[..2995], pattern(3000)[5..]);

        let (start, numbers, mut read) = (N64Address::at::<0x03_0008>(), (-300..300).collect::<Vec<_>>(), [0; 600]);
        display.set_array(start, &numbers).unwrap();
        display.get_array(start, &mut read).unwrap();
        assert_eq!((&read[..], module.get(start.offset(599).unwrap())), (&numbers[..], 299));

        display.set_graph(Address::at::<0x06_0000>(), &(0..1500).collect::<Vec<_>>()).unwrap();
        assert_eq!(module.get_bytes(G16Address::at::<{ 0x06_0000 + 2 * 1499 }>(), 2), 1499_i16.to_be_bytes());
    }
}

#[test]
fn a_transfer_that_overruns_its_region_sends_nothing() {
    let (_, mut display, log) = setup(Framing::Basic);
    let error = display.write_flash(Address::at::<0x03_F000>(), &[0; 4097]).unwrap_err();
    assert_eq!(error.to_string(), "data spans 4097 items, but flash has room for 4096 from this address");
    assert!(display.write_flash(Address::at::<0>(), &[]).is_ok() && log.lock().unwrap().is_empty());
}

#[test]
fn a_float_is_its_big_endian_bits() {
    let (module, mut display, _) = setup(Framing::Basic);
    let address = N32Address::at::<0x02_0000>();
    display.set_float(address, -21.5).unwrap();
    assert_eq!((module.get_bytes(address, 4), display.get_float(address).unwrap()), (vec![0xC1, 0xAC, 0, 0], -21.5));
}

#[test]
fn a_bitmap_is_compressed_only_when_that_is_shorter() {
    let start = Bp1Address::at::<0x04_0000>();
    let whole_region = [vec![0xFF; 98_304], [0, 1].repeat(16_384)].concat();
    let cases = [
        (vec![0xFF; 600], &["bp1_write_compress"][..]),
        (vec![0, 0, 7], &["bp1_write"]),
        (whole_region, &["bp1_write_compress", "bp1_write"]),
    ];
    for (bitmap, commands) in cases {
        let (module, mut display, log) = setup(Framing::Crc);
        display.set_bitmap(start, &bitmap).unwrap();
        assert!(module.get_bytes(start, bitmap.len()) == bitmap);
        assert_eq!(*log.lock().unwrap(), commands);
    }
}

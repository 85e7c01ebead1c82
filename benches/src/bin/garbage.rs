//! Times the decoders on 10 MB and 100 MB of hostile input, beside as much clean traffic.

use std::time::Instant;
use topway::event::VpValue;
use topway::{Encode, Framing, Value};
use topway_benches::{Work, decode_commands, decode_responses, traffic};

const MB: usize = 1_000_000;

fn seconds(mut work: Work) -> f64 {
    let once = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..3).map(once).fold(f64::MAX, f64::min)
}

fn edits(framing: Framing) -> Vec<u8> {
    let edit = |value| VpValue { address: 0x08_0000, value: Value::N16(value) }.to_vec(framing).unwrap();
    (0..1000).flat_map(edit).collect()
}

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..MB).map(|_| random.u8(..)).collect();
    println!("| Sender | Framing | Input | MB/s at 10 MB | MB/s at 100 MB | Time against clean |");
    for framing in [Framing::Basic, Framing::Crc] {
        // A header, then a length or a count that promises a long frame.
        let long_header: &[u8] =
            if framing == Framing::Crc { b"\xAA\x03\xF0" } else { b"\xAA\x82\x00\x03\x00\x00\xFF" };
        let senders = [
            ("host", decode_commands as fn(_, _) -> _, traffic(1000, framing)),
            ("module", decode_responses, edits(framing)),
        ];
        for (sender, decode, clean) in senders {
            let mut clean_seconds = None;
            for (name, pattern) in
                [("clean", &clean[..]), ("random", &noise), ("all `AA`", b"\xAA"), ("long headers", long_header)]
            {
                let [small, large] =
                    [10 * MB, 100 * MB].map(|len| seconds(decode(framing, pattern.repeat(len / pattern.len()))));
                let ratio = large / *clean_seconds.get_or_insert(large);
                println!("| {sender} | {framing} | {name} | {:.0} | {:.0} | {ratio:.1} |", 10.0 / small, 100.0 / large);
            }
        }
    }
}

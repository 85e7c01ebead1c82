//! The planner against brute force, with sizes from the manual.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use topway::*;
use topway_sim::{Options, Simulator};
use topway_tests::check;
use topway_tests::wire::FRAMINGS;

/// A region's first address, and the size of each variable. The last ones end where the next region starts.
const AREAS: [(u32, u32); 5] = [(0x08_0000, 2), (0x02_0000, 4), (0x03_0000, 8), (0x01_FE00, 128), (0x02_FFF0, 4)];
const TEXTS: [&str; 3] = ["", "a", "a longer text"];

fn size_at(address: u32) -> u32 {
    [128, 128, 4, 8, 0, 0, 0, 0, 2][address as usize >> 16]
}

fn value_at(address: u32, seed: i64) -> Value<'static> {
    match size_at(address) {
        2 => Value::N16(seed as i16),
        4 => Value::N32(seed as i32),
        8 => Value::N64(seed),
        _ => Value::Text(TEXTS[seed.rem_euclid(3) as usize].into()),
    }
}

fn overhead(framing: Framing) -> usize {
    if framing == Framing::Basic { 6 } else { 8 }
}

/// Each variable with its value, and whether it must be written. One that need not be may be.
pub(crate) type Wanted = Vec<(u32, Value<'static>, bool)>;

/// Tries every way to start, from each place, with no cleverness.
pub(crate) fn fewest_bytes(wanted: &Wanted, framing: Framing, room: usize) -> usize {
    let mut best = vec![0; wanted.len() + 1];
    for start in (0..wanted.len()).rev() {
        let (address, value, is_required) = wanted[start];
        let size = size_at(address) as usize;
        let bytes = if let Value::Text(text) = value { text.as_bytes().len() + 1 } else { size };
        let mut ways = vec![overhead(framing) + 4 + bytes + best[start + 1]];
        ways.extend((!is_required).then_some(best[start + 1]));
        let mut all_equal = true;
        for (count, other) in (1..).zip(&wanted[start..]) {
            if other.0 as usize != address as usize + (count - 1) * size || size_at(other.0) as usize != size {
                break;
            }
            all_equal &= other.1 == value;
            ways.extend(all_equal.then_some(overhead(framing) + 6 + bytes + best[start + count]));
            ways.extend(
                (size < 128 && count <= 255 && count * size <= room)
                    .then_some(overhead(framing) + 5 + count * size + best[start + count]),
            );
        }
        best[start] = ways.into_iter().min().unwrap();
    }
    best[0]
}

/// Each variable that a command writes, with the value that it gives it.
pub(crate) fn effects(command: Command<'_>) -> Vec<(u32, String)> {
    let (address, values): (u32, Vec<Value<'_>>) = match command {
        Command::N16Write(write) => (write.address().get(), vec![Value::N16(write.value())]),
        Command::N32Write(write) => (write.address().get(), vec![Value::N32(write.value())]),
        Command::N64Write(write) => (write.address().get(), vec![Value::N64(write.value())]),
        Command::StrWrite(write) => (write.address().get(), vec![Value::Text(write.text())]),
        Command::N16Fill(fill) => (fill.address().get(), vec![Value::N16(fill.value()); fill.count().into()]),
        Command::N32Fill(fill) => (fill.address().get(), vec![Value::N32(fill.value()); fill.count().into()]),
        Command::N64Fill(fill) => (fill.address().get(), vec![Value::N64(fill.value()); fill.count().into()]),
        Command::StrFill(fill) => (fill.address().get(), vec![Value::Text(fill.text()); fill.count().into()]),
        Command::SuccessiveWrite(write) => {
            (write.address().get(), write.values().iter().map(|value| value_at(write.address().get(), value)).collect())
        }
        other => panic!("{other:?} is not a write of variables"),
    };
    (address..)
        .step_by(size_at(address) as usize)
        .zip(values)
        .map(|(address, value)| (address, format!("{value:?}")))
        .collect()
}

fn assert_optimal(given: &[(u32, i64)], framing: Framing, room: usize) {
    let last: BTreeMap<_, _> = given.iter().map(|&(address, seed)| (address, value_at(address, seed))).collect();
    let mut changes: Vec<_> = given
        .iter()
        .map(|&(address, seed)| Change::new(VariableAddress::new(address).unwrap(), value_at(address, seed)).unwrap())
        .collect();
    // The second time, the changes are as the first plan left them.
    for _ in 0..2 {
        let (mut scratch, mut bytes, mut written) = (vec![0; room], 0, Vec::new());
        let mut plan = Plan::new(&mut changes, framing, &mut scratch);
        while let Some(write) = plan.next_write() {
            bytes += write.frame(framing).unwrap().len();
            written.extend(effects(write.into()));
        }
        assert!(
            written.into_iter().eq(last.iter().map(|(&address, value)| (address, format!("{value:?}")))),
            "each is written once, and no other"
        );
        assert_eq!(
            bytes,
            fewest_bytes(&last.iter().map(|(&address, &value)| (address, value, true)).collect(), framing, room)
        );
    }
}

fn variable() -> impl Strategy<Value = u32> {
    (select(&AREAS[..]), 0..12_u32)
        .prop_map(|((first, size), index)| first + size * index)
        .prop_filter("aligned", |address| address % size_at(*address) == 0)
}

#[test]
fn a_plan_has_the_fewest_bytes_and_writes_each_last_value_once() {
    let room = prop_oneof![Just(PLAN_SCRATCH_LEN), 0..30_usize];
    check(1500, (vec((variable(), -1..2_i64), 0..90), select(&FRAMINGS[..]), room), |(given, framing, room)| {
        assert_optimal(&given, framing, room)
    });
}

#[test]
fn runs_longer_than_a_frame_are_cut_at_the_best_places() {
    let stretch = (1..150_u32, prop_oneof![Just(0), Just(1)]);
    check(
        60,
        (vec(stretch, 1..14), select(&AREAS[..3]), select(&FRAMINGS[..])),
        |(stretches, (first, size), framing)| {
            let seeds = stretches.iter().zip(1..).flat_map(|(&(len, step), base)| {
                (0..if step == 0 { len % 16 } else { len }).map(move |index| base * 1000 + i64::from(index * step))
            });
            assert_optimal(&(first..).step_by(size as usize).zip(seeds).collect::<Vec<_>>(), framing, PLAN_SCRATCH_LEN);
        },
    );
}

#[test]
fn a_whole_region_of_one_value_is_one_fill() {
    let first = N16Address::at::<0x08_0000>();
    let (mut changes, mut scratch): (Vec<_>, _) =
        ((0..32_768).rev().map(|index| Change::number(first.offset(index).unwrap(), 7)).collect(), []);
    let mut plan = Plan::new(&mut changes, Framing::Basic, &mut scratch);
    assert_eq!(plan.next_write().map(Command::from), Some(command::N16Fill::new(first, 32_768, 7).unwrap().into()));
    assert_eq!(plan.next_write(), None);
}

#[test]
fn a_change_must_fit_its_variable() {
    let number = N16Address::at::<0x08_0000>();
    assert_eq!(Change::new(number, Value::N64(-2)).unwrap().value(), Value::N16(-2));
    assert_eq!(
        Change::new(number, Value::N64(32_768)).unwrap_err().to_string(),
        "value 32768 is not allowed (-32768 to 32767)"
    );
    assert_eq!(Change::new(number, Value::Text("a".into())).unwrap_err().limit(), Limit::Width(2));
    assert_eq!(Change::new(StrAddress::at::<0>(), Value::N16(1)).unwrap_err().limit(), Limit::Width(0));
    assert!(Change::text(StrAddress::at::<0>(), &[b'x'; 128]).is_err());
}

#[test]
fn merged_reads_give_each_value_in_the_callers_order_in_the_fewest_bytes() {
    let address = (select(&AREAS[..3]), prop_oneof![0..30_u32, 0..600_u32])
        .prop_map(|((first, size), index)| first + size * index);
    check(100, vec(address, 0..60), |addresses| {
        let module = Simulator::new(Options::default()).unwrap();
        let mut display = Display::new(module.port(), Config::new().acks(Acks::On));
        let mut changes: Vec<_> = addresses
            .iter()
            .map(|&at| Change::new(NumberAddress::new(at).unwrap(), Value::N64(-i64::from(at % 9973))).unwrap())
            .collect();
        display.update(&mut changes).unwrap();

        let log = Arc::new(Mutex::new(String::new()));
        let lines = Arc::clone(&log);
        module.on_log(move |line| *lines.lock().unwrap() += &format!("{line}\n"));
        let mut readings: Vec<_> = addresses.iter().map(|&at| Reading::new(NumberAddress::new(at).unwrap())).collect();
        display.get_many(&mut readings).unwrap();
        assert!(
            readings
                .iter()
                .map(|reading| (reading.address(), reading.value()))
                .eq(addresses.iter().map(|&at| (at, -i64::from(at % 9973))))
        );

        let draft = |line: &str| {
            topway_text::Draft::from_line(topway_text::Side::Host, line, &Default::default()).unwrap().unwrap()
        };
        let bytes: usize = log
            .lock()
            .unwrap()
            .lines()
            .filter(|line| !line.ends_with("ack"))
            .map(|line| draft(line).encode(Dialect::default()).unwrap().len())
            .sum();
        let sorted: Vec<_> = addresses.into_iter().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        let mut best = vec![0; sorted.len() + 1];
        for (start, &first) in sorted.iter().enumerate().rev() {
            let size = size_at(first);
            let merged = (start..sorted.len())
                .filter(|&last| sorted[last] - first < 255 * size)
                .map(|last| 22 + (sorted[last] - first + size) as usize + best[last + 1]);
            best[start] = merged.chain([16 + size as usize + best[start + 1]]).min().unwrap();
        }
        assert_eq!(bytes, best[0]);
    });
}

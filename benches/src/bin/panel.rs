//! `panel [DAYS]`: times a panel with 1,000 variables, and watches its memory, descriptors and processor time.
//!
//! It reads `/proc`, so it needs Linux.

use std::net::TcpListener;
use std::time::{Duration, Instant};
use std::{fs, io, thread};
use topway::panel::internal::with_engine;
use topway::panel::{Event, Format, Number, Options, Panel};
use topway::{N16Address, StrAddress};
use topway_sim::{Clock, Simulator};

const NUMBERS: u32 = 950;
const EDITABLE: u32 = 50;
const TEXTS: u32 = 50;
const OUTAGES: u32 = 1000;
const MS: Duration = Duration::from_millis(1);

fn number_at(index: u32) -> N16Address {
    N16Address::at::<0x08_0000>().offset(index).expect("in the region")
}

fn text_at(index: u32) -> StrAddress {
    StrAddress::at::<0>().offset(index).expect("in the region")
}

fn module(baud: Option<u32>, latency: Duration, clock: Clock, boot_time: Duration) -> Simulator {
    let mut options = topway_sim::Options::default();
    (options.baud, options.latency, options.clock, options.boot_time) = (baud, latency, clock, boot_time);
    Simulator::new(options).expect("there is no flash file")
}

fn fill(panel: &Panel) -> Vec<Number> {
    for index in 0..TEXTS {
        panel.text(text_at(index), 16, Format::SHOWN).expect("a free address").set("Sixteen letters.");
    }
    let number = |index| {
        let format = if index < EDITABLE { Format::EDITABLE } else { Format::SHOWN };
        panel.number(number_at(index), format).inspect(|number| number.set(index + 1)).expect("a free address")
    };
    (0..NUMBERS).map(number).collect()
}

fn is_right(module: &Simulator, numbers: &[Number]) -> bool {
    (0..TEXTS).all(|index| !module.get_text(text_at(index)).is_empty())
        && (0..).zip(numbers).all(|(index, number)| f64::from(module.get(number_at(index))) == number.get())
}

/// How long it takes from now until the module has the panel's values.
fn time_until_right(module: &Simulator, panel: &Panel, numbers: &[Number]) -> Duration {
    let start = module.now();
    while !is_right(module, numbers) {
        panel.run_for(MS);
    }
    module.now() - start
}

/// The times until the screen is right after a boot, and until an edit is seen. A boot takes 2 to 10 s.
fn boot_and_edit(latency: Duration, turn: u32) -> (Duration, Duration) {
    let boot_time = (2000 + 421 * turn) * MS;
    let module = module(Some(115_200), latency, Clock::Virtual, boot_time);
    let panel = Panel::stepped(module.port(), Options::default());
    let numbers = fill(&panel);
    panel.run_for(2000 * MS);
    module.reboot_silently();
    panel.run_for(boot_time);
    let boot = time_until_right(&module, &panel, &numbers);
    panel.run_for((1000 + 23 * turn) * MS);
    module.set(number_at(turn), -1);
    (boot, time_until_right(&module, &panel, &numbers))
}

/// The time until the screen is right after its adapter is plugged in. It needs the panel's thread, and so real time.
fn plug_in(latency: Duration, turn: u32) -> Duration {
    let module = module(Some(115_200), latency, Clock::Real, Duration::ZERO);
    let (adapter, plugged_at) = (module.clone(), module.now() + (200 + 5 * turn) * MS);
    let open =
        move || if adapter.now() < plugged_at { Err(io::ErrorKind::NotFound.into()) } else { Ok(adapter.port()) };
    let panel = Panel::open_with(open, Options::default()).expect("a thread");
    time_until_right(&module, &panel, &fill(&panel));
    module.now() - plugged_at
}

fn times(latency: Duration) {
    let (mut boot, mut port, mut edit) = (Duration::ZERO, Duration::ZERO, Duration::ZERO);
    for turn in 0..20 {
        let times = boot_and_edit(latency, turn);
        (boot, port, edit) = (boot.max(times.0), port.max(plug_in(latency, turn)), edit.max(times.1));
    }
    // A frame of numbers has 11 bytes beside them, and a text has 11 too.
    let bytes = Duration::from_secs(10) * (2 * NUMBERS + 11 * NUMBERS.div_ceil(255) + 27 * TEXTS) / 115_200;
    println!(
        "latency {latency:?}: the screen's bytes take {bytes:.0?}. It is right {boot:.0?} after a boot and {port:.0?}"
    );
    println!("  after the port appears. An edit is seen within {edit:.0?}");
}

fn resident_kib() -> u64 {
    let status = fs::read_to_string("/proc/self/status").expect("Linux");
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).expect("Linux");
    line.trim().trim_end_matches("kB").trim().parse().expect("a number")
}

fn descriptors() -> usize {
    fs::read_dir("/proc/self/fd").expect("Linux").count()
}

fn long_run(days: u32) {
    let module = module(None, Duration::ZERO, Clock::Virtual, 2000 * MS);
    let panel = Panel::stepped(module.port(), Options::default());
    let (numbers, mut restarts) = (fill(&panel), 0);
    for outage in 1..=OUTAGES {
        numbers[(EDITABLE + outage % 900) as usize].set(outage);
        with_engine(&panel, |engine| engine.on_port_lost("unplugged".into()));
        module.reboot_silently();
        panel.run_for(Duration::from_secs(86_400) * days / OUTAGES);
        assert!(is_right(&module, &numbers));
        restarts +=
            std::iter::from_fn(|| panel.next_event(Duration::ZERO)).filter(|it| *it == Event::Restarted).count();
        if outage == 10 || outage == OUTAGES {
            println!(
                "after {:.2} simulated days and {restarts} restarts: {} KiB",
                module.now().as_secs_f64() / 86_400.0,
                resident_kib()
            );
        }
    }
}

fn reconnections() {
    let gateway = TcpListener::bind("127.0.0.1:0").expect("loopback");
    let _panel = Panel::open(&format!("tcp://{}", gateway.local_addr().expect("bound")), Options::default());
    for count in 1..=OUTAGES {
        let _connection = gateway.accept().expect("the panel connects");
        if count == 10 || count == OUTAGES {
            println!("after {count} real connections: {} descriptors, {} KiB", descriptors(), resident_kib());
        }
    }
}

/// Linux counts it in ticks of 10 ms.
fn panel_thread_time() -> Duration {
    let stats = fs::read_dir("/proc/self/task")
        .expect("Linux")
        .filter_map(|task| fs::read_to_string(task.ok()?.path().join("stat")).ok());
    let ticks = |stat: String| {
        stat.split_once("(topway panel)")
            .map(|it| it.1.split(' ').skip(12).take(2).filter_map(|n| n.parse::<u32>().ok()).sum::<u32>())
    };
    10 * MS * stats.filter_map(ticks).sum()
}

fn idle() {
    let module = module(Some(115_200), Duration::ZERO, Clock::Real, Duration::ZERO);
    let listener = TcpListener::bind("127.0.0.1:0").expect("loopback");
    let panel =
        Panel::open(&format!("tcp://{}", listener.local_addr().expect("bound")), Options::default()).expect("a thread");
    thread::spawn(move || module.serve_tcp(&listener));
    let _numbers = fill(&panel);
    panel.run_for(2000 * MS);
    let (before, start) = (panel_thread_time(), Instant::now());
    panel.run_for(20_000 * MS);
    assert!(panel.is_online());
    println!("idle: {:.2}% of one core", 100.0 * (panel_thread_time() - before).div_duration_f64(start.elapsed()));
}

fn main() {
    let days = std::env::args().nth(1).map_or(7, |days| days.parse().expect("a number of days"));
    [0, 16].into_iter().for_each(|latency| times(latency * MS));
    idle();
    long_run(days);
    reconnections();
}

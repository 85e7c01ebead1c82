//! Random faults, edits and assignments together. `TOPWAY_PANEL_SEEDS` sets how many seeds each wiring gets.

use crate::*;
use std::collections::{HashMap, HashSet};
use topway::{Framing, G16Address};
use topway_sim::Faults;

scenarios! {
    with_crc_nothing_is_invented_and_all_agrees_once_the_faults_stop
    without_crc_and_without_noise_nothing_is_invented
    without_crc_all_agrees_once_the_noise_stops
}

const SETTINGS: [u32; 3] = [SET_POINT, 0x02_0000, 0x03_0000];
const POINTS: usize = 40;

/// Texts are runs of one letter, whose length follows from the letter. So a torn text shows.
fn text_for(value: i64) -> Vec<u8> {
    vec![b'A' + (value % 50) as u8; 1 + (value % 50) as usize]
}

struct Run<S> {
    bench: Bench<S>,
    random: fastrand::Rng,
    /// Each new value is the next number, so that it says where it came from.
    last_value: i64,
    /// The settings as the program last saw them, which it keeps through its own restart.
    saved: HashMap<u32, i64>,
    saved_name: Vec<u8>,
    entered: HashSet<(u32, i64)>,
    entered_names: HashSet<Vec<u8>>,
    points: Vec<i16>,
    is_strict: bool,
}

impl<S: Subject> Run<S> {
    fn start_program(&mut self) {
        let panel = &mut self.bench.panel;
        *panel = S::new(self.bench.wiring.baud, self.bench.wiring.framing);
        let text = |editable| Kind::Text { editable, length: 60 };
        let others = [(STATUS, text(false)), (NAME, text(true)), (LEVEL, SHOWN), (BUTTON, Kind::Button)];
        for (address, kind) in others.into_iter().chain(SETTINGS.map(|at| (at, EDITABLE))) {
            assert!(panel.add(address, kind));
        }
        assert!(panel.add(GRAPH, Kind::Graph(POINTS as u16)));
        SETTINGS.iter().for_each(|&at| panel.set(at, self.saved[&at]));
        self.points.iter().for_each(|&point| panel.set(GRAPH, point.into()));
        panel.set_text(NAME, &self.saved_name);
        panel.set_text(STATUS, b"A");
        panel.set(LEVEL, 1);
        panel.show_page(1);
    }

    fn act(&mut self) {
        self.last_value += 1;
        let (value, bench, setting) = (self.last_value, &mut self.bench, SETTINGS[self.random.usize(..SETTINGS.len())]);
        match self.random.u8(..40) {
            0 => bench.module.reboot_silently(),
            1 => self.start_program(),
            2..6 => {
                bench.edit(setting, value);
                self.entered.insert((setting, value));
            }
            6..8 => {
                bench.edit_text(NAME, &text_for(value));
                self.entered_names.insert(text_for(value));
            }
            8..10 => {
                bench.edit(BUTTON, value);
                self.entered.insert((BUTTON, value));
            }
            10..14 => {
                bench.panel.set(setting, value);
                self.saved.insert(setting, value);
            }
            14 => {
                self.saved_name = text_for(value);
                bench.panel.set_text(NAME, &self.saved_name);
            }
            15 => bench.panel.show_page((value % 5) as u16),
            16..24 => bench.panel.set_text(STATUS, &text_for(value)),
            24..32 => bench.panel.set(LEVEL, value),
            _ => {
                bench.panel.set(GRAPH, value);
                self.points.remove(0);
                self.points.push(value as i16);
            }
        }
    }

    fn tick(&mut self) {
        self.bench.tick();
        let bench = &mut self.bench;
        for setting in SETTINGS {
            let value = bench.panel.get(setting);
            if bench.panel.was_edited(setting) {
                assert!(!self.is_strict || self.entered.remove(&(setting, value)), "an edit to {value} was invented");
                self.saved.insert(setting, value);
            }
            assert_eq!(value, self.saved[&setting], "a setting changed with no edit");
        }
        if bench.panel.was_edited(NAME) {
            self.saved_name = bench.panel.text(NAME);
            assert!(!self.is_strict || self.entered_names.contains(&self.saved_name), "{:?}", self.saved_name);
        }
        let press = bench.panel.take_press(BUTTON);
        assert!(!self.is_strict || press == 0 || self.entered.remove(&(BUTTON, press)), "press {press} was invented");
        let status = bench.shown_text(STATUS);
        assert!(!self.is_strict || status.is_empty() || status == text_for((status[0] - b'A').into()), "{status:?}");
    }

    fn agrees(&mut self) -> bool {
        let bench = &mut self.bench;
        SETTINGS.iter().chain(&[LEVEL]).all(|&at| bench.shown(at) == bench.panel.get(at))
            && [STATUS, NAME].iter().all(|&at| bench.shown_text(at) == bench.panel.text(at))
            && bench.module.get_graph(G16Address::new(GRAPH).unwrap(), POINTS) == self.points
            && (bench.shown(BUTTON), bench.module.panel().page) == (0, bench.panel.page())
            && bench.panel.is_online()
    }
}

fn run<S: Subject>(wiring: Wiring, seed: u64, noise: f64, is_strict: bool) {
    println!("seed {seed}, {wiring:?}");
    let mut random = fastrand::Rng::with_seed(seed);
    let boot_ms = [0, 0, 5, 300][random.usize(..4)];
    let mut run = Run {
        bench: Bench::<S>::new(Wiring { boot_ms, send_buffer: wiring.send_buffer.max(8), ..wiring }),
        random,
        last_value: 1,
        saved: SETTINGS.map(|at| (at, -1)).into(),
        saved_name: b"?".to_vec(),
        entered: HashSet::new(),
        entered_names: HashSet::new(),
        points: vec![0; POINTS],
        is_strict,
    };
    // The clock wraps during the run.
    run.bench.clock_start = u32::MAX - run.random.u32(..8000);
    let mut faults = Faults::default();
    (faults.seed, faults.drop, faults.corrupt, faults.delay) = (seed, noise, noise, 0.000_3);
    faults.max_delay = std::time::Duration::from_millis(400);
    run.bench.module.set_faults(faults);
    run.start_program();
    for _ in 0..8000 {
        if run.random.u8(..40) == 0 {
            run.act();
        }
        run.tick();
    }
    run.bench.module.set_faults(Faults::default());
    let mut waited = 0;
    while !run.agrees() {
        waited += 1;
        assert!(waited < 5000, "the screen and the program still differ");
        run.tick();
    }
}

fn over_seeds<S: Subject>(has_crc: bool, noise: f64, is_strict: bool) {
    let seeds = std::env::var("TOPWAY_PANEL_SEEDS").map_or(4, |count| count.parse().expect("a number of seeds"));
    let wirings = Wiring::all().into_iter().filter(|wiring| (wiring.framing == Framing::Crc) == has_crc);
    for (index, wiring) in (0..).zip(wirings) {
        (0..seeds).for_each(|seed| run::<S>(wiring, 100 * seed + index, noise, is_strict));
    }
}

fn with_crc_nothing_is_invented_and_all_agrees_once_the_faults_stop<S: Subject>() {
    over_seeds::<S>(true, 0.001, true);
}

fn without_crc_and_without_noise_nothing_is_invented<S: Subject>() {
    over_seeds::<S>(false, 0.0, true);
}

fn without_crc_all_agrees_once_the_noise_stops<S: Subject>() {
    over_seeds::<S>(false, 0.001, false);
}

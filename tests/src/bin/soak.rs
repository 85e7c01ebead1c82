//! `soak [SEED]`: prints the soak test's report for each framing.

fn main() {
    let seed = std::env::args().nth(1).map_or(1, |seed| seed.parse().expect("the seed is a number"));
    for framing in topway_tests::wire::FRAMINGS {
        println!("{framing}: {:?}", topway_tests::soak::run(framing, seed, 100_000, drop));
    }
}

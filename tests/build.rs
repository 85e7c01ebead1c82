//! Generates a suite for each message from the spec.

fn main() {
    topway_codegen::build_script(topway_codegen::emit::suites);
}

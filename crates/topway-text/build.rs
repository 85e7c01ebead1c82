//! Generates the catalog of messages from the spec.

fn main() {
    topway_codegen::build_script(topway_codegen::emit::catalog);
}

//! Generates a C function for each message in the spec.

fn main() {
    topway_codegen::build_script(topway_codegen::emit::c_library);
}

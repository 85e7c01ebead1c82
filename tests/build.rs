//! Generates a suite for each message from the spec, and compiles the portable C for the soak test and the panel's tests.

use std::fs;

const PORTABLE: &str = "../bindings/portable/src";
const GLUE: [&str; 2] = ["src/soak/portable.c", "src/panel/portable.c"];

fn main() -> std::io::Result<()> {
    topway_codegen::build_script(topway_codegen::emit::suites);

    GLUE.iter().chain([&PORTABLE]).for_each(|path| println!("cargo::rerun-if-changed={path}"));
    let mut sources = fs::read_dir(PORTABLE)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
    cc::Build::new().include(PORTABLE).files(sources).files(GLUE).compile("topway_portable");
    Ok(())
}

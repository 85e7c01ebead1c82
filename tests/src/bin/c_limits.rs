//! Prints the C tests of every limit in the spec, for `tests/c/run`.

fn main() -> Result<(), topway_codegen::Diagnostics> {
    print!("{}", topway_codegen::emit::c_limit_tests(&topway_codegen::load_builtin()?));
    Ok(())
}

//! `cargo regenerate`: rewrites the generated files that are kept in the repository.

use std::{fs, io};

fn main() -> io::Result<()> {
    for (name, text) in topway_tests::committed::files() {
        let path = topway_tests::root().join(&name);
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(path, text)?;
            println!("wrote {name}");
        }
    }
    Ok(())
}

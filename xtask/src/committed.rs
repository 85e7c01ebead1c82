//! The generated files that are kept in the repository.

use crate::{Outcome, abi, code_pages, header, root};
use std::fs;
use topway_codegen::emit;

/// Each file's path from the root, and what it must hold.
pub fn files() -> Vec<(String, String)> {
    let spec = topway_codegen::load_builtin().unwrap_or_else(|errors| panic!("{errors}"));
    let header = header::of_rust_library(&spec);
    let python =
        emit::python(&spec).into_iter().map(|(name, text)| (format!("bindings/python/python/topway/{name}"), text));
    let portable = emit::portable(&spec).into_iter().map(|(name, text)| (format!("bindings/portable/{name}"), text));
    let others = [
        ("docs/protocol.md", emit::reference(&spec)),
        (abi::RECORD, abi::extended_record(&header)),
        (abi::HEADER, header),
        ("bindings/portable/src/topway.h", header::of_portable_library(&spec)),
        ("bindings/portable/src/TopwayCodePages.h", code_pages::arduino_header()),
        ("bindings/wireshark/topway.lua", emit::wireshark(&spec)),
    ];
    others.into_iter().map(|(path, text)| (path.to_owned(), text)).chain(python).chain(portable).collect()
}

/// Writes those that differ.
pub fn rewrite() -> Outcome {
    for (name, text) in files() {
        let path = root().join(&name);
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(path, text)?;
            println!("wrote {name}");
        }
    }
    Ok(())
}

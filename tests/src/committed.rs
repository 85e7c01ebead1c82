//! The generated files that are kept in the repository.

use crate::abi;
use topway_codegen::emit;

/// Each file's path from the root, and what it must hold.
pub fn files() -> Vec<(String, String)> {
    let spec = topway_codegen::load_builtin().unwrap_or_else(|errors| panic!("{errors}"));
    let header = crate::header::make(&spec);
    let python =
        emit::python(&spec).into_iter().map(|(name, text)| (format!("bindings/python/python/topway/{name}"), text));
    let others = [
        ("docs/protocol.md", emit::reference(&spec)),
        (abi::RECORD, abi::extended_record(&header)),
        (abi::HEADER, header),
    ];
    others.into_iter().map(|(path, text)| (path.to_owned(), text)).chain(python).collect()
}

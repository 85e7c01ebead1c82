//! Generates the messages from the spec, and chooses between small code and fast code.

use std::env;

fn main() {
    let firmware = env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "none" || os == "espidf");
    println!("cargo::rustc-check-cfg=cfg(small)");
    if firmware || env::var_os("CARGO_FEATURE_SMALL").is_some() {
        println!("cargo::rustc-cfg=small");
    }
    topway_codegen::build_script(topway_codegen::emit::rust);
}

//! The C libraries.

use super::archive::{Archive, PREFIX};
use super::licences;
use super::toolchain::output;
use crate::{Outcome, abi, root};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// The Arduino IDE takes a zip with one folder, which has the library's name.
pub(super) fn arduino(out: &Path) -> Outcome {
    let mut archive = Archive::new("TopwayLCD");
    let library = root().join("bindings/portable");
    archive.copy("", &library)?;
    // Arduino's Library Manager needs an address. GitHub's workflows have it in these variables.
    match (env::var("GITHUB_SERVER_URL"), env::var("GITHUB_REPOSITORY")) {
        (Ok(server), Ok(repository)) => {
            let properties = fs::read_to_string(library.join("library.properties"))?;
            archive
                .add("library.properties", properties.replace("\nurl=\n", &format!("\nurl={server}/{repository}\n")));
        }
        _ => eprintln!("The Arduino library has no url. To give it one, set GITHUB_SERVER_URL and GITHUB_REPOSITORY."),
    }
    archive.write_zip(&out.join(format!("{PREFIX}-arduino.zip")))
}

pub(super) fn firmware(out: &Path) -> Outcome {
    let (name, script) = (format!("{PREFIX}-firmware"), root().join("bindings/c/build-firmware-lib"));
    let (mut archive, built) = (Archive::new(&name), tempfile::tempdir()?);
    let targets = output(Command::new(&script).arg("--targets"))?;
    for target in targets.split_whitespace() {
        output(Command::new(&script).arg(target).arg(built.path().join(target)))?;
    }
    archive.copy("lib", built.path())?;
    archive.copy("include/topway.h", &root().join(abi::HEADER))?;
    archive.copy("README.txt", &root().join("xtask/dist/firmware.txt"))?;
    archive.add_own_licences_and_changelog()?;
    // All these targets have the same dependencies.
    let target = targets.split_whitespace().next().unwrap_or_default();
    archive.add(licences::FILE_NAME, licences::of(&root().join("crates/topway-ffi"), target)?);
    archive.write_zip(&out.join(name + ".zip"))
}

//! The `topway` program, with its completions, man pages and licences.

use super::archive::{Archive, PREFIX};
use super::licences;
use super::toolchain::{Target, cargo, output};
use crate::{Outcome, root};
use std::fs;
use std::path::Path;
use std::process::Command;

/// Each shell, and the file name under which it looks for a completion script.
const COMPLETIONS: [(&str, &str); 5] = [
    ("bash", "topway.bash"),
    ("elvish", "topway.elv"),
    ("fish", "topway.fish"),
    ("powershell", "_topway.ps1"),
    ("zsh", "_topway"),
];

pub(super) fn pack(target: &Target, out: &Path) -> Outcome {
    let name = format!("{PREFIX}-{}", target.name);
    let program = if target.is_windows() { "topway.exe" } else { "topway" };
    let mut archive = Archive::new(&name);
    archive.add_program(program, fs::read(target.build_program()?.join(program))?);
    for (shell, file) in COMPLETIONS {
        archive.add(&format!("completions/{file}"), output(completions().arg(shell))?);
    }
    let man_pages = tempfile::tempdir()?;
    output(completions().arg("--man-pages").arg(man_pages.path()))?;
    archive.copy("man/man1", man_pages.path())?;
    archive.copy("topway.lua", &root().join("bindings/wireshark/topway.lua"))?;
    archive.copy("README.txt", &root().join("xtask/dist/program.txt"))?;
    archive.add_own_licences_and_changelog()?;
    archive.add(licences::FILE_NAME, licences::of(&root().join("crates/topway-cli"), target.name)?);
    match target.is_windows() {
        true => archive.write_zip(&out.join(name + ".zip")),
        false => archive.write_tar_gz(&out.join(name + ".tar.gz")),
    }
}

/// The program that is packed may not run on this machine, so another build of it describes the command line.
fn completions() -> Command {
    let mut command = cargo();
    command.args(["run", "--quiet", "--locked", "--package=topway-cli", "--", "completions"]);
    command
}

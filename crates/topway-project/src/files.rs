//! Finding a project's files, and reading them as text.

use crate::{Error, Project, tree};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

/// Several times what a project takes that uses every variable.
const MAX_FILE_MIB: u64 = 16;

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let listed = fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
    let mut paths: Vec<_> =
        listed.into_iter().flatten().flatten().map(|entry| folder.join(entry.file_name())).collect();
    paths.sort();
    paths
}

/// The project's XML file, and what it lists.
pub(crate) fn find(path: &Path) -> Result<(PathBuf, Project), Error> {
    let is_folder = fs::metadata(path).map_err(|error| Error::at(path, error))?.is_dir();
    if !is_folder && !has_extension(path, "tpj") {
        return read_xml(path);
    }
    let all = entries(if is_folder { path } else { path.parent().unwrap_or(path) });
    let stem = |path: &Path| path.file_stem().map(|stem| stem.to_ascii_lowercase());
    let tpj_stems: Vec<_> = match is_folder {
        true => all.iter().filter(|path| has_extension(path, "tpj")).map(|path| stem(path)).collect(),
        false => vec![stem(path)],
    };
    let xml = all.iter().filter(|path| has_extension(path, "xml"));
    let (with_tpj, others): (Vec<_>, Vec<_>) = xml.partition(|path| tpj_stems.contains(&stem(path)));
    let (mut found, mut refusals) = (Vec::new(), Vec::new());
    for candidate in if with_tpj.is_empty() { others } else { with_tpj } {
        match read_xml(candidate) {
            Ok(project) => found.push(project),
            Err(refusal) => refusals.push(refusal),
        }
    }
    if found.len() > 1 {
        let names: Vec<_> = found.iter().map(|(path, _)| path.display().to_string()).collect();
        return Err(Error::at(path, format!("there are several projects; choose one of {}", names.join(", "))));
    }
    let none = || Error::at(path, "no project's XML file is there; the editor saves it beside the .tpj");
    found.pop().ok_or_else(|| refusals.into_iter().next().unwrap_or_else(none))
}

fn read_xml(path: &Path) -> Result<(PathBuf, Project), Error> {
    let (text, is_guessed) = read_text(path)?;
    let mut project = tree::read(&text).map_err(|cause| Error::at(path, cause))?;
    if is_guessed {
        project.warnings.push("the XML is not Unicode and names no encoding; it was read as Windows-1252".into());
    }
    Ok((path.to_owned(), project))
}

/// The project comes from Windows, where case does not matter.
pub(crate) fn config_beside(xml: &Path) -> Option<PathBuf> {
    let child = |folder: &Path, name: &str| {
        entries(folder).into_iter().find(|path| path.file_name().is_some_and(|found| found.eq_ignore_ascii_case(name)))
    };
    child(&child(xml.parent()?, "Resource")?, "Config.ini")
}

/// The text, and whether its encoding is a guess.
pub(crate) fn read_text(path: &Path) -> Result<(String, bool), Error> {
    // Opening a pipe could wait for ever.
    if !fs::metadata(path).map_err(|error| Error::at(path, error))?.is_file() {
        return Err(Error::at(path, "not a regular file"));
    }
    let (mut bytes, most) = (Vec::new(), MAX_FILE_MIB << 20);
    let read = File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes));
    if read.map_err(|error| Error::at(path, error))? as u64 > most {
        return Err(Error::at(path, format!("larger than the {MAX_FILE_MIB} MiB that a project's file may be")));
    }
    let known = match bytes[..] {
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ if str::from_utf8(&bytes).is_ok() => Some(UTF_8),
        _ => Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or_else(|| declared_encoding(&bytes)),
    };
    Ok((known.unwrap_or(WINDOWS_1252).decode(&bytes).0.into_owned(), known.is_none()))
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // The bytes are known not to be Unicode, whatever they claim.
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

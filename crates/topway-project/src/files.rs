//! Finding a project's files, and reading them as text.

use crate::{Error, Project, tree};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

/// Several times the size of a project that uses every variable.
const MAX_FILE_MIB: u64 = 16;

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

pub(crate) fn is_header(path: &Path) -> bool {
    has_extension(path, "tpj") || has_extension(path, "tp9")
}

fn stem(path: &Path) -> Option<String> {
    path.file_stem().map(|stem| stem.to_string_lossy().to_lowercase())
}

fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

pub(crate) fn entries(folder: &Path) -> Vec<PathBuf> {
    first_entries(folder, usize::MAX)
}

pub(crate) fn first_entries(folder: &Path, most: usize) -> Vec<PathBuf> {
    let listed = fs::read_dir(or_current(folder)).into_iter().flatten().flatten().take(most);
    let mut paths: Vec<_> = listed.map(|entry| folder.join(entry.file_name())).collect();
    paths.sort();
    paths
}

/// The project's XML file, and what it lists.
pub(crate) fn find(path: &Path) -> Result<(PathBuf, Project), Error> {
    let is_folder = fs::metadata(path).map_err(|error| Error::at(path, error))?.is_dir();
    if !is_folder && !is_header(path) {
        return read_xml(path);
    }
    let all = entries(folder_of(path));
    let header_stems: Vec<_> = match is_folder {
        true => all.iter().filter(|path| is_header(path)).map(|path| stem(path)).collect(),
        false => vec![stem(path)],
    };
    let xml = all.iter().filter(|path| has_extension(path, "xml"));
    let (with_header, others): (Vec<_>, Vec<_>) = xml.partition(|path| header_stems.contains(&stem(path)));
    let (mut found, mut refusals) = (Vec::new(), Vec::new());
    for candidate in if with_header.is_empty() { others } else { with_header } {
        match read_xml(candidate) {
            Ok(project) => found.push(project),
            Err(refusal) => refusals.push(refusal),
        }
    }
    if found.len() > 1 {
        let names: Vec<_> = found.iter().map(|(path, _)| path.display().to_string()).collect();
        return Err(Error::at(path, format!("there are several projects; choose one of {}", names.join(", "))));
    }
    let none = || Error::at(path, "found no project XML file; the editor saves it beside the .tpj or .tp9");
    match (found.pop(), refusals.into_iter().next()) {
        (Some(found), _) => Ok(found),
        (None, Some(refusal)) => Err(refusal),
        (None, None) => without_xml(folder_of(path), path).ok_or_else(none),
    }
}

pub(crate) fn folder_of(project: &Path) -> &Path {
    if project.is_dir() { project } else { project.parent().unwrap_or(project) }
}

/// The path is where the XML file would be.
fn without_xml(folder: &Path, given: &Path) -> Option<(PathBuf, Project)> {
    child(&child(folder, "Resource")?, "Pages")?;
    let header = header_beside(&folder.join("project.xml"), given);
    let name = header.as_deref().and_then(Path::file_stem).unwrap_or_default().to_string_lossy().into_owned();
    let warnings = vec!["there is no XML file, so the pages and variables have no names".into()];
    let xml = header.unwrap_or_else(|| folder.join("project")).with_extension("xml");
    Some((xml, Project { name, warnings, has_no_xml: true, ..Project::default() }))
}

fn read_xml(path: &Path) -> Result<(PathBuf, Project), Error> {
    let (text, is_guessed) = read_text(path)?;
    let mut project = tree::read(&text).map_err(|cause| Error::at(path, cause))?;
    if is_guessed {
        project.warnings.push("the XML is not Unicode and names no encoding; it was read as Windows-1252".into());
    }
    Ok((path.to_owned(), project))
}

/// The `.tpj` or `.tp9` that was `given`, or else the one that belongs to `xml`. It prefers the newer `.tp9`.
pub(crate) fn header_beside(xml: &Path, given: &Path) -> Option<PathBuf> {
    if is_header(given) && !given.is_dir() {
        return Some(given.to_owned());
    }
    let headers: Vec<_> = entries(xml.parent()?).into_iter().filter(|path| is_header(path)).collect();
    let same_name = headers.iter().filter(|path| stem(path) == stem(xml)).max_by_key(|path| has_extension(path, "tp9"));
    same_name.or(headers.first().filter(|_| headers.len() == 1)).cloned()
}

/// The project comes from Windows, where case does not matter.
pub(crate) fn child(folder: &Path, name: &str) -> Option<PathBuf> {
    entries(folder).into_iter().find(|path| path.file_name().is_some_and(|found| found.eq_ignore_ascii_case(name)))
}

/// Refuses a link that leads out of the project's folder.
pub(crate) fn require_inside(folder: &Path, path: &Path) -> Result<(), String> {
    let real = |path: &Path| fs::canonicalize(or_current(path)).map_err(|error| error.to_string());
    if real(path)?.starts_with(real(folder)?) {
        Ok(())
    } else {
        Err("it is a symbolic link that leads out of the project".into())
    }
}

pub(crate) fn read_bytes(path: &Path, max_mib: u64) -> Result<Vec<u8>, String> {
    let (metadata, most) = (fs::metadata(path).map_err(|error| error.to_string())?, max_mib << 20);
    // Opening a pipe could wait for ever.
    if !metadata.is_file() {
        return Err("not a regular file".into());
    }
    let mut bytes = Vec::new();
    if metadata.len() <= most {
        File::open(path)
            .and_then(|file| file.take(most + 1).read_to_end(&mut bytes))
            .map_err(|error| error.to_string())?;
    }
    if metadata.len().max(bytes.len() as u64) > most {
        return Err(format!("larger than the limit of {max_mib} MiB"));
    }
    Ok(bytes)
}

/// A regular file's first bytes, and its length.
pub(crate) fn start_and_len(path: &Path) -> Option<([u8; 6], u64)> {
    let (metadata, mut start) = (fs::metadata(path).ok().filter(fs::Metadata::is_file)?, [0; 6]);
    File::open(path).ok()?.read_exact(&mut start).ok()?;
    Some((start, metadata.len()))
}

/// The text, and whether its encoding is a guess.
pub(crate) fn read_text(path: &Path) -> Result<(String, bool), Error> {
    let bytes = read_bytes(path, MAX_FILE_MIB).map_err(|cause| Error::at(path, cause))?;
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
    // The bytes are not valid UTF-8 or UTF-16, so ignore a declaration that says they are.
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

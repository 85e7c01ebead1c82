//! Reads the project that TOPWAY's editor saves, so that a program can use its names instead of addresses.
//!
//! In a `build.rs`:
//!
//! ```no_run
//! topway_project::build("ui/thermostat", "ui.rs")?;
//! # Ok::<(), topway_project::Error>(())
//! ```
//!
//! The program then has `mod ui { include!(concat!(env!("OUT_DIR"), "/ui.rs")); }`. This crate never changes the
//! project.

#![forbid(unsafe_code)]

mod arduino;
mod config;
mod emit;
mod files;
mod identifier;
#[doc(hidden)]
pub mod internal;
mod label;
mod roles;
mod screens;
mod stamp;
mod tree;

use screens::{File, Resources, Screens};
use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use topway::{Acks, Framing, Region};

/// What a project holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Project {
    /// Its name in the editor.
    pub name: String,
    /// The pages, in the order of the XML file.
    pub pages: Vec<Page>,
    /// The variables, in the order of the XML file. They include timers and registers.
    pub variables: Vec<Variable>,
    /// The framing, if `Config.ini` gives it.
    pub framing: Option<Framing>,
    /// The ack setting, if `Config.ini` gives it.
    pub acks: Option<Acks>,
    /// The model of the module, if `Config.ini` gives it.
    pub model: Option<String>,
    /// Problems that were found while reading. They may quote the project's text.
    pub warnings: Vec<String>,
    /// The files that the constants depend on.
    files: Vec<PathBuf>,
    screens: Arc<Screens>,
    /// The pictures that the XML file lists, in lower case.
    picture_names: BTreeSet<String>,
    has_no_xml: bool,
}

/// The first few problems with the pages. A damaged project could have thousands.
#[derive(Default)]
struct Notes(Vec<String>);

impl Notes {
    const MOST: usize = 100;

    fn add(&mut self, note: impl Into<String>) {
        match self.0.len() {
            ..Self::MOST => self.0.push(note.into()),
            Self::MOST => self.0.push("there are more such problems with the pages".into()),
            _ => {}
        }
    }
}

/// A page.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Page {
    /// Its number.
    pub id: u16,
    /// Its name in the editor.
    pub name: Option<String>,
    /// The name of its generated constant, which is the same in every language.
    pub identifier: String,
}

/// A variable, a timer or a register.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// Its address.
    pub address: u32,
    /// The region of that address.
    pub region: Region,
    /// Its name in the editor, without any size.
    pub name: Option<String>,
    /// The name of its generated constant, which is the same in every language.
    pub identifier: String,
    /// A bitmap's width and height in pixels.
    pub size: Option<(u32, u32)>,
    /// An array's number of items.
    pub length: Option<u32>,
}

/// Why a project cannot be used: a file and a cause.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    fn at(path: &Path, cause: impl fmt::Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The same as `Display`, since a build script shows its error this way.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl Project {
    /// Reads the project at `path`: its folder, its XML file, or the `.tpj` or `.tp9` beside that.
    ///
    /// A page that cannot be read, or a missing picture, is only a warning. Without its XML file, a project has no names.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (xml, mut project) = files::find(path.as_ref())?;
        let folder = xml.parent().unwrap_or(&xml);
        let resource = files::child(folder, "Resource");
        project.files.extend((!project.has_no_xml).then(|| xml.clone()));
        match resource.as_ref().and_then(|resource| files::child(resource, "Config.ini")) {
            Some(path) => {
                config::apply(&files::read_text(&path)?.0, &mut project);
                project.files.push(path);
            }
            None => project
                .warnings
                .push("there is no Resource/Config.ini, so the framing and the ack setting are unknown".into()),
        }
        project.files.extend(resource.as_ref().and_then(|resource| files::child(resource, "Pages")));
        let mut notes = Notes::default();
        let resources = resource.map(|resource| Resources::list(folder, &resource, &project.picture_names, &mut notes));
        let resources = resources.unwrap_or_default();
        let header = files::header_beside(&xml, path.as_ref()).map(|header| File::on_disk(folder, header));
        Ok(project.finish(header.as_ref(), resources, notes))
    }

    fn finish(mut self, header: Option<&File>, resources: Resources, mut notes: Notes) -> Self {
        if self.has_no_xml {
            let ids = resources.pages.keys().filter_map(|&id| id.try_into().ok());
            self.pages = ids.map(|id| Page { id, name: None, identifier: String::new() }).collect();
        }
        self.screens = Arc::new(Screens::read(header, resources, &self.pages, &mut notes));
        if self.has_no_xml {
            self.variables = self.screens.variables();
        }
        self.warnings.append(&mut notes.0);
        identifier::assign(&mut self);
        self
    }
}

/// For a `build.rs`: writes the Rust constants of the project at `path` to `file_name` in `OUT_DIR`. Cargo runs the
/// script again when the project changes.
pub fn build(path: impl AsRef<Path>, file_name: &str) -> Result<(), Error> {
    let project = Project::open(path)?;
    // A line break in a path or a warning would start another instruction to cargo.
    let one_line = |text: &str| text.replace(char::is_control, " ");
    project.files.iter().for_each(|file| println!("cargo::rerun-if-changed={}", one_line(&file.to_string_lossy())));
    project.warnings.iter().for_each(|warning| println!("cargo::warning={}", one_line(warning)));
    let folder =
        std::env::var_os("OUT_DIR").ok_or_else(|| Error("OUT_DIR is not set; call this from build.rs".into()))?;
    let out = Path::new(&folder).join(file_name);
    std::fs::write(&out, project.to_rust()).map_err(|error| Error::at(&out, error))
}

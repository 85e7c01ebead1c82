//! For the other topway crates, which are released in step with this one. Not public API.

pub use crate::identifier::key_identifier;
pub use crate::roles::{PanelVariable, Role};
pub use crate::screens::*;
pub use crate::stamp::stamp;

use crate::{Error, Notes, Project, arduino, config, roles, tree};
use std::collections::BTreeSet;
use std::sync::Arc;
use topway::Command;

/// What the virtual module and the command line need of a [`Project`].
pub trait ProjectInternals: Sized {
    /// Reads a project from its files' paths and contents. Its texts must be UTF-8.
    fn from_files(files: &[(String, Vec<u8>)]) -> Result<Self, Error>;
    /// What is missing or damaged, as it is while the editor saves. It looks at the pictures on disk.
    fn unreadable_parts(&self) -> BTreeSet<String>;
    /// A variable's name and address, for a message.
    fn name_of(&self, address: u32) -> String;
    fn screens(&self) -> &Arc<Screens>;
    /// A warning if a command's text is longer than an element shows, or if its points go past the end of their array.
    fn misfit(&self, command: &Command<'_>) -> Option<String>;
    fn panel_variables(&self) -> Vec<PanelVariable<'_>>;
    /// Where a panel for this project keeps its marker.
    fn marker(&self) -> u32;
    fn to_arduino(&self) -> String;
    fn to_sketch(&self) -> String;
}

impl ProjectInternals for Project {
    fn from_files(files: &[(String, Vec<u8>)]) -> Result<Self, Error> {
        let ending = |end: &str| files.iter().find(|(name, _)| name.ends_with(end));
        let text = |end| ending(end).map(|(_, bytes)| String::from_utf8_lossy(bytes)).unwrap_or_default();
        let file = |(name, bytes): &(String, Vec<u8>)| File::in_memory(name, bytes);
        let mut project = tree::read(&text(".xml")).map_err(Error)?;
        config::apply(&text("Config.ini"), &mut project);
        let header = ending(".tp9").or(ending(".tpj")).map(file);
        let mut notes = Notes::default();
        let resources = Resources::of(files.iter().map(file), &mut notes);
        Ok(project.finish(header.as_ref(), resources, notes))
    }

    fn unreadable_parts(&self) -> BTreeSet<String> {
        let files = [
            (self.has_no_xml, "the XML file"),
            (self.screens.header.is_none(), "the .tpj or .tp9 file"),
            (self.acks.is_none(), "Resource/Config.ini"),
        ];
        let files = files.into_iter().filter(|file| file.0).map(|file| file.1.to_owned());
        let pages = self.pages.iter().filter(|page| !self.screens.pages.contains_key(&page.id));
        files.chain(pages.map(|page| format!("page {}", page.id))).chain(self.screens.unfinished_pictures()).collect()
    }

    fn name_of(&self, address: u32) -> String {
        self.label_of(address)
    }

    fn screens(&self) -> &Arc<Screens> {
        &self.screens
    }

    fn panel_variables(&self) -> Vec<PanelVariable<'_>> {
        roles::panel_variables(self)
    }

    fn marker(&self) -> u32 {
        roles::marker(self)
    }

    fn to_arduino(&self) -> String {
        arduino::header(self)
    }

    fn to_sketch(&self) -> String {
        arduino::sketch(self)
    }

    fn misfit(&self, command: &Command<'_>) -> Option<String> {
        match command {
            Command::StrWrite(write) => self.text_misfit(write.address().get(), 1, write.text().as_bytes().len()),
            Command::StrFill(fill) => {
                self.text_misfit(fill.address().get(), fill.count(), fill.text().as_bytes().len())
            }
            Command::G16Write(write) => self.graph_misfit(write.address().get(), write.values().len() as u32),
            Command::G16WriteRotate(rotate) => self.graph_misfit(rotate.address().get(), rotate.count().into()),
            _ => None,
        }
    }
}

//! What the editor's binary files say: the screen's size, and each page's elements.
//!
//! Nothing here fails. What cannot be read is left out, with a note that names the file.

mod archive;
mod element;
mod fit;
mod header;
mod limits;
mod model;
mod page;
mod record;
mod resources;
mod writer;

pub use model::*;
pub use record::Variant;
pub(crate) use resources::resource_files;
pub use resources::{File, Resources};
pub use writer::{write_header, write_page};

use crate::{Notes, Page, Variable};
use std::collections::{BTreeMap, BTreeSet};

/// All that is needed to draw a project and to react to touch.
#[derive(Clone, Debug, Default)]
pub struct Screens {
    /// From the `.tpj` or `.tp9`, if that can be read.
    pub header: Option<Header>,
    /// The pages that can be read.
    pub pages: BTreeMap<u16, Layout>,
    /// The pictures and the fonts.
    pub resources: Resources,
}

impl Screens {
    pub(crate) fn read(header_file: Option<&File>, resources: Resources, pages: &[Page], notes: &mut Notes) -> Self {
        let mut screens = Self { resources, ..Self::default() };
        let has_page_files = !screens.resources.pages.is_empty();
        let header = header_file.map(|file| file.parse(limits::HEADER_MIB, header::read));
        match header {
            Some(Ok((header, frame_order))) => {
                screens.header = Some(header);
                screens.resources.order_frames(&frame_order, notes);
            }
            // A user who keeps only the XML file, for its names, needs no warning about the screens.
            _ if !has_page_files => return screens,
            Some(Err(problem)) => notes.add(format!("{problem}; the screen's size and the start page are not known")),
            None => notes.add("there is no .tpj or .tp9 file, so the screen's size and the start page are not known"),
        }
        screens.read_pages(pages, notes);
        screens.missing_pictures().into_iter().for_each(|note| notes.add(note));
        screens.check_references(header_file, pages, notes);
        screens
    }

    fn check_references(&mut self, header_file: Option<&File>, pages: &[Page], notes: &mut Notes) {
        let listed: BTreeSet<u32> = pages.iter().map(|page| page.id.into()).collect();
        let is_missing = |page: &u16| !listed.contains(&u32::from(*page));
        let start_page = self.header.as_mut().and_then(|header| header.start_page.take_if(|page| is_missing(page)));
        if let Some((page, file)) = start_page.zip(header_file) {
            notes.add(format!("{}: the start page is {page}, but the project has no such page", file.name));
        }
        for (id, layout) in &self.pages {
            let keys = layout.elements.iter().filter_map(|element| element.kind.key());
            let of_keys = keys.flat_map(|key| [key.target_page, key.popup.map(|popup| popup.page)]).flatten();
            let targets: BTreeSet<u16> = of_keys.chain(layout.jump.map(|jump| jump.page)).filter(is_missing).collect();
            for target in targets {
                notes.add(format!("Resource/Pages/PG{id:04} jumps to page {target}, but the project has no such page"));
            }
        }
        for (_, file) in self.resources.pages.iter().filter(|(id, _)| !listed.contains(id)) {
            notes.add(format!("{} is left out, because the XML file does not list it", file.name));
        }
    }

    fn read_pages(&mut self, pages: &[Page], notes: &mut Notes) {
        let ids: BTreeSet<u16> = pages.iter().map(|page| page.id).collect();
        let mut bytes_left = limits::ALL_PAGES_MIB << 20;
        for (count, id) in ids.into_iter().enumerate() {
            let Some(file) = self.resources.pages.get(&id.into()) else {
                notes.add(format!("Resource/Pages/PG{id:04} is missing, so that page is blank"));
                continue;
            };
            if count >= limits::PAGES || bytes_left == 0 {
                let (name, pages, mib) = (&file.name, limits::PAGES, limits::ALL_PAGES_MIB);
                return notes
                    .add(format!("{name} and later pages are blank: the limit is {pages} pages and {mib} MiB"));
            }
            let layout = file.parse(limits::PAGE_MIB, |bytes| {
                bytes_left = bytes_left.saturating_sub(bytes.len() as u64);
                page::read(bytes)
            });
            match layout {
                Ok(layout) => drop(self.pages.insert(id, layout)),
                Err(problem) => notes.add(format!("{problem}; that page is blank")),
            }
        }
    }

    /// The pictures that the pages name, each with the first page that does.
    fn named_pictures(&self) -> BTreeMap<Picture, u16> {
        let mut first_users = BTreeMap::new();
        for (&id, layout) in &self.pages {
            let pictures = layout.elements.iter().flat_map(|element| element.kind.pictures());
            for picture in layout.background.map(Picture::Background).into_iter().chain(pictures) {
                first_users.entry(picture).or_insert(id);
            }
        }
        first_users
    }

    fn missing_pictures(&self) -> Vec<String> {
        let missing = self.named_pictures().into_iter().filter(|&(it, _)| self.resources.picture(it).is_none());
        missing.map(|(picture, page)| format!("{picture} is missing; page {page} uses it")).collect()
    }

    /// The files of those pictures that are missing or cut short.
    pub(crate) fn unfinished_pictures(&self) -> impl Iterator<Item = String> {
        self.named_pictures().into_keys().filter_map(|picture| match self.resources.picture(picture) {
            Some(file) => file.is_cut_short().then(|| file.name.clone()),
            None => Some(picture.to_string()),
        })
    }

    /// The variables that the pages use, for a project that does not list them.
    pub(crate) fn variables(&self) -> Vec<Variable> {
        let functions = self.pages.values().flat_map(|layout| &layout.functions).filter_map(|it| it.address);
        let used = self.all_elements().flat_map(|(_, element)| element.variables()).chain(functions);
        let mut lengths: BTreeMap<_, _> = used.map(|address| (address, None)).collect();
        for (_, element) in self.all_elements() {
            if let (Some(address), Kind::Graph { length, .. }) = (element.address, &element.kind) {
                lengths.insert(address, *length);
            }
        }
        let variable = |(address, length)| {
            let region = topway::Region::of(address)?;
            Some(Variable { address, region, name: None, identifier: String::new(), size: None, length })
        };
        lengths.into_iter().filter_map(variable).collect()
    }

    /// The elements of a page. Empty if the page cannot be read.
    pub fn elements(&self, page: u16) -> &[Element] {
        self.pages.get(&page).map_or(&[], |layout| &layout.elements)
    }

    /// Every element, with the number of its page.
    pub fn all_elements(&self) -> impl Iterator<Item = (u16, &Element)> {
        self.pages.iter().flat_map(|(&id, layout)| layout.elements.iter().map(move |element| (id, element)))
    }
}

/// Reads one page file, for the fuzzer.
pub fn read_page(bytes: &[u8]) -> Result<Layout, String> {
    page::read(bytes)
}

//! The files under `Resource`. They are found by listing folders, so no path that a page names is ever opened.

use super::header::FrameOrder;
use super::{Picture, limits};
use crate::label::number_after;
use crate::{Notes, files};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// One file of a project, which has not been read yet.
#[derive(Clone, Debug)]
pub struct File {
    /// Its path from the project's folder, with `/` between the parts.
    pub name: String,
    content: Content,
}

#[derive(Clone, Debug)]
enum Content {
    OnDisk { folder: PathBuf, path: PathBuf },
    InMemory(Arc<[u8]>),
}

impl File {
    pub(crate) fn on_disk(folder: &Path, path: PathBuf) -> Self {
        let parts: Vec<_> =
            path.strip_prefix(folder).unwrap_or(&path).iter().map(|part| part.to_string_lossy()).collect();
        Self { name: parts.join("/"), content: Content::OnDisk { folder: folder.to_owned(), path } }
    }

    pub(crate) fn in_memory(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.to_owned(), content: Content::InMemory(bytes.into()) }
    }

    /// Hands the bytes to `parse`, unless there are more than `max_mib`. An error names the file.
    pub fn parse<T>(&self, max_mib: u64, parse: impl FnOnce(&[u8]) -> Result<T, String>) -> Result<T, String> {
        let parsed = match &self.content {
            Content::InMemory(bytes) => parse(bytes),
            Content::OnDisk { folder, path } => files::require_inside(folder, path)
                .and_then(|()| files::read_bytes(path, max_mib))
                .and_then(|bytes| parse(&bytes)),
        };
        parsed.map_err(|cause| format!("{}: {cause}", self.name))
    }

    /// Whether it is shorter than the header of a BMP says. It reads only that header.
    pub(super) fn is_cut_short(&self) -> bool {
        let Content::OnDisk { folder, path } = &self.content else { return false };
        match files::require_inside(folder, path).ok().and_then(|()| files::start_and_len(path)) {
            Some(([b'B', b'M', stated @ ..], len)) => len < u32::from_le_bytes(stated).into(),
            other_kind => other_kind.is_none(),
        }
    }

    /// The last part of its name.
    pub fn file_name(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or_default()
    }
}

/// The files by the numbers in their names.
#[derive(Clone, Debug, Default)]
pub struct Resources {
    pub(crate) pages: BTreeMap<u32, File>,
    backgrounds: BTreeMap<u32, File>,
    icons: BTreeMap<u32, File>,
    animations: BTreeMap<u32, Vec<File>>,
    /// The glyph files.
    pub fonts: Vec<File>,
}

impl Resources {
    pub(crate) fn list(folder: &Path, resource: &Path, picture_names: &BTreeSet<String>, notes: &mut Notes) -> Self {
        let on_disk = |path| File::on_disk(folder, path);
        let mut files: Vec<_> = resource_files(folder, resource, notes).into_iter().map(on_disk).collect();
        // Of two files for one picture, the first counts. A copy has a longer name than its original.
        let is_named = |file: &File| {
            file.file_name().rsplit_once('.').is_some_and(|(stem, _)| picture_names.contains(&stem.to_lowercase()))
        };
        files.sort_by_cached_key(|file| (!is_named(file), file.name.len()));
        Self::of(files, notes)
    }

    pub(crate) fn of(files: impl IntoIterator<Item = File>, notes: &mut Notes) -> Self {
        let mut resources = Self::default();
        for file in files {
            resources.add(file, notes);
        }
        let last_number = |file: &File| {
            file.file_name().rsplit(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.parse::<u64>().ok())
        };
        resources
            .animations
            .values_mut()
            .for_each(|frames| frames.sort_by_cached_key(|file| (last_number(file), file.name.clone())));
        resources
    }

    fn add(&mut self, file: File, notes: &mut Notes) -> Option<()> {
        let name = file.name.to_ascii_lowercase();
        let is_picture = [".bmp", ".png"].iter().any(|extension| name.ends_with(extension));
        let (table, id) = match name.split('/').collect::<Vec<_>>()[..] {
            // `PG0001.bak` and similar files are not pages.
            ["resource", "pages", name] => (&mut self.pages, name.strip_prefix("pg")?.parse().ok()?),
            ["resource", "background images", name] if is_picture => (&mut self.backgrounds, number_after("DP", name)?),
            ["resource", "icons", name] if is_picture => (&mut self.icons, number_after("DI", name)?),
            ["resource", "animations", animation, name] if is_picture && !name.starts_with('.') => {
                self.animations.entry(number_after("ANI", animation)?).or_default().push(file);
                return Some(());
            }
            ["resource", "font", name] if name.ends_with(".bin") => {
                self.fonts.push(file);
                return Some(());
            }
            _ => return None,
        };
        match table.get(&id) {
            Some(used) => notes.add(format!("{} is left out, because {} has the same number", file.name, used.name)),
            None => drop(table.insert(id, file)),
        }
        Some(())
    }

    /// Frames that the project does not list go after the listed ones, in the order of their numbers.
    pub(super) fn order_frames(&mut self, order: &FrameOrder, notes: &mut Notes) {
        for (id, frames) in &mut self.animations {
            let names = order.get(id).into_iter().flatten();
            let present: BTreeSet<_> = frames.iter().map(|file| file.file_name().to_lowercase()).collect();
            for name in names.clone().filter(|name| !present.contains(&name.to_lowercase())) {
                notes.add(format!(
                    "{}/{name:.100} is missing, so the animation lacks that frame",
                    Picture::Frame(*id, 0)
                ));
            }
            let places: HashMap<String, usize> = names.map(|name| name.to_lowercase()).zip(0..).collect();
            frames
                .sort_by_cached_key(|file| places.get(&file.file_name().to_lowercase()).copied().unwrap_or(usize::MAX));
        }
    }

    /// Its file, if it has one.
    pub fn picture(&self, picture: Picture) -> Option<&File> {
        match picture {
            Picture::Background(id) => self.backgrounds.get(&id),
            Picture::Icon(id) => self.icons.get(&id),
            Picture::Frame(id, frame) => self.animations.get(&id)?.get(frame),
        }
    }

    /// How many frames an animation has.
    pub fn frame_count(&self, animation: u32) -> usize {
        self.animations.get(&animation).map_or(0, Vec::len)
    }
}

/// The files under `resource`, which lies in the project's `folder`.
pub(crate) fn resource_files(folder: &Path, resource: &Path, notes: &mut Notes) -> Vec<PathBuf> {
    /// `Resource/Animations/ANI000/frame.png` is the deepest.
    const DEPTH: usize = 3;
    let (mut files, mut level, mut count) = (Vec::new(), vec![resource.to_owned()], 0);
    for _ in 0..DEPTH {
        for parent in std::mem::take(&mut level) {
            if let Err(cause) = files::require_inside(folder, &parent) {
                notes.add(format!("{}: {cause}", File::on_disk(folder, parent).name));
                continue;
            }
            for path in files::first_entries(&parent, limits::FILES + 1 - count) {
                count += 1;
                if path.is_dir() { level.push(path) } else { files.push(path) }
            }
        }
    }
    if count > limits::FILES {
        notes.add(format!("Resource has more than {} files, and the rest are left out", limits::FILES));
    }
    files
}

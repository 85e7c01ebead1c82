//! The project's pictures. Each is read when it is first drawn, and the most recent ones are kept.

use crate::Image;
use crate::problems::Problems;
use std::collections::{BTreeSet, VecDeque};
use topway_project::internal::{Picture, Resources};

const MAX_FILE_MIB: u64 = 64;
const CACHE_BYTES: usize = 64 << 20;
/// So that searching the cache stays cheap.
const CACHE_PICTURES: usize = 1024;

#[derive(Default)]
pub(crate) struct Pictures {
    /// The one used last is at the back.
    kept: VecDeque<(Picture, Image)>,
    unreadable: BTreeSet<Picture>,
}

impl Pictures {
    pub(crate) fn get(&mut self, picture: Picture, resources: &Resources, problems: &mut Problems) -> Option<&Image> {
        let image = match self.kept.iter().rposition(|entry| entry.0 == picture) {
            Some(index) => self.kept.remove(index)?.1,
            None => self.load(picture, resources, problems)?,
        };
        self.kept.push_back((picture, image));
        self.kept.back().map(|entry| &entry.1)
    }

    fn load(&mut self, picture: Picture, resources: &Resources, problems: &mut Problems) -> Option<Image> {
        let Some(file) = resources.picture(picture) else {
            problems.add(format!("{picture} is missing"));
            return None;
        };
        if self.unreadable.contains(&picture) {
            return None;
        }
        let image = file.parse(MAX_FILE_MIB, Image::decode).map_err(|problem| {
            self.unreadable.insert(picture);
            problems.add(problem);
        });
        let image = image.ok()?;
        let mut bytes = image.as_rgba().len() + self.kept.iter().map(|entry| entry.1.as_rgba().len()).sum::<usize>();
        while (bytes > CACHE_BYTES || self.kept.len() >= CACHE_PICTURES)
            && let Some((_, oldest)) = self.kept.pop_front()
        {
            bytes -= oldest.as_rgba().len();
        }
        Some(image)
    }
}

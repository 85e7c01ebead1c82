//! Tells whether a project has been saved again. It looks at the files' times, which also works on a network drive.

use crate::Notes;
use crate::files::{child, entries, folder_of, has_extension, is_header};
use crate::screens::resource_files;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

/// A number that changes when a file of the project at `path` does.
pub fn stamp(path: &Path) -> u64 {
    let (folder, mut hasher) = (folder_of(path), DefaultHasher::new());
    let beside = entries(folder).into_iter().filter(|path| is_header(path) || has_extension(path, "xml"));
    let resources = child(folder, "Resource").map(|resource| resource_files(folder, &resource, &mut Notes::default()));
    for path in beside.chain(resources.unwrap_or_default()) {
        (path.metadata().ok().map(|it| (it.len(), it.modified().ok())), path).hash(&mut hasher);
    }
    hasher.finish()
}

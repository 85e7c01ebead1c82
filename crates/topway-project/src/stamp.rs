//! Tells whether a project has been saved again. It looks at the files' times, which also works on a network drive.

use crate::files::{child, first_entries, folder_of, has_extension, is_header};
use crate::screens::limits;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

/// A number that changes when a file of the project at `path` does.
pub fn stamp(path: &Path) -> u64 {
    let (folder, mut hasher) = (folder_of(path), DefaultHasher::new());
    let mut paths = first_entries(folder, limits::FILES);
    paths.retain(|path| is_header(path) || has_extension(path, "xml"));
    paths.extend(child(folder, "Resource"));
    let mut next = 0;
    while let Some(path) = paths.get(next).cloned() {
        let metadata = path.metadata().ok();
        if metadata.as_ref().is_some_and(|it| it.is_dir()) {
            paths.extend(first_entries(&path, limits::FILES.saturating_sub(paths.len())));
        }
        (path, metadata.map(|it| (it.len(), it.modified().ok()))).hash(&mut hasher);
        next += 1;
    }
    hasher.finish()
}

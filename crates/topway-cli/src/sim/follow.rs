//! Follows the editor: loads the project again when it has been saved.

use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;
use topway_project::Project;
use topway_project::internal::{ProjectInternals, stamp};
use topway_sim::Screen;
use topway_sim::internal::ScreenInternals;

/// A project is loaded once its files have stayed the same for this long.
const INTERVAL: Duration = Duration::from_millis(400);

pub(super) fn start(screen: &Screen, path: PathBuf) {
    let (screen, mut loaded) = (screen.clone(), stamp(&path));
    thread::spawn(move || {
        let (mut seen, mut drawn) = (loaded, None);
        loop {
            thread::sleep(INTERVAL);
            let before = std::mem::replace(&mut seen, stamp(&path));
            if seen == before && seen != loaded {
                (loaded, drawn) = (seen, None);
                if let Err(why) = reload_if_whole(&screen, &path) {
                    screen.add_problem(&format!("keeps the last good project: {why}"));
                }
            }
            // Drawing finds some problems, and there may be no browser that asks for a picture.
            let scene = screen.scene();
            if drawn.as_ref() != Some(&scene) {
                screen.paint(&scene);
                drawn = Some(scene);
            }
        }
    });
}

fn reload_if_whole(screen: &Screen, path: &Path) -> Result<(), String> {
    let (project, known) =
        (Project::open(path).map_err(|error| error.to_string())?, screen.project().unreadable_parts());
    if let Some(part) = project.unreadable_parts().into_iter().find(|part| !known.contains(part)) {
        return Err(format!("{part} cannot be read; save again, or type `reload` to load it as it is"));
    }
    reload(screen, project);
    Ok(())
}

pub(super) fn reload(screen: &Screen, project: Project) {
    let old = screen.project();
    if (old.framing, old.acks) != (project.framing, project.acks) {
        screen.add_problem("keeps its framing and its ack setting until you start it again");
    }
    screen.reload(project);
}

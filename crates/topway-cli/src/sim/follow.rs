//! Follows the editor: loads the project again when it has been saved.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;
use topway::{Acks, Framing};
use topway_project::Project;
use topway_project::internal::{ProjectInternals, stamp};
use topway_sim::Screen;
use topway_sim::internal::ScreenInternals;

/// A project is loaded once its files have stayed the same for this long.
const INTERVAL: Duration = Duration::from_millis(250);

pub(super) struct Follower {
    screen: Screen,
    path: PathBuf,
    /// What the project said at the start. To change it would cut the client off.
    link: (Option<Framing>, Option<Acks>),
    /// The parts that could not be read when the running version was loaded.
    unreadable: Mutex<BTreeSet<String>>,
}

impl Follower {
    pub(super) fn start(screen: &Screen, path: &Path) -> Arc<Self> {
        let (project, mut tried) = (screen.project(), stamp(path));
        let follower = Arc::new(Self {
            screen: screen.clone(),
            path: path.to_owned(),
            link: (project.framing, project.acks),
            unreadable: project.unreadable_parts().into(),
        });
        let (this, mut seen) = (Arc::clone(&follower), tried);
        thread::spawn(move || {
            loop {
                thread::sleep(INTERVAL);
                let before = std::mem::replace(&mut seen, stamp(&this.path));
                if seen == before && seen != tried {
                    tried = seen;
                    if let Err(why) = this.reload(Damage::Refuse) {
                        this.screen.add_file_problem(&format!("keeps the last good project: {why}"));
                    }
                }
            }
        });
        follower
    }

    pub(super) fn reload(&self, new_damage: Damage) -> Result<(), String> {
        let mut known = self.unreadable.lock().unwrap_or_else(PoisonError::into_inner);
        let project = Project::open(&self.path).map_err(|error| error.to_string())?;
        let (unreadable, link) = (project.unreadable_parts(), (project.framing, project.acks));
        if let (Some(part), Damage::Refuse) = (unreadable.difference(&known).next(), new_damage) {
            return Err(format!("{part} cannot be read; save again, or type `reload` to load it as it is"));
        }
        *known = unreadable;
        self.screen.reload(project);
        if link != self.link {
            self.screen.add_file_problem("keeps its framing and its ack setting until you start it again");
        }
        Ok(())
    }
}

/// What to do if a part of the project can no longer be read, as in the middle of a save.
pub(super) enum Damage {
    Refuse,
    Accept,
}

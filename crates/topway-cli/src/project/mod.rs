//! `topway project`, and what `--project` gives the other actions.

mod json;

use crate::failure::{Failure, Outcome};
use crate::parsers::choice;
use crate::settings::open_project;
use crate::terminal;
use std::path::{Path, PathBuf};
use topway::command::StrWrite;
use topway::{StrAddress, Value};
use topway_project::Project;
use topway_project::internal::ProjectInternals;
use topway_text::{Assignment, printable};

type Emit = fn(&Project) -> String;

const FORMS: [(&str, Emit); 6] = [
    ("arduino", Project::to_arduino),
    ("sketch", Project::to_sketch),
    ("c", Project::to_c),
    ("python", Project::to_python),
    ("rust", Project::to_rust),
    ("json", json::emit),
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The project's folder, its XML file, or the .tpj or .tp9 beside that; by default, the value of --project
    path: Option<PathBuf>,

    /// Print names for a language, a first Arduino sketch, or everything as JSON
    #[arg(long, value_name = "FORM", value_parser = choice(&FORMS))]
    emit: Option<Emit>,
}

pub(crate) fn run(args: &Args, common_path: Option<&Path>) -> Outcome {
    let path = args
        .path
        .as_deref()
        .or(common_path)
        .ok_or_else(|| Failure::Usage("no project is given; add its PATH".into()))?;
    let project = open_project(path)?;
    terminal::write(args.emit.unwrap_or(listing)(&project).as_bytes())
}

/// A warning, if a text is longer than an element of the project shows.
pub(crate) fn misfit(project: &Project, assignment: &Assignment) -> Option<String> {
    let change = assignment.change()?;
    let Value::Text(text) = change.value() else { return None };
    project.misfit(&StrWrite::new(StrAddress::new(change.address().get()).ok()?, text).ok()?.into())
}

fn listing(project: &Project) -> String {
    let mut lines = vec![format!("project  {}", project.name)];
    lines.extend(json::settings(project).iter().filter_map(|(key, value)| Some(format!("{key:9}{}", (*value)?))));
    let name = |name: &Option<String>| name.clone().unwrap_or_default();
    lines.extend(project.pages.iter().map(|it| format!("page {:8}  {:24}  {}", it.id, it.identifier, name(&it.name))));
    lines.extend(project.variables.iter().map(|it| {
        let size = it.size.map(|(width, height)| format!(" ({width}x{height})"));
        let size = size.or(it.length.map(|length| format!(" ({length} items)"))).unwrap_or_default();
        format!("{:4} {:#08X}  {:24}  {}", it.region.name(), it.address, it.identifier, (name(&it.name) + &size).trim())
    }));
    lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
}

//! `topway project`, and what `--project` gives the other actions.

use crate::args::choice;
use crate::failure::{Failure, Outcome};
use crate::terminal;
use std::path::{Path, PathBuf};
use topway_project::{Project, Variable};
use topway_text::connection::acks_name;
use topway_text::{Names, json_string, printable};

type Emit = fn(&Project) -> String;

const FORMS: [(&str, Emit); 4] =
    [("rust", Project::to_rust), ("c", Project::to_c), ("python", Project::to_python), ("json", json)];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The project's folder, its XML file, or the .tpj beside that; --project unless given
    path: Option<PathBuf>,

    /// Print constants for a language, or everything as JSON
    #[arg(long, value_name = "FORM", value_parser = choice(&FORMS))]
    emit: Option<Emit>,
}

pub(crate) fn run(args: &Args, common_path: Option<&Path>) -> Outcome {
    let path =
        args.path.as_deref().or(common_path).ok_or_else(|| Failure::Usage("no project's PATH is given".into()))?;
    let project = open(path)?;
    terminal::write(args.emit.unwrap_or(listing)(&project).as_bytes())
}

pub(crate) fn open(path: &Path) -> Outcome<Project> {
    let project = Project::open(path).map_err(|error| Failure::Failed(error.to_string()))?;
    project.warnings.iter().for_each(terminal::note);
    Ok(project)
}

pub(crate) fn names(project: &Project) -> Names {
    let mut names = Names::default();
    project.variables.iter().for_each(|it| names.add_variable(it.address, it.name.as_deref(), &it.identifier));
    project.pages.iter().for_each(|it| names.add_page(it.id, it.name.as_deref(), &it.identifier));
    names
}

/// The name and value of each link setting that is known.
fn settings(project: &Project) -> [(&'static str, Option<&str>); 3] {
    let acks = project.acks.map(acks_name);
    [("model", project.model.as_deref()), ("framing", project.framing.map(|it| it.name())), ("acks", acks)]
}

fn listing(project: &Project) -> String {
    let mut lines = vec![format!("project  {}", project.name)];
    lines.extend(settings(project).iter().filter_map(|(key, value)| Some(format!("{key:9}{}", (*value)?))));
    let name = |name: &Option<String>| name.clone().unwrap_or_default();
    lines.extend(project.pages.iter().map(|it| format!("page {:8}  {:24}  {}", it.id, it.identifier, name(&it.name))));
    lines.extend(project.variables.iter().map(|it| {
        let size = it.size.map(|(width, height)| format!(" ({width}x{height})"));
        let size = size.or(it.length.map(|length| format!(" ({length} items)"))).unwrap_or_default();
        format!("{:4} {:#08X}  {:24}  {}", it.region.name(), it.address, it.identifier, (name(&it.name) + &size).trim())
    }));
    lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
}

fn json(project: &Project) -> String {
    let text = |text: Option<&str>| text.map_or("null".to_owned(), json_string);
    let named = |name: &Option<String>, identifier: &str| {
        format!("\"name\":{},\"identifier\":\"{identifier}\"", text(name.as_deref()))
    };
    let variable = |it: &Variable| {
        let size = it.size.map(|(width, height)| format!(",\"width\":{width},\"height\":{height}"));
        let size = size.or(it.length.map(|length| format!(",\"length\":{length}"))).unwrap_or_default();
        format!(
            "{{{},\"address\":{},\"region\":\"{}\"{size}}}",
            named(&it.name, &it.identifier),
            it.address,
            it.region.name()
        )
    };
    let variables: Vec<_> = project.variables.iter().map(variable).collect();
    let pages: Vec<_> =
        project.pages.iter().map(|it| format!("{{{},\"id\":{}}}", named(&it.name, &it.identifier), it.id)).collect();
    let settings: String =
        settings(project).iter().map(|&(key, value)| format!(",\"{key}\":{}", text(value))).collect();
    let (name, variables, pages) = (json_string(&project.name), variables.join(","), pages.join(","));
    format!("{{\"variables\":[{variables}],\"pages\":[{pages}],\"name\":{name}{settings}}}\n")
}

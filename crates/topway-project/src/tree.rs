//! The XML: a `Project` element that holds a tree of `TNode`s, each with a `name` and a `type`.

use crate::label::{Label, number_after};
use crate::{Page, Project, Variable};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use topway::Region;

/// Real projects are nested five levels deep.
const MAX_DEPTH: usize = 32;
const MAX_WARNINGS: usize = 20;

const ROOT_TYPE: &str = "0";
const PAGES_TYPE: &str = "256";
const VARIABLES_TYPE: &str = "1280";
const NOT_A_PROJECT: &str = "not a project of TOPWAY's editor";

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Pages,
    Variables,
    Other,
}

pub(crate) fn read(text: &str) -> Result<Project, String> {
    let (mut reader, mut project) = (Reader::from_str(text), Project::default());
    let (mut open, mut has_root, mut has_nodes) = (Vec::new(), false, false);
    let malformed = |at: u64, error: &dyn std::fmt::Display| {
        let line = 1 + text.bytes().take(at as usize).filter(|&byte| byte == b'\n').count();
        format!("{NOT_A_PROJECT}: line {line}: {:.200}", error.to_string())
    };
    loop {
        let event = reader.read_event().map_err(|error| malformed(reader.error_position(), &error))?;
        let (Event::Start(element) | Event::Empty(element)) = &event else {
            match event {
                Event::End(_) => drop(open.pop()),
                Event::Eof if !open.is_empty() => return Err("the file is cut short".into()),
                Event::Eof if has_nodes => return Ok(project),
                Event::Eof => return Err(format!("{NOT_A_PROJECT}: it lists neither pages nor variables")),
                _ => {}
            }
            continue;
        };
        let branch = match open.last() {
            None if std::mem::replace(&mut has_root, true) || element.name().as_ref() != "Project" => {
                return Err(format!("{NOT_A_PROJECT}: its root must be a single <Project> element"));
            }
            None => Branch::Other,
            Some(&within) => {
                let (name, kind) = attributes(element).map_err(|error| malformed(reader.buffer_position(), &error))?;
                visit(&mut project, within, &name, &kind)
            }
        };
        has_nodes |= branch != Branch::Other;
        if matches!(event, Event::Start(_)) {
            open.push(branch);
        }
        if open.len() > MAX_DEPTH {
            return Err(format!("its elements are nested more than {MAX_DEPTH} deep"));
        }
    }
}

fn attributes(element: &BytesStart<'_>) -> quick_xml::Result<(String, String)> {
    let (mut name, mut kind) = (String::new(), String::new());
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute?;
        match attribute.key.as_ref() {
            "name" => name = attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned(),
            "type" => kind = attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned(),
            _ => {}
        }
    }
    Ok((name, kind))
}

/// Adds one node to the project, and returns the branch that its children are in.
fn visit(project: &mut Project, within: Branch, text: &str, kind: &str) -> Branch {
    let problem = match (within, kind) {
        (Branch::Other, PAGES_TYPE) => return Branch::Pages,
        (Branch::Other, VARIABLES_TYPE) => return Branch::Variables,
        (Branch::Other, ROOT_TYPE) => {
            text.clone_into(&mut project.name);
            None
        }
        (Branch::Other, _) => {
            let is_picture = ["DP", "DI"].iter().any(|prefix| number_after(prefix, text).is_some());
            project.picture_names.extend(is_picture.then(|| text.trim().to_lowercase()));
            None
        }
        (Branch::Pages, _) => Label::of_page(text).and_then(|label| add_page(project, label).err()),
        (Branch::Variables, _) => Label::of_variable(text).and_then(|label| add_variable(project, label).err()),
    };
    match (problem, project.warnings.len()) {
        (Some(problem), ..MAX_WARNINGS) => project.warnings.push(format!("`{text:.80}` {problem}")),
        (Some(_), MAX_WARNINGS) => project.warnings.push("more such entries follow".into()),
        _ => {}
    }
    within
}

fn add_page(project: &mut Project, label: Label) -> Result<(), &'static str> {
    let id = label.number.and_then(|id| id.try_into().ok()).ok_or("is left out: its number is too large")?;
    project.pages.push(Page { id, name: label.name, identifier: String::new() });
    Ok(())
}

fn add_variable(project: &mut Project, Label { number, name, size, length }: Label) -> Result<(), &'static str> {
    let found = number.and_then(|address| Some((address, Region::of(address)?)));
    let (address, region) = found.ok_or("is left out: its address is in no region")?;
    project.variables.push(Variable { address, region, name, identifier: String::new(), size, length });
    if address.is_multiple_of(region.alignment()) {
        Ok(())
    } else {
        Err("gets no constant: its address is not aligned")
    }
}

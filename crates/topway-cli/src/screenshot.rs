//! `topway screenshot`.

use crate::failure::{Failure, Outcome};
use crate::preset::Preset;
use crate::settings::Settings;
use crate::terminal;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use topway_project::internal::ProjectInternals;
use topway_sim::internal::ScreenInternals;
use topway_sim::{Clock, Screen};

#[derive(clap::Args)]
#[command(
    after_help = "It needs --project. Each page is drawn as it looks just after a boot, with the values that you give."
)]
pub(crate) struct Args {
    /// A variable or a register, and its value; a graph takes a list, such as History=1,2,3
    #[arg(value_name = "NAME=VALUE")]
    values: Vec<String>,

    /// The page's number or name; by default, the start page
    #[arg(long)]
    page: Option<String>,

    /// Draw every page, as PG0000.png and so on
    #[arg(long, conflicts_with = "page")]
    all: bool,

    /// The PNG file; with --all, a folder, which is created if it is missing
    #[arg(long, short, value_name = "PATH")]
    output: PathBuf,
}

pub(crate) fn run(args: &Args, settings: &Settings) -> Outcome {
    if settings.project_path.is_none() {
        return Err(Failure::Usage("no project is given; use --project or TOPWAY_PROJECT".into()));
    }
    let boot = || {
        let mut options = settings.sim_options();
        options.clock = Clock::Virtual;
        Screen::new(&settings.project, options)
    };
    let first = boot()?;
    first.require_pages()?;
    let presets = args.values.iter().map(|word| Preset::parse(word, &settings.style.names, &first));
    let presets = presets.collect::<Result<Vec<_>, _>>()?;
    presets.iter().filter_map(|preset| preset.misfit(&first)).for_each(terminal::note);

    let mut told = BTreeSet::new();
    let mut draw = |page: u16, path: &Path| -> Outcome {
        let (screen, (remark, remarks)) = (boot()?, mpsc::channel());
        screen.module().on_log(move |line| _ = remark.send(line.trim_start_matches("# ").to_owned()));
        if screen.page() != page {
            screen.show_page(page)?;
        }
        presets.iter().try_for_each(|preset| preset.apply(&screen))?;
        let saved = screen.screenshot().save(path);
        remarks.try_iter().filter(|remark| told.insert(remark.clone())).for_each(terminal::note);
        saved.map_err(Failure::about("cannot write"))
    };
    let readable = &settings.project.screens().pages;
    if args.all {
        fs::create_dir_all(&args.output).map_err(Failure::about(args.output.display()))?;
        return readable.keys().try_for_each(|&page| draw(page, &args.output.join(format!("PG{page:04}.png"))));
    }
    let page = args.page.as_deref().map_or(Ok(first.page()), |word| settings.style.names.parse_page(word))?;
    first.show_page(page)?;
    if !readable.contains_key(&page) {
        return Err(Failure::Failed(format!("page {page} cannot be drawn, because its file cannot be read")));
    }
    draw(page, &args.output)
}

//! The virtual module's log on standard error, and its commands on standard input.

use super::follow::{Damage, Follower};
use crate::failure::{Failure, Outcome};
use crate::preset::Preset;
use crate::script::Script;
use crate::terminal;
use crate::view::Traffic;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, mpsc};
use std::thread;
use topway::Response;
use topway_sim::internal::ScreenInternals;
use topway_sim::{Screen, ScreenError, Simulator};
use topway_text::{Draft, Message, Names, Refusal, Side, Style, parse_integer, split_words};

pub(super) const HELP: &str =
    "The first line of output is the value for --port. With --view, the last is the page's address.
The log goes to standard error. With --baud, bytes take as long as on a real line.
With --project, the module runs that project's pages. Standard input takes these commands, one per line:

  tap x=10 y=20          Press and release a point. `tap key=1` or `tap key=KEY_MAIN_1` taps a key
  press x=10 y=20        Touch and hold; then `drag x=30 y=20`, and `release`
  set NAME=VALUE         Change a variable, and send no event
  page 2                 Go to a page, by its number or name
  screenshot FILE.png
  key_down page=0 key=1  Send any event, such as `vp_value address=0x80000 value=42`
  print \"text\"           Send text, as a script on the module may
  reboot silent          Restart, as a real module does. `reboot` alone then sends a handshake reply
  reload                 Load the project again. This also happens by itself when the project is saved
  problems               List the mistakes that the module has noticed
  help
  quit                   End the program. The end of the input does not end it";

/// Logging never blocks the module. A reader that falls too far behind loses lines, and is told how many.
pub(super) fn log(module: &Simulator, style: &Style, is_printed: bool, traffic: Option<Traffic>) {
    const BACKLOG: usize = 8192;
    let (lines, queued) = mpsc::sync_channel::<String>(BACKLOG);
    thread::spawn(move || queued.iter().try_for_each(|line| io::stderr().write_all(line.as_bytes())));
    let mut lost = 0_u64;
    module.set_log_style(style.clone());
    module.on_log(move |line| {
        traffic.iter().for_each(|traffic| traffic.add(line));
        if is_printed {
            let gap = if lost == 0 {
                String::new()
            } else {
                format!("# {lost} lines of this log were lost, because they were not read in time\n")
            };
            lost = if lines.try_send(format!("{gap}{line}\n")).is_ok() { 0 } else { lost + 1 };
        }
    });
}

pub(super) fn obey(screen: &Screen, style: &Style, follower: Option<Arc<Follower>>) {
    let (screen, style) = (screen.clone(), style.clone());
    let read = move || -> Outcome {
        wait_for_foreground();
        let mut script = Script::new()?;
        let act = |text: &str| {
            let style = Style { names: Names::of(&screen.project()), ..style.clone() };
            act(&screen, text, &style, follower.as_deref()).map(Some)
        };
        while let Some((line, done)) = script.next(act)? {
            done.unwrap_or_else(|refusal| terminal::error(format_args!("line {line}: {refusal}")));
        }
        Ok(())
    };
    thread::spawn(move || {
        if let Err(Failure::Failed(text)) = read() {
            terminal::error(text);
        }
    });
}

fn refusal(cause: impl ToString) -> Refusal {
    Refusal::new(cause.to_string())
}

/// `x=10 y=20`, or `key=1`.
fn place(screen: &Screen, words: &[String]) -> Result<(u16, u16), Refusal> {
    let field = |name: &str| words.iter().find_map(|word| parse_integer(word.strip_prefix(name)?.strip_prefix('=')?));
    let coordinate = |name| field(name).and_then(|number| u16::try_from(number).ok());
    match (words.len(), coordinate("x").zip(coordinate("y")), field("key").and_then(|id| u8::try_from(id).ok())) {
        (2, Some(point), _) => Ok(point),
        (1, _, Some(id)) => screen.place_of_key(id).map_err(refusal),
        (1, ..) if words[0].starts_with("key=KEY") => {
            screen.id_of_key(&words[0]["key=".len()..]).and_then(|id| screen.place_of_key(id)).map_err(refusal)
        }
        _ => Err(refusal("give a point, as in `x=10 y=20`, or a key, as in `key=1`")),
    }
}

fn set(screen: &Screen, words: &[String], style: &Style) -> Result<(), Refusal> {
    let presets = words.iter().map(|word| Preset::parse(word, &style.names, screen)).collect::<Result<Vec<_>, _>>()?;
    presets.iter().filter_map(|preset| preset.misfit(screen)).for_each(terminal::note);
    presets.iter().try_for_each(|preset| preset.apply(screen))
}

/// Writes a temporary file and renames it, so that a script that waits for the file never sees half of it.
fn save_screenshot(screen: &Screen, path: &Path) -> Result<(), Refusal> {
    screen.require_pages().map_err(|error| refusal(format_args!("{error}; give --project")))?;
    let mut unfinished = path.as_os_str().to_owned();
    unfinished.push(format!(".{}.part", std::process::id()));
    let saved = screen.screenshot().save(&unfinished).and_then(|()| fs::rename(&unfinished, path));
    saved.map_err(|error| {
        _ = fs::remove_file(&unfinished);
        let cause = error.to_string();
        refusal(format_args!("cannot write {}: {}", path.display(), cause.rsplit(": ").next().unwrap_or_default()))
    })?;
    terminal::note(format_args!("saved {}", path.display()));
    Ok(())
}

fn list_problems(screen: &Screen) {
    let problems = screen.problems();
    terminal::note(topway_text::counted(problems.len(), "problem"));
    for problem in problems {
        terminal::note(format_args!("{} x: {}", problem.count, problem.cause));
        problem.details.iter().for_each(terminal::note);
    }
}

fn act(screen: &Screen, line: &str, style: &Style, follower: Option<&Follower>) -> Result<(), Refusal> {
    let (module, words) = (screen.module(), split_words(line).unwrap_or_default());
    let touch = |words, touch: fn(&Screen, u16, u16) -> Result<(), ScreenError>| {
        place(screen, words).and_then(|(x, y)| touch(screen, x, y).map_err(refusal))
    };
    match words.split_first().map(|(word, rest)| (word.as_str(), rest)) {
        Some(("reboot", [])) => module.reboot(),
        Some(("reboot", [how])) if how == "silent" => module.reboot_silently(),
        Some(("reboot", _)) => return Err(refusal("write `reboot silent`, or `reboot` alone")),
        Some(("reload", [])) => {
            let follower = follower.ok_or_else(|| refusal("there is no project; give --project"))?;
            follower.reload(Damage::Accept).map_err(refusal)?;
        }
        Some(("problems", [])) => list_problems(screen),
        Some(("help", [])) => HELP.lines().filter(|line| line.starts_with(' ')).for_each(terminal::hint),
        // The flash file is always complete, so there is nothing to close.
        Some(("quit", [])) => std::process::exit(0),
        Some(("page", [page])) => screen.show_page(style.names.parse_page(page)?).map_err(refusal)?,
        Some(("print", text)) => module.print(text.join(" ").as_bytes()),
        Some(("tap", place)) => touch(place, Screen::tap)?,
        Some(("press", place)) => touch(place, Screen::press)?,
        Some(("drag", place)) => touch(place, Screen::drag)?,
        Some(("release", [])) => screen.release(),
        Some(("release", place)) => touch(place, Screen::drag).map(|()| screen.release())?,
        Some(("set", [])) => return Err(refusal("give a variable and its value, as in `set 0x80000=42`")),
        Some(("set", values)) => set(screen, values, style)?,
        Some(("screenshot", [path])) => save_screenshot(screen, Path::new(path))?,
        Some(("screenshot", _)) => return Err(refusal("give one file; put a name with spaces in 'single quotes'")),
        _ => {
            let draft = Draft::from_line(Side::Module, line, style).map_err(|error| match error.is_unknown_name {
                true => refusal(format_args!("{error}; type `help` for a list")),
                false => error,
            });
            let Some(draft) = draft? else { return Ok(()) };
            let Message::Response(Response::Event(event)) = draft.message()? else {
                return Err(Refusal::new(format!("{} is not an event", draft.info().name)));
            };
            module.inject(event)?;
        }
    }
    Ok(())
}

/// The shell stops a background job that reads its terminal, but `topway sim --pty &` must keep serving.
fn wait_for_foreground() {
    #[cfg(unix)]
    while rustix::termios::tcgetpgrp(io::stdin()).is_ok_and(|group| group != rustix::process::getpgrp()) {
        thread::sleep(std::time::Duration::from_millis(250));
    }
}

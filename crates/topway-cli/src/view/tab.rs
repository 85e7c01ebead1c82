//! One open tab. It gets a new update only when it has shown the last, so a slow tab skips states and builds no queue.

use super::picture::Picture;
use super::traffic::{Count, Traffic};
use super::variables::{Variables, unescaped};
use crate::preset::Preset;
use serde::Deserialize;
use serde_json::{Map, Value, json};
use std::io::{self, ErrorKind};
use std::net::TcpStream;
use std::sync::Arc;
use std::time::{Duration, Instant};
use topway_project::Project;
use topway_screen::Outline;
use topway_sim::internal::ScreenInternals;
use topway_sim::{Problem, Screen};
use topway_text::Refusal;
use tungstenite::{Message, WebSocket};

/// How often the screen is checked for changes.
const PICTURE_INTERVAL: Duration = Duration::from_millis(8);
/// How often the lists are updated. People only read them, so this can be slower.
const LIST_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
enum Request {
    /// The last update has been shown.
    Next,
    Press {
        x: u16,
        y: u16,
    },
    Drag {
        x: u16,
        y: u16,
    },
    Release,
    /// The browser took the pointer away, so the person did not finish the touch.
    Cancel,
    Tap {
        x: u16,
        y: u16,
    },
    TapKey {
        id: u8,
    },
    Nudge {
        id: u32,
        steps: i8,
    },
    Set {
        address: u32,
        value: String,
    },
    ShowPage {
        page: u16,
    },
    Type {
        key: String,
    },
    Reboot,
    ClearProblems,
}

struct Tab<'a> {
    socket: WebSocket<TcpStream>,
    screen: &'a Screen,
    traffic: &'a Traffic,
    is_ready: bool,
    is_pressing: bool,
    lists_are_due: Instant,
    lines_seen: Count,
    problems: Vec<Problem>,
    variables: Variables,
    shown: Shown,
}

/// What the tab has of one version of the project.
#[derive(Default)]
struct Shown {
    project: Arc<Project>,
    picture: Picture,
    layout: Option<(u16, Vec<Outline>)>,
}

pub(super) fn serve(socket: WebSocket<TcpStream>, screen: &Screen, traffic: &Traffic) -> io::Result<()> {
    socket.get_ref().set_read_timeout(Some(PICTURE_INTERVAL))?;
    let mut tab = Tab {
        socket,
        screen,
        traffic,
        is_ready: true,
        is_pressing: false,
        lists_are_due: Instant::now(),
        lines_seen: Count::default(),
        problems: Vec::new(),
        variables: Variables::default(),
        shown: Shown::default(),
    };
    let ended = tab.run();
    if tab.is_pressing {
        screen.cancel_touch();
    }
    ended.map_err(io::Error::other)
}

impl Tab<'_> {
    fn send(&mut self, message: Value) -> tungstenite::Result<()> {
        self.socket.send(Message::text(message.to_string()))
    }

    fn run(&mut self) -> tungstenite::Result<()> {
        loop {
            if self.is_ready {
                self.update()?;
            }
            match self.socket.read() {
                Ok(Message::Text(text)) => self.obey(&text)?,
                Ok(_) => {}
                Err(tungstenite::Error::Io(error)) if is_a_pause(&error) => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn show_project(&mut self, project: Arc<Project>) -> tungstenite::Result<()> {
        let pages: Value = project.pages.iter().take(1000).map(|it| json!({"id": it.id, "name": it.name})).collect();
        let size = self.screen.require_pages().ok().map(|()| self.screen.size());
        let message = json!({"project": {"name": project.name, "size": size, "pages": pages}});
        (self.shown, self.lists_are_due) = (Shown { project, ..Shown::default() }, Instant::now());
        self.send(message)
    }

    fn update(&mut self) -> tungstenite::Result<()> {
        let (screen, mut news) = (self.screen, Map::new());
        if !Arc::ptr_eq(&self.shown.project, &screen.project()) {
            self.show_project(screen.project())?;
        }
        let scene = screen.scene();
        let layout = (scene.page, screen.outlines());
        let rows = screen.require_pages().ok().and_then(|()| self.shown.picture.changes(screen, scene));
        if !Arc::ptr_eq(&self.shown.project, &screen.project()) {
            // The picture may have the size of the next version.
            return Ok(());
        }
        if self.shown.layout.as_ref() != Some(&layout) {
            news.insert("page".into(), layout.0.into());
            news.insert("outlines".into(), layout.1.iter().map(outline).collect());
            self.shown.layout = Some(layout);
        }
        if Instant::now() >= self.lists_are_due {
            self.lists_are_due = Instant::now() + LIST_INTERVAL;
            let (variables, (lines, dropped)) =
                (self.variables.changes(screen), self.traffic.after(&mut self.lines_seen));
            news.extend((!variables.is_empty()).then(|| ("variables".into(), variables.into())));
            news.extend((!lines.is_empty()).then(|| ("traffic".into(), json!({"lines": lines, "dropped": dropped}))));
            let problems = screen.problems_so_far();
            if problems != self.problems {
                let each = |it: &Problem| json!({"cause": it.cause, "details": it.details, "count": it.count});
                news.insert("problems".into(), problems.iter().map(each).collect());
                self.problems = problems;
            }
        }
        if news.is_empty() && rows.is_none() {
            return Ok(());
        }
        rows.map_or(Ok(()), |rows| self.socket.send(Message::binary(rows)))?;
        self.is_ready = false;
        news.insert("hasMoreVariables".into(), self.variables.is_full.into());
        self.send(json!({"update": news}))
    }

    fn obey(&mut self, text: &str) -> tungstenite::Result<()> {
        let screen = self.screen;
        let done = match serde_json::from_str(text) {
            Err(error) => return self.send(json!({"problem": format!("the request is not understood: {error}")})),
            Ok(Request::Set { address, value }) => return self.set(address, &value),
            Ok(Request::Next) => {
                self.is_ready = true;
                Ok(())
            }
            Ok(Request::Reboot) => {
                screen.module().reboot_silently();
                Ok(())
            }
            Ok(Request::ClearProblems) => {
                screen.clear_problems();
                Ok(())
            }
            Ok(Request::Type { key }) => {
                screen.type_key(&key);
                Ok(())
            }
            Ok(Request::Release) => {
                self.is_pressing = false;
                screen.release();
                Ok(())
            }
            Ok(Request::Cancel) => {
                self.is_pressing = false;
                screen.cancel_touch();
                Ok(())
            }
            Ok(Request::Press { x, y }) => screen.press(x, y).map(|()| self.is_pressing = true),
            Ok(Request::Drag { x, y }) => screen.drag(x, y),
            Ok(Request::Tap { x, y }) => screen.tap(x, y),
            Ok(Request::TapKey { id }) => screen.tap_key(id),
            Ok(Request::Nudge { id, steps }) => screen.nudge_slider(id, steps),
            Ok(Request::ShowPage { page }) => screen.show_page(page),
        };
        done.or_else(|error| self.send(json!({"problem": error.to_string()})))
    }

    fn set(&mut self, address: u32, value: &str) -> tungstenite::Result<()> {
        let done = unescaped(value)
            .map_err(Refusal::new)
            .and_then(|value| Preset::new(address, &value, self.screen))
            .and_then(|preset| preset.apply(self.screen).map(|()| preset.misfit(self.screen)));
        let (refusal, warning) = done.map_or_else(|why| (Some(why.to_string()), None), |warning| (None, warning));
        // The new value goes first, because a later one ends the warning.
        let variables = self.variables.changes(self.screen);
        self.send(json!({"variables": variables, "edit": {"address": address, "refusal": refusal, "warning": warning}}))
    }
}

fn is_a_pause(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted)
}

fn outline(outline: &Outline) -> Value {
    let (Outline::Element { rect, .. } | Outline::Button(rect, _)) = *outline;
    let rect = [rect.x, rect.y, rect.width, rect.height];
    match *outline {
        Outline::Element { kind, id, address, is_enabled, .. } => {
            json!({"rect": rect, "type": kind, "id": id, "address": address, "isEnabled": is_enabled})
        }
        Outline::Button(_, caption) => json!({"rect": rect, "type": "button", "caption": caption, "isEnabled": true}),
    }
}

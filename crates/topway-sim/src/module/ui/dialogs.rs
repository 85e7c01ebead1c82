//! The behaviour of the simplified keyboard and dialogs that replace the module's built-in ones.

use super::Overlay;
use crate::module::{Module, calendar};
use topway_project::internal::{Call, Element, Report};
use topway_screen::{Dialog, State, full_backlight};
use topway_text::decode_text_lossy;

const OK: &str = "OK";
const CANCEL: &str = "Cancel";
const DELETE: &str = "Del";
const SHIFT: &str = "Shift";
const SPACE: &str = "Space";
const DARKER: &str = "Darker";
const BRIGHTER: &str = "Brighter";

type Rows = &'static [&'static [&'static str]];

const SMALL_LETTERS: Rows = &[
    &["1", "2", "3", "4", "5", "6", "7", "8", "9", "0"],
    &["q", "w", "e", "r", "t", "y", "u", "i", "o", "p"],
    &["a", "s", "d", "f", "g", "h", "j", "k", "l", "-"],
    &["z", "x", "c", "v", "b", "n", "m", ",", ".", "/"],
    &[";", "'", "[", "]", "\\", "`"],
    &[CANCEL, SHIFT, SPACE, DELETE, OK],
];
const CAPITALS: Rows = &[
    &["!", "@", "#", "$", "%", "+", "&", "*", "(", ")"],
    &["Q", "W", "E", "R", "T", "Y", "U", "I", "O", "P"],
    &["A", "S", "D", "F", "G", "H", "J", "K", "L", "_"],
    &["Z", "X", "C", "V", "B", "N", "M", "=", ":", "?"],
    &["\"", "<", ">", "{", "}", "|", "^", "~"],
    &[CANCEL, SHIFT, SPACE, DELETE, OK],
];
const DIGITS: Rows = &[&["1", "2", "3"], &["4", "5", "6"], &["7", "8", "9"], &["-", "0", DELETE], &[CANCEL, OK]];
const BACKLIGHT: Rows = &[&[DARKER, BRIGHTER], &[OK]];

const BACKLIGHT_STEP: u8 = 7;
const CLOCK_PATTERN: &str = "YY-MM-DD hh:mm:ss";
/// A sign and the digits of a 64-bit number.
const NUMBER_LEN: usize = 20;

pub(super) struct OpenDialog {
    purpose: Purpose,
    typed: Vec<u8>,
    is_shifted: bool,
    /// Why OK did not close the dialog.
    complaint: Option<String>,
}

enum Purpose {
    Variable { address: u32, call: Call, report: Report, is_text: bool },
    Backlight,
    Clock,
}

impl OpenDialog {
    /// `name` is the call's text in lower case, without spaces.
    pub(super) fn of_call(name: &str, call: &Call, key: &Element, module: &Module) -> Option<Self> {
        let text = key.address.and_then(|address| module.text(address));
        let purpose = match name {
            "adjustbacklight" => Purpose::Backlight,
            "adjustrtc" => Purpose::Clock,
            _ if name.starts_with("keyboard") => {
                let report = key.kind.key()?.report;
                Purpose::Variable { address: key.address?, call: call.clone(), report, is_text: text.is_some() }
            }
            _ => return None,
        };
        let typed = text.filter(|_| matches!(purpose, Purpose::Variable { .. })).unwrap_or_default().to_vec();
        Some(Self { purpose, typed, is_shifted: false, complaint: None })
    }

    pub(super) fn look(&self, module: &Module, pressed: Option<&'static str>) -> Dialog<'static> {
        let typed = decode_text_lossy(module.panel.codepage, &self.typed);
        let (title, entry, rows) = match self.purpose {
            Purpose::Variable { is_text: false, .. } => ("Number", typed, DIGITS),
            Purpose::Variable { .. } => ("Text", typed, if self.is_shifted { CAPITALS } else { SMALL_LETTERS }),
            Purpose::Backlight => ("Backlight", module.panel.backlight.to_string(), BACKLIGHT),
            Purpose::Clock => {
                let mut digits = typed.chars();
                let fill = |place: char| if place.is_alphabetic() { digits.next().unwrap_or(place) } else { place };
                ("Date and time", CLOCK_PATTERN.chars().map(fill).collect(), DIGITS)
            }
        };
        let title = self.complaint.as_deref().unwrap_or(title).to_owned();
        Dialog { title, entry, rows, pressed }
    }

    pub(super) fn button_for(&self, key: &str) -> Option<&'static str> {
        let layouts: &[Rows] = match self.purpose {
            Purpose::Variable { is_text: true, .. } => &[SMALL_LETTERS, CAPITALS],
            Purpose::Backlight => &[BACKLIGHT, &[&[CANCEL]]],
            _ => &[DIGITS],
        };
        let caption = match key {
            "Enter" => OK,
            "Escape" => CANCEL,
            "Backspace" => DELETE,
            " " => SPACE,
            character if character.len() == 1 => character,
            _ => return None,
        };
        layouts.iter().copied().flatten().copied().flatten().copied().find(|&it| it == caption)
    }

    fn type_in(&mut self, text: &str) {
        let room = match &self.purpose {
            Purpose::Variable { is_text: true, call, .. } => call.room(),
            Purpose::Clock if text == "-" => 0,
            Purpose::Clock => 2 * size_of::<calendar::Fields>(),
            _ => NUMBER_LEN,
        };
        if self.typed.len() < room {
            self.typed.extend(text.bytes());
        }
    }
}

impl Module {
    pub(super) fn use_dialog_button(&mut self, caption: &str) {
        let Some(Overlay::Dialog(mut dialog)) = self.ui.as_mut().and_then(|ui| ui.overlay.take()) else { return };
        dialog.complaint = None;
        match caption {
            CANCEL => return,
            OK => match self.accept(&dialog) {
                Ok(()) => return,
                Err(why) => dialog.complaint = Some(why),
            },
            DELETE => dialog.typed = self.without_last_character(&dialog.typed),
            SHIFT => dialog.is_shifted ^= true,
            SPACE => dialog.type_in(" "),
            DARKER => self.panel.set_backlight(self.panel.backlight.saturating_sub(BACKLIGHT_STEP)),
            BRIGHTER => {
                self.panel.set_backlight(self.panel.backlight.saturating_add(BACKLIGHT_STEP).min(full_backlight()))
            }
            character => dialog.type_in(character),
        }
        if let Some(ui) = &mut self.ui {
            ui.overlay = Some(Overlay::Dialog(dialog));
        }
    }

    fn accept(&mut self, dialog: &OpenDialog) -> Result<(), String> {
        match dialog.purpose {
            Purpose::Variable { address, ref call, report, .. } => {
                self.store_entry(address, &dialog.typed, call)?;
                self.report_edit(address, report);
            }
            Purpose::Clock => {
                let pairs = dialog.typed.as_chunks().0.iter().map(|&[tens, ones]| (tens - b'0') * 10 + (ones - b'0'));
                let fields =
                    calendar::Fields::try_from(pairs.collect::<Vec<u8>>()).map_err(|_| "enter all 12 digits")?;
                calendar::date(fields).ok_or("there is no such time")?;
                self.calendar.set(self.now, fields);
            }
            Purpose::Backlight => {}
        }
        Ok(())
    }
}

//! The C panel as a subject. `TOPWAY_PANEL_LIBRARY` names a shared library to use instead of the build that is linked in.
#![allow(unsafe_code, reason = "it calls C")]

use super::{Endpoint, Kind, Notice, Subject};
use std::ffi::{c_int, c_void};
use std::sync::LazyLock;
use topway::Framing;

type RigCall = unsafe extern "C" fn(&mut *mut c_void, c_int, u32, i64, *mut u8) -> i64;

unsafe extern "C" {
    fn panel_rig_call(rig: &mut *mut c_void, call: c_int, word: u32, number: i64, bytes: *mut u8) -> i64;
}

static RIG_CALL: LazyLock<RigCall> = LazyLock::new(|| match std::env::var_os("TOPWAY_PANEL_LIBRARY") {
    // SAFETY: the library is a build of portable.c, and is never unloaded.
    Some(path) => unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(path).expect("the library loads")));
        *library.get(b"panel_rig_call").expect("the library has the rig")
    },
    None => panel_rig_call,
});

/// In the order of portable.c.
#[derive(Clone, Copy)]
enum Call {
    Open,
    Close,
    AddNumber,
    AddText,
    AddButton,
    AddGraph,
    Set,
    SetDouble,
    SetText,
    Get,
    GetDouble,
    GetText,
    WasEdited,
    TakePress,
    Beep,
    ShowPage,
    Page,
    IsOnline,
    HasReadEdits,
    Receive,
    Send,
}

pub struct Portable(*mut c_void);

impl Portable {
    fn call_with(&mut self, call: Call, word: u32, number: i64, bytes: &mut [u8]) -> i64 {
        // SAFETY: each caller in this file passes the bytes that its call needs.
        unsafe { RIG_CALL(&mut self.0, call as c_int, word, number, bytes.as_mut_ptr()) }
    }

    fn call(&mut self, call: Call, word: u32, number: i64) -> i64 {
        self.call_with(call, word, number, &mut [])
    }
}

impl Drop for Portable {
    fn drop(&mut self) {
        self.call(Call::Close, 0, 0);
    }
}

impl Subject for Portable {
    fn new(baud: u32, framing: Framing) -> Self {
        let mut panel = Self(std::ptr::null_mut());
        assert_eq!(panel.call(Call::Open, baud, framing as i64), 0);
        panel
    }

    fn add(&mut self, address: u32, kind: Kind) -> bool {
        let (call, count, mut how) = match kind {
            Kind::Number { editable, unsigned, decimals } => {
                (Call::AddNumber, 0, [editable.into(), unsigned.into(), decimals])
            }
            Kind::Text { editable, length } => (Call::AddText, length.into(), [editable.into(), 0, 0]),
            Kind::Button => (Call::AddButton, 0, [0; 3]),
            Kind::Graph(points) => (Call::AddGraph, points.into(), [0; 3]),
        };
        self.call_with(call, address, count, &mut how) != 0
    }

    fn set(&mut self, address: u32, value: i64) {
        self.call(Call::Set, address, value);
    }

    fn set_double(&mut self, address: u32, value: f64) {
        self.call(Call::SetDouble, address, value.to_bits() as i64);
    }

    fn set_text(&mut self, address: u32, text: &[u8]) {
        self.call_with(Call::SetText, address, 0, &mut [text, &[0]].concat());
    }

    fn get(&mut self, address: u32) -> i64 {
        self.call(Call::Get, address, 0)
    }

    fn get_double(&mut self, address: u32) -> f64 {
        f64::from_bits(self.call(Call::GetDouble, address, 0) as u64)
    }

    fn text(&mut self, address: u32) -> Vec<u8> {
        let mut text = [0; 128];
        let length = self.call_with(Call::GetText, address, 0, &mut text);
        text[..length as usize].to_vec()
    }

    fn was_edited(&mut self, address: u32) -> bool {
        self.call(Call::WasEdited, address, 0) != 0
    }

    fn take_press(&mut self, address: u32) -> i64 {
        self.call(Call::TakePress, address, 0)
    }

    fn beep(&mut self, loops: u8) -> bool {
        self.call(Call::Beep, loops.into(), 0) != 0
    }

    fn show_page(&mut self, page: u16) {
        assert_eq!(self.call(Call::ShowPage, page.into(), 0), 0);
    }

    fn page(&mut self) -> u16 {
        self.call(Call::Page, 0, 0) as u16
    }

    fn is_online(&mut self) -> bool {
        self.call(Call::IsOnline, 0, 0) != 0
    }

    fn has_read_edits(&mut self) -> bool {
        self.call(Call::HasReadEdits, 0, 0) != 0
    }
}

impl Endpoint for Portable {
    fn receive(&mut self, bytes: &[u8]) -> Vec<Notice> {
        let notice = |&byte: &u8| {
            let [event, page_high, page_low, key] = (self.call(Call::Receive, byte.into(), 0) as u32).to_be_bytes();
            let page = u16::from_be_bytes([page_high, page_low]);
            [None, Some(Notice::KeyDown(page, key)), Some(Notice::KeyRelease(page, key)), Some(Notice::Started)]
                [usize::from(event)]
        };
        bytes.iter().filter_map(notice).collect()
    }

    fn send(&mut self, now_ms: u32, out: &mut [u8]) -> usize {
        self.call_with(Call::Send, now_ms, out.len() as i64, out) as usize
    }
}

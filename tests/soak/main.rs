//! The soak test. It is a binary of its own because it counts this process's memory.
#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;
use topway::Framing;

static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: both methods pass their arguments on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn with_crc_no_value_is_wrong_and_no_intact_event_is_lost() {
    let (mut halfway, mut at_end) = (0, 0);
    let report = topway_tests::soak::run(Framing::Crc, 1, 100_000, |done| {
        *(if done <= 50_000 { &mut halfway } else { &mut at_end }) = LIVE_BYTES.load(Relaxed);
    });
    assert_eq!((report.wrong_values, report.intact_events_lost, report.false_events), (0, 0, 0), "{report:?}");
    assert!(report.longest_request < Duration::from_secs(5), "{report:?}");
    assert!(
        (100..5000).contains(&report.timeouts) && report.events_intact > 30_000,
        "the faults must bite, and most must get through: {report:?}"
    );
    assert!(at_end <= halfway + 4096, "memory grew from {halfway} to {at_end} bytes");
}

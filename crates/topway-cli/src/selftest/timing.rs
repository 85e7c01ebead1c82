//! Checks of how fast a module is.

use super::check::{Check, Finding};
use super::stop::Stop;
use super::variable::Variable;
use super::wire::{Until, Wire};
use crate::connection::line_time;
use topway::{Config, MAX_FRAME_LEN, Region};

pub(super) const LATENCY: Check =
    Check { name: "latency", assumption: "an answer comes within the default timeout", plan: None, run: latency };

pub(super) const WINDOW: Check = Check {
    name: "window",
    assumption: "the module can receive a burst as long as its longest frame",
    plan: Some("send more and more reads at once, until one is lost"),
    run: window,
};

fn latency(wire: &mut Wire<'_>) -> Result<Finding, Stop> {
    const READS: usize = 15;
    let (variable, mut times) = (Variable::spare(Region::N16, wire), Vec::new());
    while times.len() < READS {
        let answer = wire.exchange(&variable.request(wire), Until::Replies(1))?;
        if answer.replies(variable.codes().0).next().is_none() {
            let detail = format!("read {} got {} in {} ms", times.len() + 1, answer.describe(), wire.config.timeout_ms);
            return wire.shake_hands().map(|_| Finding::new(false, detail));
        }
        times.push(answer.time.saturating_sub(line_time(answer.len as u64, wire.config.baud)));
    }
    times.sort();
    let [least, median, most] = [0, READS / 2, READS - 1].map(|index| times[index].as_secs_f64() * 1000.0);
    let timeout_ms = Config::new().timeout_ms;
    if most > timeout_ms.into() {
        return Ok(Finding::new(false, format!("a read took over {timeout_ms} ms; give a longer --timeout")));
    }
    Ok(Finding::new(
        true,
        format!(
            "{READS} reads took {median:.1} ms each, without the time on the line (median; from {least:.1} to {most:.1} ms)"
        ),
    ))
}

/// Only reads are sent, so that a frame which loses bytes changes nothing.
fn window(wire: &mut Wire<'_>) -> Result<Finding, Stop> {
    const SMALLEST: usize = 32;
    if wire.has_echo {
        return Ok(Finding::not_tested("a line that echoes is half duplex, so --window cannot be used"));
    }
    let variable = Variable::spare(Region::N16, wire);
    let (request, mut safe) = (variable.request(wire), 0);
    for len in (SMALLEST.ilog2()..=MAX_FRAME_LEN.ilog2()).map(|power| 1_usize << power) {
        let count = len.div_ceil(request.len());
        let answered =
            wire.exchange(&request.repeat(count), Until::Replies(count))?.replies(variable.codes().0).count();
        if answered < count {
            let detail = format!("a read was lost with {len} bytes at once; use at most --window {safe}");
            return wire.shake_hands().map(|_| Finding::new(false, detail));
        }
        safe = len;
    }
    Ok(Finding::new(
        true,
        format!("no read was lost with up to {safe} bytes at once, so --window {safe} is safe for reads"),
    ))
}

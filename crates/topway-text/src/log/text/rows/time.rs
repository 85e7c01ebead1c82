//! Dates and times, which must not be taken for bytes.

/// Moves along a text, and stays where it was when something does not match.
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a [u8]);

impl Cursor<'_> {
    fn digits(self, least: usize, most: usize) -> Option<Self> {
        let count = self.0.iter().take(most + 1).take_while(|byte| byte.is_ascii_digit()).count();
        (least..=most).contains(&count).then(|| Self(&self.0[count..]))
    }

    fn one_of(self, bytes: &[u8]) -> Option<Self> {
        self.0.split_first().filter(|(first, _)| bytes.contains(first)).map(|(_, rest)| Self(rest))
    }

    fn then(self, joints: &[u8], least: usize, most: usize) -> Option<Self> {
        self.one_of(joints)?.digits(least, most)
    }

    /// Unless more of the same follows, as in `10:21:00:CC`.
    fn ends(self) -> Option<Self> {
        let goes_on = self.one_of(b":.-").unwrap_or(self).0.first().is_some_and(u8::is_ascii_alphanumeric);
        (!goes_on).then_some(self)
    }

    fn date(self) -> Option<Self> {
        let with = |first: (usize, usize), joints, last: (usize, usize)| {
            self.digits(first.0, first.1)?.then(joints, 1, 2)?.then(joints, last.0, last.1)
        };
        with((4, 4), b"-/.", (1, 2)).or_else(|| with((1, 2), b"-/.", (4, 4))).or_else(|| with((1, 2), b"/", (2, 2)))
    }

    /// Returns whether it has a fraction, too.
    fn clock(self) -> Option<(Self, bool)> {
        let minutes = self.digits(1, 2)?.then(b":", 2, 2)?;
        let Some(seconds) = minutes.then(b":", 2, 2) else { return minutes.then(b".", 1, 9).map(|end| (end, true)) };
        let fraction = seconds.then(b".", 1, 9).or_else(|| seconds.then(b",:", 3, 9));
        let end =
            fraction.map_or(seconds, |end| end.then(b",", 3, 3).filter(|it| it.0.starts_with(b"]")).unwrap_or(end));
        let offset = || end.then(b"+-", 4, 4).or_else(|| end.then(b"+-", 2, 2)?.then(b":", 2, 2)?.ends());
        let half_of_day = || end.one_of(b" ")?.one_of(b"AP")?.one_of(b"M");
        Some((end.one_of(b"Z").or_else(offset).or_else(half_of_day).unwrap_or(end), fraction.is_some()))
    }
}

/// The length of the date or time at the start of `text`.
pub(super) fn len_at(text: &[u8]) -> Option<usize> {
    let start = Cursor(text);
    start.digits(1, 4)?.one_of(b":-/.")?;
    // Android writes no year.
    let day = start.date().or_else(|| start.digits(2, 2)?.then(b"-", 2, 2));
    let both = || Cursor(day?.one_of(b" T_,-")?.0.trim_ascii_start()).clock().map(|(end, _)| end);
    let clock = || match start.clock()? {
        (end, true) => Some(end),
        // At the end of a line, `00:08:00` is three bytes.
        (end, false) => end.ends().filter(|end| !end.0.is_empty()),
    };
    let with_days = || start.digits(1, 3)?.one_of(b":")?.clock().filter(|it| it.1).map(|(end, _)| end);
    both().or_else(|| start.date()?.ends()).or_else(clock).or_else(with_days).map(|end| text.len() - end.0.len())
}

/// Whether `text` starts with minutes and seconds, as in `01:07 AA 30`. Bytes would go on with the same separator.
pub(super) fn starts_with_minutes(text: &[u8]) -> bool {
    let after = Cursor(text).digits(2, 2).and_then(|it| it.then(b":", 2, 2)?.one_of(b" ]"));
    after.is_some_and(|after| after.0.len() > 2 && after.0[2] != b':' && !after.0.starts_with(b" "))
}

/// The length of a number such as `21.5` or `8.2e-05`, a version or an IP address. `00.08.00` is three bytes.
pub(super) fn fraction_len_at(text: &[u8]) -> Option<usize> {
    let start = Cursor(text);
    let mut end = start.digits(1, 20)?.then(b".", 1, 20)?;
    let is_pair =
        |at: usize| text.get(at..at + 3).is_some_and(|it| it[0] == b'.' && it[1..].iter().all(u8::is_ascii_hexdigit));
    if is_pair(2) && (is_pair(5) || end.0.first().is_some_and(u8::is_ascii_hexdigit)) {
        return None;
    }
    while let Some(further) = end.then(b".", 1, 20) {
        end = further;
    }
    let exponent = || end.one_of(b"eE")?.then(b"+-", 1, 3);
    Some(text.len() - exponent().unwrap_or(end).0.len())
}

/// Whether a line holds a date.
pub(in crate::log) fn has_date(line: &[u8]) -> bool {
    (0..line.len()).any(|at| Cursor(&line[at..]).date().is_some())
}

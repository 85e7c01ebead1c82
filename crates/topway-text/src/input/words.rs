use crate::Refusal;
use std::str::Chars;

/// Splits a line at white space. A `#` that starts a word starts a comment.
///
/// A word, or the value after its `=`, may be quoted. Single quotes keep everything; double quotes
/// know `\"`, `\\`, `\n`, `\r`, `\t` and `\u{…}`. Elsewhere quotes and backslashes are ordinary,
/// so `text=it's` and `data=@C:\logo.bin` mean what they say.
pub fn split_words(line: &str) -> Result<Vec<String>, Refusal> {
    let mut words = Vec::new();
    let mut chars = line.chars();
    loop {
        chars = chars.as_str().trim_start().chars();
        if chars.as_str().is_empty() || chars.as_str().starts_with('#') {
            return Ok(words);
        }
        let mut word = String::new();
        let (mut may_quote, mut has_key) = (true, false);
        while let Some(c) = chars.next().filter(|c| !c.is_whitespace()) {
            if may_quote && matches!(c, '"' | '\'') {
                quoted(&mut chars, c, &mut word)?;
            } else {
                word.push(c);
            }
            may_quote = (c == '=' && !has_key) || (c == '@' && may_quote);
            has_key |= c == '=';
        }
        words.push(word);
    }
}

fn quoted(chars: &mut Chars<'_>, quote: char, word: &mut String) -> Result<(), Refusal> {
    loop {
        word.push(match chars.next() {
            None => return Err(Refusal::new(format!("a {quote} is never closed"))),
            Some(c) if c == quote => return Ok(()),
            Some('\\') if quote == '"' => escape(chars)
                .ok_or_else(|| Refusal::new(r#"unknown escape; double quotes know \", \\, \n, \r, \t and \u{...}"#))?,
            Some(c) => c,
        });
    }
}

fn escape(chars: &mut Chars<'_>) -> Option<char> {
    Some(match chars.next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'u' => {
            let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
            *chars = rest.chars();
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
        }
        c @ ('"' | '\\' | '\'') => c,
        _ => return None,
    })
}

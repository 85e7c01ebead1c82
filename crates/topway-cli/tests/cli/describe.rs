use crate::run::topway;

#[test]
fn the_list_and_the_help_have_every_message() {
    for text in [topway("describe").ok(), topway("encode --help").ok()] {
        assert!(topway_text::MESSAGES.iter().all(|info| text.contains(&format!("  {} ", info.name))), "{text}");
    }
}

#[test]
fn one_message_shows_its_fields_and_its_reply() {
    let text = topway("describe flash_read").ok();
    assert!(
        ["code 0x91", "1 to 1024; unit: bytes", "reply from the module"].iter().all(|part| text.contains(part)),
        "{text}"
    );
    assert_eq!(topway("encode flash_read --help").ok(), text);
    topway("describe handshake").fails(2, &["did you mean `hand_shake`"]);
}

#[test]
fn every_example_that_is_shown_works() {
    let examples =
        topway_text::MESSAGES.iter().chain([&topway_text::RAW]).map(|info| (info.kind.side().name(), info.example));
    let (script, hex): (String, String) =
        examples.map(|(side, (line, bytes))| (format!("{side} {line}\n"), format!("{bytes}\n"))).unzip();
    assert_eq!(crate::run::piped("encode --stdin", script).ok(), hex);
}

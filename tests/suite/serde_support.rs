use topway::{Command, N16Address, Response, command};
use topway_tests::vectors;
use topway_text::{Draft, Message, Side, Style};

#[test]
fn every_vector_survives_postcard() {
    for vector in vectors::all() {
        let draft = Draft::from_line(Side::Host, &vector.line, &Style::default()).unwrap().unwrap();
        let buffer = &mut [0; 256];
        match draft.message().unwrap() {
            Message::Command(command) => {
                assert_eq!(postcard::from_bytes::<Command>(postcard::to_slice(&command, buffer).unwrap()), Ok(command))
            }
            Message::Response(response) => assert_eq!(
                postcard::from_bytes::<Response>(postcard::to_slice(&response, buffer).unwrap()),
                Ok(response)
            ),
            Message::Raw(_) => panic!("no vector is raw"),
        }
    }
}

#[test]
fn json_uses_the_names_in_the_spec() {
    let write = Command::from(command::N16Write::new(N16Address::at::<0x08_0000>(), -2));
    assert_eq!(serde_json::to_string(&write).unwrap(), r#"{"n16_write":{"address":524288,"value":-2}}"#);
    let config = r#"{"set_sys_config":{"baud":9600,"touch_enabled":true,"touch_report":"key"}}"#;
    for json in [config, r#"{"str_write":{"address":128,"text":"Hi"}}"#] {
        assert_eq!(serde_json::to_string(&serde_json::from_str::<Command>(json).unwrap()).unwrap(), json);
    }
}

#[test]
fn deserializing_cannot_make_an_invalid_command() {
    for (json, cause) in
        [(r#"{"disp_page":{"page":1000}}"#, "page 1000"), (r#"{"n16_read":{"address":524289}}"#, "address 0x080001")]
    {
        assert!(serde_json::from_str::<Command>(json).unwrap_err().to_string().contains(cause));
    }
}

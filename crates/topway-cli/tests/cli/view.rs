//! The view's server. `tests/browser` tries its page.

use crate::module::{Module, TCP, THERMOSTAT};
use serde_json::{Value, json};
use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;
use tungstenite::{Message, WebSocket};

fn start() -> (Module, String) {
    let module = Module::start(&format!("{TCP} {THERMOSTAT} --view 127.0.0.1:0"));
    let address = module.url.as_ref().unwrap().strip_prefix("http://").unwrap().strip_suffix('/').unwrap().to_owned();
    assert!(address.starts_with("127.0.0.1:"));
    (module, address)
}

fn connect(address: &str) -> TcpStream {
    let stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
    stream
}

fn open_tab(address: &str) -> Option<WebSocket<TcpStream>> {
    tungstenite::client(format!("ws://{address}/socket"), connect(address)).ok().map(|(socket, _)| socket)
}

fn next_with(tab: &mut WebSocket<TcpStream>, key: &str) -> Value {
    loop {
        if let Message::Text(text) = tab.read().unwrap()
            && let Some(found) = serde_json::from_str::<Value>(&text).unwrap().get(key)
        {
            return found.clone();
        }
    }
}

#[test]
fn it_answers_only_its_own_page_and_serves_no_file() {
    let (_module, address) = start();
    let status = |request: &str, headers: &str| {
        let (mut stream, mut start) = (connect(&address), [0; 12]);
        // The server may refuse a request before all of it is written.
        _ = stream.write_all(format!("{request} HTTP/1.1\r\n{headers}\r\n").as_bytes());
        stream.read_exact(&mut start).unwrap();
        String::from_utf8_lossy(&start[9..]).into_owned()
    };
    let host = format!("Host: {address}\r\n");
    let key = "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\
        Sec-WebSocket-Version: 13\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n";
    let cases = [
        ("GET /", host.clone(), "200"),
        ("GET /view.js?a", host.replace("127.0.0.1", "localhost"), "200"),
        ("GET /socket", format!("{host}{key}Origin: http://{address}\r\n"), "101"),
        ("GET /socket", format!("{host}{key}Origin: http://example.com\r\n"), "403"),
        ("GET /socket", format!("{host}{key}Origin: http://127.0.0.1:1\r\n"), "403"),
        ("GET /socket", format!("{host}{key}Origin: null\r\n"), "403"),
        ("GET /", host.replace("127.0.0.1", "127.0.0.1.example.com"), "403"),
        ("GET /", String::new(), "403"),
        ("GET /socket", format!("{host}{}", key.replace("13", "12")), "400"),
        ("GET /socket", format!("{host}{}", key.replace("Upgrade: websocket\r\n", "")), "400"),
        ("HEAD /", host.clone(), "200"),
        ("POST /", host.clone(), "405"),
        ("GET /Cargo.toml", host.clone(), "404"),
        ("GET /../examples/ui/thermostat.xml", host.clone(), "404"),
        ("this is no request", host.clone(), "400"),
    ];
    for (request, headers, expected) in cases {
        assert_eq!(status(request, &headers), expected, "{request} {headers}");
    }
    for path in ["/", "/missing"] {
        let (mut stream, mut answer) = (connect(&address), String::new());
        stream.write_all(format!("HEAD {path} HTTP/1.1\r\n{host}\r\n").as_bytes()).unwrap();
        stream.read_to_string(&mut answer).unwrap();
        assert!(answer.ends_with("\r\n\r\n"), "{answer}");
    }
}

#[test]
fn tabs_and_their_messages_are_bounded() {
    let (_module, address) = start();
    let mut tabs: Vec<_> = (0..20).filter_map(|_| open_tab(&address)).collect();
    assert_eq!(tabs.len(), 16);
    tabs[0].send(Message::text(r#"{"do":"tap","x":-1}"#)).unwrap();
    assert!(next_with(&mut tabs[0], "problem").as_str().unwrap().contains("not understood"));
    _ = tabs[0].send(Message::text(" ".repeat(20_000)));
    let end = std::iter::repeat_with(|| tabs[0].read()).find_map(Result::err).unwrap();
    assert!(!matches!(end, tungstenite::Error::Io(error) if error.kind() == std::io::ErrorKind::WouldBlock));
    assert_eq!(next_with(&mut tabs[1], "project")["size"], json!([480, 272]));
}

#[test]
fn a_tab_that_reads_nothing_holds_up_nobody_and_a_new_one_gets_the_state() {
    let (module, address) = start();
    let _stalled = open_tab(&address).unwrap();
    let script: String = (0..3000).map(|value| format!("n16_write address=0x80002 value={value}\n")).collect();
    module.piped("send --stdin", &script).ok();
    let update = next_with(&mut open_tab(&address).unwrap(), "update");
    let set_point = update["variables"].as_array().unwrap().iter().find(|it| it["name"] == "SetPoint").unwrap();
    assert_eq!(set_point["value"], "2999");
    let lines = update["traffic"]["lines"].as_array().unwrap();
    assert!(lines.iter().filter(|line| line.as_str().unwrap().contains("n16_write")).count() > 990);
    assert!(update["traffic"]["dropped"].as_u64().unwrap() >= 2000);
}

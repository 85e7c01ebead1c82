//! `vectors/messages.jsonl`.

use crate::wire::unhex;
use serde_json::Value;
use topway::Framing;
use topway_text::Side;

pub struct Vector {
    pub line: String,
    pub json: Value,
    pub from: Side,
    pub name: String,
}

impl Vector {
    pub fn bytes(&self, framing: Framing) -> Vec<u8> {
        unhex(self.json[framing.name()].as_str().unwrap())
    }
}

pub fn all() -> Vec<Vector> {
    let text = std::fs::read_to_string(crate::root().join("tests/vectors/messages.jsonl")).unwrap();
    let vector = |line: &str| {
        let json: Value = serde_json::from_str(line).unwrap();
        let from = Side::from_name(json["from"].as_str().unwrap()).unwrap();
        Vector { line: line.to_owned(), from, name: json["message"].as_str().unwrap().to_owned(), json }
    };
    text.lines().map(vector).collect()
}

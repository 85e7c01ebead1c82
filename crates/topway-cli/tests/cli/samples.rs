//! Every vector and every saved log.

use crate::run::{json_lines, piped, root, topway};
use serde_json::{Value, json};
use std::fs;

fn read(path: &str) -> String {
    fs::read_to_string(root().join("tests").join(path)).unwrap()
}

fn essentials(lines: Vec<Value>) -> Vec<[Value; 3]> {
    lines.into_iter().map(|line| ["from", "message", "fields"].map(|key| line[key].clone())).collect()
}

#[test]
fn every_vector_encodes_and_decodes() {
    let text = read("vectors/messages.jsonl");
    let vectors = json_lines(&text);
    for framing in ["basic", "length", "crc"] {
        let hex = |vector: &Value| vector[framing].as_str().unwrap().to_owned() + "\n";
        let encoded = piped(&format!("encode --stdin --framing {framing}"), &text).ok();
        assert_eq!(encoded.replace(' ', "").to_lowercase(), vectors.iter().map(hex).collect::<String>());
        for from in ["host", "module"] {
            let mine: Vec<_> = vectors.iter().filter(|vector| vector["from"] == from).cloned().collect();
            let log: String = mine.iter().map(hex).collect();
            // Without --from, so that the sender is worked out too.
            assert_eq!(
                essentials(json_lines(&piped(&format!("decode --json --framing {framing}"), log).ok())),
                essentials(mine)
            );
        }
    }
}

#[test]
fn readable_lines_encode_back_to_the_same_bytes() {
    let vectors = json_lines(&read("vectors/messages.jsonl"));
    let shown = vectors.iter().filter(|vector| vector["message"] != "u_drv_unlock");
    let mark = |vector: &Value| if vector["from"] == "host" { "TX" } else { "RX" };
    let log: String =
        shown.clone().map(|vector| format!("{}: {}\n", mark(vector), vector["crc"].as_str().unwrap())).collect();
    let again = piped("encode --stdin --framing crc", piped("decode --framing crc", log).ok()).ok();
    assert!(again.replace(' ', "").to_lowercase().lines().eq(shown.map(|vector| vector["crc"].as_str().unwrap())));
}

#[test]
fn every_refusal_names_its_cause_and_prints_nothing() {
    for refusal in json_lines(&read("vectors/refusals.jsonl")) {
        let output = topway(&format!("encode {}", refusal["encode"].as_str().unwrap()));
        let named = refusal["error_names_one_of"]
            .as_array()
            .unwrap()
            .iter()
            .any(|word| output.err.contains(word.as_str().unwrap()));
        assert!(named && output.status == 1 && output.out.is_empty(), "{refusal}: {output:?}");
    }
}

#[test]
fn every_log_decodes_as_saved() {
    for (folder, count) in [("host-only", 19), ("both-sides", 17)] {
        let expected = essentials(json_lines(&read(&format!("logs/{folder}.expected.jsonl"))));
        let files: Vec<_> =
            fs::read_dir(root().join("tests/logs").join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
        assert_eq!(files.len(), count);
        for file in files {
            let output = topway(&format!("decode --json '{}'", file.display()));
            assert!(output.status == 0 && output.err.lines().all(|line| line.starts_with("note: ")), "{output:?}");
            assert_eq!(piped("decode - --json", fs::read(&file).unwrap()).out, output.out);
            let mut found = json_lines(&output.out);
            // The expected file lists only the first of the five acks.
            let acks = found.iter().filter(|line| line["kind"] == "ack").count();
            assert_eq!(acks, if folder == "both-sides" { 5 } else { 0 });
            let mut seen = 0;
            found.retain(|line| line["kind"] != "ack" || std::mem::replace(&mut seen, 1) == 0);
            assert_eq!(essentials(found), expected, "{}", file.display());
        }
    }
}

/// The file records what release 0.2.0 printed, so that a change of the reader's guesses is noticed.
#[test]
fn every_log_keeps_its_times_and_its_explanation() {
    for saved in json_lines(&read("logs/explained.jsonl")) {
        let output = topway(&format!("decode --json --times --explain tests/logs/{}", saved["log"].as_str().unwrap()));
        let mut times: Vec<_> = json_lines(&output.out).iter().map(|line| line["time"].clone()).collect();
        if times.iter().all(Value::is_null) {
            times.clear();
        }
        assert_eq!(json!({"log": saved["log"], "times": times, "notes": Vec::from_iter(output.err.lines())}), saved);
    }
}

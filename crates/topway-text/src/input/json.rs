//! A line in the JSON form.

use super::{Draft, Input};
use crate::{MessageInfo, Refusal, Side, Style};
use serde_json::{Map, Value};

pub(super) fn draft(default_side: Side, line: &str, style: &Style) -> Result<Draft, Refusal> {
    let mut object: Map<String, Value> =
        serde_json::from_str(line).map_err(|error| Refusal::new(format!("not valid JSON: {error}")))?;
    let fields = object.remove("fields");
    let string = |key| match object.get(key) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::String(text)) => Ok(Some(text.as_str())),
        Some(_) => Err(Refusal::new(format!("`{key}` must be a string"))),
    };
    let kind = string("kind")?;
    let side = match (string("from")?, kind) {
        (Some(from), _) => {
            Side::from_name(from).ok_or_else(|| Refusal::new(format!("`from` must be host or module, not `{from}`")))?
        }
        (None, Some("command")) => Side::Host,
        (None, Some("reply" | "event" | "ack")) => Side::Module,
        (None, _) => default_side,
    };
    let name = string("message")?.ok_or_else(|| match kind {
        Some(kind) => Refusal::new(format!("this `{kind}` line names no `message`")),
        None => Refusal::new("`message` is missing"),
    })?;
    let info = MessageInfo::find(side, name)?;
    if let Some(kind) = kind.filter(|&kind| kind != info.kind.name()) {
        return Err(Refusal::new(format!(
            "the kind of {name} from the {} is {}, not {kind}",
            side.name(),
            info.kind.name()
        )));
    }
    let fields = match fields {
        None | Some(Value::Null) => Map::new(),
        Some(Value::Object(fields)) => fields,
        Some(_) => return Err(Refusal::new("`fields` must be an object")),
    };
    let convert = |(key, value): (String, Value)| match input(&value) {
        Some(input) => Ok((key, input)),
        None => {
            let shown =
                if info.has_secret() { String::new() } else { crate::refusal::abridge(&value.to_string()) + " " };
            Err(Refusal::new(format!(
                "{name}: {key} {shown}is not a 64-bit integer, a list of them, a boolean or a string"
            )))
        }
    };
    Draft::new(info, fields.into_iter().map(convert).collect::<Result<_, _>>()?, style)
}

fn input(value: &Value) -> Option<Input> {
    // Some writers spell 63 as 63.0. Past 2^53 such a number may already have been rounded.
    let whole = |float: &f64| float.fract() == 0.0 && float.abs() < 2_f64.powi(53);
    let integer = |value: &Value| value.as_number()?.as_i128().or_else(|| Some(value.as_f64().filter(whole)? as i128));
    Some(match value {
        Value::Bool(flag) => Input::Bool(*flag),
        Value::String(text) => Input::Str(text.clone()),
        Value::Array(items) => Input::List(items.iter().map(integer).collect::<Option<_>>()?),
        _ => Input::Int(integer(value)?),
    })
}

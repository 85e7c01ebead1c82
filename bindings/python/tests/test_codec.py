import dataclasses
import itertools
import json
import re
import shlex
from pathlib import Path

import pytest

import topway
from topway import command, event, reply

VECTORS = Path(__file__).parents[3] / "tests/vectors"
MESSAGES, REFUSALS = (
    [json.loads(line) for line in (VECTORS / name).read_text().splitlines()]
    for name in ["messages.jsonl", "refusals.jsonl"]
)


def python_fields(vector):
    fields = {}
    for key, value in vector["fields"].items():
        is_hex = key == "data" or key.endswith("_hex")
        name = "value" if vector["message"] == "vp_value" and key.startswith("text") else key.removesuffix("_hex")
        fields[name] = bytes.fromhex(value) if is_hex else value
    return fields


@pytest.mark.parametrize("framing", ["basic", "length", "crc"])
@pytest.mark.parametrize("vector", MESSAGES, ids=lambda vector: f"{vector['from']}-{vector['message']}")
def test_every_vector_encodes_and_decodes(vector, framing):
    fields, wire = python_fields(vector), bytes.fromhex(vector[framing])
    assert topway.encode(vector["message"], sender=vector["from"], framing=framing, **fields) == wire

    decoder = topway.Decoder(vector["from"], framing=framing)
    decoder.expect_data_len(len(fields["data"]) if "data" in fields else None)
    [message] = [message for byte in wire for message in decoder.feed(bytes([byte]))]
    assert (message.NAME, message.fields) == (vector["message"], fields)
    assert message.encode(framing=framing) == wire


@pytest.mark.parametrize("refusal", REFUSALS, ids=lambda refusal: refusal["encode"][:60])
def test_every_refusal_names_its_cause(refusal):
    words = shlex.split(
        refusal["encode"]
        .replace("--from ", "sender=")
        .replace("--protocol ", "protocol=")
        .replace("--framing ", "framing=")
    )
    [name] = [word for word in words if "=" not in word]
    fields = dict(word.split("=", 1) for word in words if "=" in word)
    if "values" in fields:
        fields["values"] = [int(item, 0) for item in fields["values"].split(",") if item]
    for key, word in fields.items():
        if key == "data":
            fields[key] = bytes.fromhex(word)
        elif key not in ["text", "password", "protocol", "values"] and re.fullmatch(r"-?\d+|0x\w+", word):
            fields[key] = int(word, 0)
        elif word in ["true", "false"]:
            fields[key] = word == "true"
    with pytest.raises(topway.RefusedError) as raised:
        topway.encode(name, **fields)
    assert any(cause.lower() in str(raised.value).lower() for cause in refusal["error_names_one_of"])


@pytest.mark.parametrize("value", [32768, 2**200, 1.5, None, True, b"1", "1", [1], itertools.count()])
def test_a_wrong_value_is_a_value_error_that_names_the_field(value):
    with pytest.raises(ValueError, match="value") as raised:
        topway.encode("n16_write", address=0x80000, value=value)
    assert raised.value.field == "value"


def test_messages_have_types():
    wire = bytes.fromhex("AA79000104CC33C33C AA3EFFFECC33C33C 3A3E AA3E")
    decoder = topway.Decoder()
    assert list(decoder.feed(wire)) == [event.KeyDown(page=1, key=4), reply.N16Read(value=-2), topway.Ack()]
    [junk] = decoder.expire()
    assert dataclasses.astuple(junk)[:3] == ("skipped", 19, b"\xaa\x3e")
    assert topway.encode("key_down", page=1, key=4) == wire[:9]


def test_text_is_in_the_codepage_and_is_never_lost():
    wire = bytes.fromhex("AA43 B043 00 CC33C33C")
    assert reply.StrRead("°C").encode(codepage=1252) == wire
    assert list(topway.Decoder(codepage="1252").feed(wire)) == [reply.StrRead("°C")]
    assert list(topway.Decoder().feed(wire)) == [reply.StrRead(b"\xb0C")]
    with pytest.raises(topway.RefusedError, match="U\\+00B0"):
        topway.encode("str_write", address=0, text="°C")


def test_a_password_is_not_shown():
    assert "hunter2" not in repr(command.UDrvUnlock("hunter2"))

import subprocess
import sys

PROGRAM = """
import topway
from topway import command

display = topway.Display("sim")
reveal_type(display.n16_read(address=0x80000))
reveal_type(display.send(command.RtcRead()))
reveal_type(display.send(command.DispPage(page=1)))
display.n16_write(address=0x80000, value="2")

class Rig(topway.Display):
    framing: topway.Framing = "crc"

values = {0x80000: 1, 0x80: "a"}
with Rig("sim") as rig:
    rig.update(values)
    rig.codepage = 1252
    assert rig.framing and rig.simulator[0x80000] > 0
"""


def test_a_type_checker_knows_each_commands_fields_and_reply(tmp_path):
    checker = [sys.executable, "-m", "mypy", "--strict", "-c", PROGRAM]
    report = subprocess.run(checker, cwd=tmp_path, capture_output=True, text=True, check=False).stdout.splitlines()
    expected = ['int"', '"topway.reply.RtcRead"', '"None"', 'Argument "value"', "Found 1 error"]
    assert all(words in line for words, line in zip(expected, report, strict=True)), report

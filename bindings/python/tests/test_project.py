import runpy
import subprocess
from pathlib import Path

import topway

PROJECT = Path(__file__).parents[3] / "tests/projects/awkward"


def test_a_projects_constants_work_directly(tmp_path):
    (tmp_path / "ui.py").write_bytes(subprocess.check_output(["topway", "project", PROJECT, "--emit", "python"]))
    ui = runpy.run_path(tmp_path / "ui.py")
    with topway.Display("sim", framing=ui["PROJECT_FRAMING"], acks=ui["PROJECT_ACKS"]) as display:
        display.update({ui["VP_IF"]: -2, ui["VP_WEN_DU"]: "warm"})
        display.disp_page(page=ui["PG_MENU_0010"])
        assert [*display.get_many([0x80006, 0x180]), display.read_pg_id()] == [-2, "warm", 10]

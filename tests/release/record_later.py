"""Write a later release's recorded.json from what it does. README.md says how to run this."""

import contextlib
import json
import tempfile

import typer

import watertable
from tests.release import program as first
from tests.release.second import program as second
from tests.release.third import program as third
from watertable.cli.app import app

PROGRAMS = {"0.1.0": first, "0.2.0": second, "0.3.0": third}


def require_every_flag():
    so_far = [one for version, one in PROGRAMS.items() if version <= watertable.__version__]
    lines = [line.split() for program in so_far for line in program.COMMANDS.values()]
    for name, command in typer.main.get_command(app).commands.items():
        used = {word for line in lines if line[0] == name for word in line}
        flags = {flag for option in command.params for flag in option.opts if flag[0] == "-"}
        assert used and flags <= used, (name, flags - used)


def entries(program):
    for file in program.SCENARIOS:
        scenarios = watertable.load_scenarios(program.STORED / "scenarios" / file)
        yield f"codes {file}", [scenario.fingerprint for scenario in scenarios]
        yield f"answers {file}", list(map(program.answer, scenarios))
    for file in program.PAGES:
        words, _ = first.page_words(program.STORED / "scenarios" / file, None)
        yield f"words {file}", " ".join(words)
    for name in program.COMMANDS:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            found = program.command(name)
        assert found["code"] == 0, name
        yield f"command {name}", found


if __name__ == "__main__":
    assert watertable.__version__ in ("0.2.0", "0.3.0"), "Put that release first on PYTHONPATH."
    require_every_flag()
    program = PROGRAMS[watertable.__version__]
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries(program))
    program.STORED.with_name("recorded.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")

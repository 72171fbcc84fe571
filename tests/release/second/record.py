"""Write recorded.json from what version 0.2.0 does. ../README.md says how to run it."""

import contextlib
import json
import tempfile

import typer

import watertable
from tests.release import program as first
from tests.release.second import program
from watertable.cli.app import app


def require_every_flag():
    lines = [line.split() for line in (*first.COMMANDS.values(), *program.COMMANDS.values())]
    for name, command in typer.main.get_command(app).commands.items():
        used = {word for line in lines if line[0] == name for word in line}
        flags = {flag for option in command.params for flag in option.opts if flag[0] == "-"}
        assert used and flags <= used, (name, flags - used)


def entries():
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
    assert watertable.__version__ == "0.2.0", "Put that release first on PYTHONPATH."
    require_every_flag()
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries())
    program.STORED.with_name("recorded.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")

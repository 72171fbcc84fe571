"""Write recorded/ from what the first release does. README.md says how to run it."""

import contextlib
import json
import tempfile
from pathlib import Path

import program
import typer
from watertable.scenario.keys import KEYS

import watertable
from watertable.cli.app import app

PAGES = ("scenarios/pot.yaml", "configs/hyderabad.yaml")


def in_scratch(function, *arguments):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return function(*arguments)


def write(name, entries):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    path = program.STORED.parent / "recorded" / f"{name}.json"
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def require_every_flag_and_key():
    for name, command in typer.main.get_command(app).commands.items():
        lines = [line.split() for line in program.COMMANDS.values() if line.split()[0] == name]
        flags = {flag for option in command.params for flag in option.opts if flag[0] == "-"}
        assert lines and flags <= {word for line in lines for word in line}, name
    typed = "".join(path.read_text() for path in Path(program.STORED, "scenarios").glob("*.yaml"))
    for key in KEYS.values():
        assert all(f"{word}:" in typed for word in (key.name.split(".")[-1], *key.aliases)), key


if __name__ == "__main__":
    assert watertable.__version__ == "0.1.0", "Put the first release on PYTHONPATH."
    require_every_flag_and_key()
    answers = {
        f"{file} {index}": program.answer(scenario)
        for file in program.scenario_files()
        for index, scenario in enumerate(watertable.load_scenarios(program.STORED / file))
    }
    write("answers", answers)
    write("commands", {name: in_scratch(program.command, name) for name in program.COMMANDS})
    write("library", in_scratch(program.library))
    write("pages", {file: " ".join(program.page_words(file, None)[0]) for file in PAGES})

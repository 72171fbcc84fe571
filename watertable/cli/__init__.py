"""The command line: options, progress, errors and exit codes. Nothing else prints."""

from watertable.cli.app import main

__all__ = ["main"]

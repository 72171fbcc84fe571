"""Moved to lines.py."""

from watertable.advice.lines import *  # noqa: F403

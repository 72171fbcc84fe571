"""Moved to judge.py."""

from watertable.advice.judge import *  # noqa: F403

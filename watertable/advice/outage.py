"""Moved to judge.py."""

from watertable.advice.judge import *  # noqa: F403
from watertable.advice.judge import Allowance

OUTAGE_ALLOWANCE = Allowance(dry_days=0.01)

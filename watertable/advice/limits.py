"""Refuse at once a problem that would take too much memory or time."""

from watertable.errors import Place, refuse
from watertable.model.grid.grid import cells_for, homes_of, most_cells
from watertable.model.household import Household
from watertable.model.solver.solver import Accuracy, Solver
from watertable.model.solver.sweep import states_by_age
from watertable.model.supply_states import supply_states

# In grid levels times days, states and homes. Each limit is about a minute's work.
_MOST_IN_A_SWEEP, _MOST_IN_A_SPELL = 2e8, 2e7
_LONGEST_SPELL = 3000


def check_size(household: Household, accuracy: Accuracy, place: Place) -> None:
    """Raise an error that says what to change, if the problem is too large to solve."""
    solver = Solver(household, accuracy)
    if (cells := accuracy.cells) and cells > (most := most_cells(solver.schedule)):
        cause = f"{cells} cells need too much memory for this scenario."
        raise refuse(place, cause, f"Ask for at most {most}.", "--cells")
    if not household.has_dry_day_options:
        return
    days = max(len(spell.states) for spell in supply_states(household.supply).spells)
    wait = household.load.wait_days if household.load else 0
    if days > _LONGEST_SPELL or _is_too_large_to_step(solver, days, wait):
        waits = ", a shorter backup.wait_days" if wait > 1 else ""
        mend = f"Give shorter gaps, a higher supply.reliability{waits} or a smaller max_days."
        raise refuse(
            place if place.line else Place(place.file, 1),
            f"Dry spells can last {days} days here, which is too long to plan day by day.",
            f"Ask for fewer --cells. Or: {mend}" if cells else mend,
            "backup" if household.backup else "saving",
        )


def _is_too_large_to_step(solver: Solver, spell: int, wait: int) -> bool:
    top = min(solver.first_top(), solver.household.capacity or 0.0)
    layer = (1 + wait) * (solver.accuracy.cells or cells_for(solver.schedule, top))
    return (
        layer * sum(map(len, states_by_age(solver.schedule))) > _MOST_IN_A_SWEEP
        or layer * spell * homes_of(solver.household).factors.size > _MOST_IN_A_SPELL
    )

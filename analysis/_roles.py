"""What channels and table columns measure."""

from analysis._units import Dimension

CHANNEL_ROLES: dict[str, Dimension] = {
    "axial_displacement": Dimension.LENGTH,
    "axial_load": Dimension.FORCE,
    "cell_pressure": Dimension.STRESS,
    "back_pressure": Dimension.STRESS,
    "pore_pressure": Dimension.STRESS,
    "volume": Dimension.VOLUME,
    "horizontal_displacement": Dimension.LENGTH,
    "shear_load": Dimension.FORCE,
    "vertical_stress": Dimension.STRESS,
    "temperature": Dimension.TEMPERATURE,
}

COLUMN_ROLES: dict[str, Dimension] = CHANNEL_ROLES | {
    "stage": Dimension.RATIO,
    "increment": Dimension.RATIO,
    "time": Dimension.TIME,
    "stress": Dimension.STRESS,
    "void_ratio": Dimension.RATIO,
    "axial_strain": Dimension.RATIO,
}
RECORDED = ("stage", "planned", "time", "utc", "quality")  # the columns that stand before a run's channels

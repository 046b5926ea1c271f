"""A bare specimen between the platens of a load frame. Its suction is all that confines it."""

from simulators._rigs import triaxial


class Rig(triaxial.Rig):
    ram_area = 0.0
    seal_friction = 0.0

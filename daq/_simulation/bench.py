"""A lab file's instruments as simulators: each point is wired to the rig model behind it."""

from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import replace
from functools import partial
from importlib import import_module

from daq._clock import Clock
from daq._engine.tares import Tares
from daq._lab import Lab, RigSpec
from daq._lab.channels import Address, Channel
from daq._simulation.soils import usual_specimen
from simulators._rigs import RigModel
from simulators._soil import Soil, Specimen
from simulators._wire import SimulatedInstrument, serve_bus


def rig_model(test: str, soil: Soil, specimen: Specimen, seed: int) -> RigModel:
    model: RigModel = import_module(f"simulators._rigs.{test}").Rig(soil, specimen, seed)
    return model


def likely_test(rig: RigSpec) -> str:
    roles = {*rig.channels, *rig.actuators}
    marks = {
        "shear_load": "direct_shear",
        "cell_pressure": "triaxial",
        "vertical_stress": "oedometer",
        "axial_load": "unconfined",
    }
    return next((test for role, test in marks.items() if role in roles), "oedometer")


class Bench:
    def __init__(self, lab: Lab, clock: Clock, soil: Soil, seed: int) -> None:
        self._lab, self._clock = lab, clock
        self.models: dict[str, RigModel] = {}
        self.outputs: dict[Address, float] = {}  # raw values, as last written
        self._inputs: dict[Address, Callable[[], float]] = {}
        self._effects: dict[Address, Callable[[], None]] = {}
        self._reversals: dict[str, Tares] = {}
        for index, (name, rig) in enumerate(lab.rigs.items()):
            test = likely_test(rig)
            self.models[name] = rig_model(test, soil, usual_specimen(test, soil), seed + index)
            self._reversals[name] = Tares()
            for channel in rig.channels.values():
                self._inputs.setdefault(channel.address, partial(self._measure, name, channel))
                if channel.valve:
                    self._effects[channel.valve] = partial(self._turn_valve, name, channel)
            for role, actuator in rig.actuators.items():
                self.outputs |= dict.fromkeys(actuator.addresses, 0.0) | dict(actuator.writes(0.0))
                self._effects |= dict.fromkeys(actuator.addresses, partial(self._drive, name, role))
        self.instruments = {
            name: SimulatedInstrument(spec.profile, partial(self._read, name), partial(self.write, name))
            for name, spec in lab.instruments.items()
        }

    def mount(self, rig: str, model: RigModel) -> None:
        """Put on a new specimen, with the rig's outputs off."""
        self.models[rig] = model
        for actuator in self._lab.rigs[rig].actuators.values():
            self.outputs |= dict(actuator.writes(0.0))

    def _measure(self, rig: str, channel: Channel) -> float:
        value = self.models[rig].measure(channel.role, self._clock.now())
        return channel.raw(self._reversals[rig].apply({channel.role: value})[channel.role] or 0.0)

    def _turn_valve(self, rig: str, channel: Channel) -> None:
        assert channel.valve
        reversals = self._reversals[rig]
        if bool(self.outputs[channel.valve]) != reversals.reversed.get(channel.role, False):
            reversals.reverse(channel.role, self.models[rig].measure(channel.role, self._clock.now()))

    def _drive(self, rig: str, role: str) -> None:
        self.models[rig].drive(role, self._lab.rigs[rig].actuators[role].value(self.outputs), self._clock.now())

    def _read(self, instrument: str, point: str) -> float:
        address = Address(instrument, point)
        return self._inputs[address]() if address in self._inputs else self.outputs.get(address, 0.0)

    def write(self, instrument: str, point: str, raw: float) -> None:
        self.outputs[address := Address(instrument, point)] = raw
        if address in self._effects:
            self._effects[address]()

    @asynccontextmanager
    async def serving(self) -> AsyncIterator[Lab]:
        """Serve every bus at its url, and give the lab with the urls that reach them."""
        async with AsyncExitStack() as stack:
            buses = {}
            for name, bus in self._lab.buses.items():
                on_bus = [self.instruments[each] for each, spec in self._lab.instruments.items() if spec.bus == name]
                buses[name] = replace(
                    bus, url=await stack.enter_async_context(serve_bus(bus.url, on_bus, echo=bus.settings.echo))
                )
            yield replace(self._lab, buses=buses)

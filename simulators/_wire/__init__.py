"""The instrument's end of the wire, behind a real socket or pseudo-terminal."""

from simulators._wire.instrument import Fault, SimulatedInstrument
from simulators._wire.serving import serve_bus

__all__ = ["Fault", "SimulatedInstrument", "serve_bus"]

"""The lab file's `buses` and `instruments`, with their profiles."""

from dataclasses import dataclass
from pathlib import Path

from analysis._config import CONFIG
from analysis._documents import Document
from analysis._errors import suggest
from drivers._profile import LineSettings, Profile


class BusEntry(LineSettings):
    url: str


@dataclass(frozen=True)
class BusSpec:
    url: str
    settings: LineSettings


@dataclass(frozen=True)
class InstrumentSpec:
    bus: str
    profile: Profile
    profile_name: str | None


def read_buses(lab: Document, folder: Path) -> tuple[dict[str, BusSpec], dict[str, InstrumentSpec]]:
    entries = {name: lab.section("buses", name).validate(BusEntry) for name in lab.data["buses"]}
    instruments = {name: _instrument(lab.section("instruments", name), folder) for name in lab.data["instruments"]}
    for name, instrument in instruments.items():
        if instrument.bus not in entries:
            raise lab.error(
                ("instruments", name, "bus"), f'no bus "{instrument.bus}"; {suggest(instrument.bus, entries)}'
            )
    buses = {}
    for name, entry in entries.items():
        profile = next((each.profile for each in instruments.values() if each.bus == name), entry)
        own = {
            key: getattr(entry if key in entry.model_fields_set else profile, key) for key in LineSettings.model_fields
        }
        buses[name] = BusSpec(entry.url, LineSettings.model_construct(**own))
    return buses, instruments


def _instrument(entry: Document, folder: Path) -> InstrumentSpec:
    name, described = entry.data.get("profile"), entry.without("bus", "profile")
    if name:
        built_in = {path.stem: path for path in (CONFIG / "instruments").glob("*.yaml")}
        if not (path := built_in.get(name, folder / name)).is_file():
            raise entry.error(("profile",), f'no profile or file "{name}"; {suggest(name, built_in)}')
        described = described.over(Document.read(path))
    return InstrumentSpec(str(entry.data.get("bus")), described.validate(Profile), name)

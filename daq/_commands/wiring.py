"""Commands that help to wire a laboratory up."""

from typing import Annotated

import typer

from daq._commands.app import LAB, JsonOption, LabOption, command, print_json, print_table


@command()
def ports(as_json: JsonOption = False) -> None:
    """List the serial ports, under the names that stay the same when they are plugged in again."""
    from drivers._ports import serial_ports

    found = serial_ports()
    if as_json:
        for port in found:
            print_json({"url": port.name, "device": port.device, "description": port.description, "usb": port.adapter})
    elif found:
        rows = [[port.name, port.device, port.description, port.adapter or ""] for port in found]
        print_table(["url for the lab file", "device", "description", "USB id"], rows)
    else:
        print("No serial port was found. Plug the adapter in; on Windows and macOS it may need its maker's driver.")


@command()
def scan(
    bus: Annotated[str, typer.Argument(metavar="BUS", help="A bus of the lab file, or a port or url.")],
    lab: LabOption = LAB,
    protocol: Annotated[
        str | None, typer.Option(metavar="modbus|dcon", help="By default that of the bus's instruments, or modbus.")
    ] = None,
    addresses: Annotated[str | None, typer.Option(metavar="1-10,250", help="By default all.")] = None,
    baud: Annotated[int | None, typer.Option(min=50, max=4_000_000, help="In place of the bus's.")] = None,
    line_format: Annotated[str | None, typer.Option("--format", metavar="8N1", help="In place of the bus's.")] = None,
    timeout: Annotated[float, typer.Option(min=0.001, max=60, help="Seconds to wait at each address.")] = 0.12,
    trace: Annotated[bool, typer.Option("--trace", help="Show the bytes on the wire, on standard error.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Find the units on a bus. It only reads, and changes nothing."""
    from daq._platform import run_loop
    from daq._scanning import plan_scan, run_scan

    plan = plan_scan(bus, lab, protocol, addresses, {"baud": baud, "format": line_format}, timeout)
    run_loop(run_scan(plan, print_json if as_json else None, trace=trace))

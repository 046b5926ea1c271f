"""Following many laboratories at once."""

from typing import Annotated, Any

import typer

from daq._commands.app import JsonOption, command


def _option(metavar: str, words: str) -> Any:
    return typer.Option(metavar=metavar, help=words)


@command()
def watch(
    url: Annotated[str, typer.Argument(metavar="URL", help="The broker: mqtt://HOST:1883, or mqtts:// for TLS.")],
    web: Annotated[bool, typer.Option("--web", help="Serve a page.")] = False,
    host: Annotated[str, _option("ADDRESS", "For the page; 0.0.0.0 opens it to the network.")] = "127.0.0.1",
    port: Annotated[int, _option("N", "For the page.")] = 8751,
    name: Annotated[list[str] | None, _option("HOST", "Another name that browsers may use for this PC.")] = None,
    alert: Annotated[list[str] | None, _option("APPRISE_URL", "Where to tell of a daemon that has died.")] = None,
    username: Annotated[str | None, _option("USER", "For the broker.")] = None,
    password_env: Annotated[str | None, _option("VARIABLE", "The environment variable with its password.")] = None,
    password_file: Annotated[str | None, _option("FILE", "Or the file with it.")] = None,
    ca_file: Annotated[str | None, _option("FILE", "The authority that signed the broker's certificate.")] = None,
    cert_file: Annotated[str | None, _option("FILE", "Your own certificate, if the broker asks for one.")] = None,
    key_file: Annotated[str | None, _option("FILE", "Its key.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Follow every laboratory on a broker, in the terminal or a page."""
    from analysis import InputError
    from analysis._documents import Document
    from daq._lab.alerts import AlertSettings
    from daq._lab.mqtt import MqttSettings
    from daq._lab.web import WebSettings
    from daq._platform import run_loop
    from daq._watch.session import watch as watch_broker

    if "@" in url:
        raise InputError("a password is not written in the URL; give --username, and --password-env or --password-file")
    login = {"username": username, "password_env": password_env, "password_file": password_file}
    tls = {"ca_file": ca_file, "cert_file": cert_file, "key_file": key_file}
    broker = Document("watch:", {"url": url, **login, **tls}).validate(MqttSettings)
    page = Document("watch:", {"host": host, "port": port, "names": name or []}).validate(WebSettings)
    alerts = Document("watch --alert:", {"urls": alert or []}).validate(AlertSettings)
    if alerts.urls:
        from daq._alerts.sending import check_known

        check_known(alerts.urls, "watch --alert")
    run_loop(watch_broker(broker, page if web else None, alerts, as_json=as_json))

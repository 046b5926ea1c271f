"""The command line's end of the HTTP API."""

import json
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from string import punctuation
from typing import Any
from urllib.parse import quote

from analysis._documents import Document
from analysis._errors import InputError
from daq._data_folder import CONTACT, TOKEN, read_json
from daq._errors import WorkError


class NoDaemon(WorkError):
    pass


def data_folder(lab: Path) -> Path:
    """Found without checking the rest of the lab file, so that a daemon can be reached while it is being edited."""
    if not lab.exists():
        raise InputError(f"{lab}: no such lab file; give --lab FILE, or write one with `soildaq init`")
    return lab.resolve().parent / str(Document.read(lab).data.get("data") or "runs")


class Client:
    def __init__(self, lab: Path) -> None:
        self._lab, self.data = lab, data_folder(lab)

    def get(self, *route: str) -> Any:
        return self._request("GET", route, None)

    def post(self, *route: str, body: dict[str, Any] | None = None) -> Any:
        return self._request("POST", route, json.dumps(body or {}))

    def running(self) -> bool:
        try:
            self.get("status")
        except NoDaemon:
            return False
        return True

    def _request(self, method: str, route: tuple[str, ...], body: str | None) -> Any:
        absent = NoDaemon(f"no daemon is running for {self._lab}; start one with `soildaq serve`")
        if not (contact := read_json(self.data / CONTACT)):
            raise absent
        headers = {"Content-Type": "application/json"}
        remedy = "is not the running daemon's token; restart the daemon, or check that --lab is its lab file"
        try:
            headers["Authorization"] = f"Bearer {quote((self.data / TOKEN).read_bytes().strip(), safe=punctuation)}"
        except OSError as error:  # another user of this PC may still look
            remedy = f"cannot be read ({error.strerror}); run this as the daemon's user, or restart the daemon"
        connection = HTTPConnection(contact["host"], contact["port"], timeout=60)
        try:
            connection.request(method, "/api/" + "/".join(quote(part, safe="") for part in route), body, headers)
            response = connection.getresponse()
            answer = json.loads(response.read())
        except ConnectionRefusedError:
            raise absent from None
        except (OSError, HTTPException, ValueError) as error:
            raise WorkError(
                f"the daemon did not answer ({error}); see its log, and check with `soildaq status`"
            ) from None
        finally:
            connection.close()
        if response.status == 401:
            raise WorkError(f"{self.data / TOKEN}: {remedy}")
        if response.status >= 400:
            raise (InputError if response.status in (400, 404, 409, 413, 422) else WorkError)(answer["detail"])
        return answer

"""Trying out the lab file's alerts."""

from daq._commands.app import LAB, LabOption, command


@command()
def alert(lab: LabOption = LAB) -> None:
    """Send a trial alert to each address in the lab file."""
    from analysis import InputError
    from daq._alerts.outbox import url_words
    from daq._alerts.sending import check_known, send
    from daq._errors import WorkError
    from daq._lab import load_lab

    loaded = load_lab(lab)
    if not (loaded.entry.alerts and loaded.entry.alerts.urls):
        raise InputError(f'{lab}: has no alerts; add "alerts: {{urls: [URL]}}", with an apprise URL')
    urls = {url_words(number, url): url for number, url in enumerate(loaded.entry.alerts.urls, 1)}
    check_known(loaded.entry.alerts.urls, str(lab))
    failed = []
    for name, url in urls.items():
        if send(url, f"{loaded.name}: trial alert", "Alerts from this laboratory reach you.", "success"):
            print(f"Sent to {name}.")
        else:
            failed.append(name)
    if failed:
        raise WorkError(f"{' and '.join(failed)} took no alert; check the address, its password and the network")

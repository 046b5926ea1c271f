"""Debian's Chromium, through Playwright."""

from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.support import peer

PATIENCE = 90_000  # ms
PHONE = {"width": 360, "height": 740}
expect.set_options(timeout=PATIENCE)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=peer("chromium"))


@contextmanager
def visit(browser, link, allowed=(), **options):
    """A page that may log no error but those `allowed`, and may ask no other server for anything."""
    errors, site = [], "/".join(link.split("/")[:3])
    with browser.new_context(**options) as context:
        context.set_default_timeout(PATIENCE)
        page = context.new_page()
        page.on("console", lambda message: message.type in ("error", "warning") and errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.on("request", lambda request: site in request.url or errors.append(request.url))
        page.errors = errors
        page.goto(link)
        yield page
    assert not [error for error in errors if not any(words in error for words in allowed)]


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")

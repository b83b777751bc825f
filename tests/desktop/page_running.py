"""Watches and stops running jobs on the workshop page, in Chromium: page_running.py BIN"""
import json
import sys

from selenium.webdriver import ActionChains, Keys

from page import Page
from workshop import SQUARE, Workshop, eventually, frozen

MACHINES = {"diode": "grbl-400x400", "saur": "lasersaur", "big": "lasersaur", "spare": "grbl-400x400"}
# It takes a virtual machine a quarter of an hour.
SLOW = (SQUARE.replace("50mm", "380mm").replace("0.05", "0.005"), "-o", "RedSpeed=0.1", "-o", "RedPasses=15")
# Whether a finger would reach all of these, with the page scrolled to its top and to its end.
IN_VIEW = """return [1e4, 0].every(down => {
    scrollTo(0, down);
    return arguments[0].every(selector => {
        const part = document.querySelector(selector);
        const {left, top, right, bottom} = part.getBoundingClientRect();
        const middle = (top + bottom) / 2;
        return [left + 3, right - 3].every(x => part.contains(document.elementFromPoint(x, middle)));
    });
});"""
# Counts tenths of a second until the page says that it is lost. A busy computer skips some.
COUNT = """window.tenths = 0;
const banner = document.getElementById("offline");
const timer = setInterval(() => banner.hidden ? ++tenths : clearInterval(timer), 100);"""


def start_jobs(shop):
    """One on each machine. Returns their numbers by queue."""
    jobs = {}
    for queue, model in MACHINES.items():
        shop.burin("queue", "add", queue, "-m", model, "-o", "HoldJobs=False",
                   "--device", shop.machine(model, once=False, name=queue))
        jobs[queue] = shop.lp(queue, *SLOW)
    return jobs


def percents(shop):
    return [job["percent"] for job in json.loads(shop.burin("jobs", "--json"))]


def look_at(page, jobs, queue):
    page.press(f"#job-{jobs[queue]}")
    page.shows("#stop", f"Stop {queue}")


def assert_in_view(page, name, *selectors):
    for width, height in ((390, 844), (1280, 900)):
        page.resize(width, height)
        page.keep(f"{name}-{width}")
        assert page.browser.execute_script(IN_VIEW, selectors), (width, selectors)


def assert_lost(page):
    page.shows("#machine-state", "Unknown")
    assert page.find("#offline").is_displayed()
    assert "is unknown. Use the machine's own stop" in page.text("#offline")
    assert "At work" not in page.text("header") and "%" not in page.text("#active")
    assert page.browser.execute_script("return tenths") <= 30


def paused_and_resumed(page, jobs):
    look_at(page, jobs, "diode")
    page.shows("#machine-state", "At work")
    page.press("#command-pause")
    page.shows("#machine-state", "Paused")
    page.shows("#active", "paused")
    page.shows("#standing", "paused")
    page.keep("paused")
    page.press("#command-resume")
    page.shows("#machine-state", "At work")
    assert "paused" not in (page.text("#active") + page.text("#job")).lower()


def a_cancel_asks_first(shop, page, jobs):
    look_at(page, jobs, "spare")
    page.shows("#machine-state", "At work")
    page.press("#cancel")
    assert_in_view(page, "asking", "#stop", "#command-pause", "#command-resume", "#machine-state")
    page.press("#keep")
    assert not page.find("#question").is_displayed()
    shop.job(jobs["spare"], "running")
    page.press("#cancel")
    page.press("#confirm-cancel")
    page.shows("#recent", "broken off")
    page.press("#checked")
    page.shows("#machine-state", "Idle")


def beside_an_old_job(page):
    assert page.text("#stop") == "Stop spare" and page.text("#at-work").count("At work") == 3
    assert_in_view(page, "elsewhere", "#stop", "#row-diode .pause", "#row-diode .resume",
                   *(f"#row-{queue} .{part}" for queue in ("diode", "saur", "big") for part in ("stop", "badge")))


def while_the_server_hangs(shop, page, jobs):
    """In two windows, of which one asks for both."""
    browser = page.browser
    address, first = browser.current_url, browser.current_window_handle
    browser.switch_to.new_window("window")
    browser.get(address)
    page.shows("#machine-state", "Idle")
    windows = (browser.current_window_handle, first)
    with frozen(shop.server):
        for window in windows:
            browser.switch_to.window(window)
            browser.execute_script(COUNT)
        page.press("#row-big .stop")
        for window in windows:
            browser.switch_to.window(window)
            assert_lost(page)
        assert page.text("#news-text") == "big: The stop has had no answer. Use the machine's own stop."
        assert_in_view(page, "lost", "#offline", "#row-big .stop")
    page.shows("#news", "big: The job that had the machine is ended")
    shop.job(jobs["big"], "broken-off")
    for window in windows:
        browser.switch_to.window(window)
        page.shows("#machine-state", "Idle")
        if window != first:
            browser.close()
    eventually(lambda: "big" not in page.text("#at-work"), "its row to go")


def alt_s_while_cupsd_hangs(shop, page, jobs):
    with frozen(shop.cupsd):
        page.browser.execute_script(COUNT)
        ActionChains(page.browser).key_down(Keys.ALT).send_keys("s").key_up(Keys.ALT).perform()
        assert_lost(page)
        for queue in ("diode", "saur"):
            page.shows("#news", f"{queue}: The job that had the machine is ended")
    for queue in ("diode", "saur"):
        shop.job(jobs[queue], "broken-off")
    page.shows("#machine-state", "Idle")
    assert "spare" not in page.text("#news")


def once_the_server_has_gone(shop, page):
    shop.server.kill()
    shop.server.wait()
    page.browser.execute_script(COUNT)
    assert_lost(page)
    page.press("#stop")
    page.shows("#news", "spare: The page could not reach its server. Use the machine's own stop.")


def main():
    with Workshop(sys.argv[1]) as shop:
        jobs = start_jobs(shop)
        page = Page(shop)
        shop.callback(page.keep, "running-last")
        eventually(lambda: all(percents(shop)), "the jobs to begin")
        paused_and_resumed(page, jobs)
        a_cancel_asks_first(shop, page, jobs)
        beside_an_old_job(page)
        while_the_server_hangs(shop, page, jobs)
        alt_s_while_cupsd_hangs(shop, page, jobs)
        once_the_server_has_gone(shop, page)


if __name__ == "__main__":
    main()

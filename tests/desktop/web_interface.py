"""Adds a Lasersaur on CUPS's web page in Chromium, changes its defaults there, and prints: web_interface.py BIN"""
import json
import socket
import sys

from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select

from browser import open_browser
from workshop import SQUARE, Workshop, eventually, screenshot_path


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def main():
    port = free_port()
    with Workshop(sys.argv[1], port) as shop:
        device = shop.machine("lasersaur")
        browser = open_browser(shop)

        def field(selector):
            return browser.find_element(By.CSS_SELECTOR, selector)

        def press(label):
            if path := screenshot_path("web-" + label.replace(" ", "-")):
                browser.save_screenshot(path)
            buttons = browser.find_elements(By.CSS_SELECTOR, f'input[type=submit][value="{label}" i]')
            next(button for button in buttons if button.is_displayed()).click()

        browser.get(f"http://127.0.0.1:{port}/admin")
        press("Add Printer")
        field('input[value^="burin-serial|"], input[value="burin-serial"]').click()
        press("Continue")
        field("input[type=url][name=DEVICE_URI], input[type=text][name=DEVICE_URI]").clear()
        field("input[name=DEVICE_URI]").send_keys(device)
        press("Continue")
        field("input[type=text][name=PRINTER_NAME]").send_keys("laser")
        press("Continue")
        Select(field("select[name=PPD_MAKE]")).select_by_visible_text("Nortd Labs")
        press("Continue")
        Select(field("select[name=PPD_NAME]")).select_by_value("burin-driver:lasersaur.ppd")
        press("Add Printer")
        press("Set Printer Options")
        field('a[href="#InstallableOptions"]').click()
        Select(field("select[name=PowerLimit]")).select_by_value("60")
        browser.find_element(By.LINK_TEXT, "Pens").click()
        Select(field("select[name=RedPower]")).select_by_value("40")
        Select(field("select[name=RedSpeed]")).select_by_value("Custom")
        field('input[name="RedSpeed.Value"]').clear()
        field('input[name="RedSpeed.Value"]').send_keys("12.5")
        press("Set Default Options")

        def queue():
            return json.loads(shop.burin("queue", "list", "laser", "--json"))[0]

        wanted = {"RedPower": "40", "RedSpeed": "12.5", "PowerLimit": "60"}
        eventually(lambda: queue()["defaults"], "the new defaults")
        assert queue()["defaults"] == wanted and not queue()["shared"], queue()
        (shop.folder / "square.svg").write_text(SQUARE)
        shop.run("lp", "-d", "laser", shop.folder / "square.svg")
        eventually(lambda: queue()["held"], "the job to be held")
        assert shop.simulator.poll() is None
        shop.burin("queue", "release", "laser")
        figures, data = shop.received()
        assert figures["cut_mm"] == 80 and b"G1F750\nS102\n" in data, data


if __name__ == "__main__":
    main()

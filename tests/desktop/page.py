"""Works the workshop page in Chromium, from a dropped file to the wire: page.py BIN"""
import re
import sys

from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select

from browser import open_browser
from workshop import SQUARE, TOP, Workshop, eventually, screenshot_path

# An L of 40 x 20 mm at 10, 10, a blue line on it, and a black square. A browser that rendered it would say so.
DRAWING = """<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="60mm" viewBox="0 0 100 60"
 onload="top.rendered = true"><g fill="none" stroke-width="0.05">
<path d="M10 10H50V20H30V30H10Z" stroke="red"/><path d="M32 15H46" stroke="blue"/></g>
<rect x="14" y="14" width="6" height="6"/></svg>"""
WIDE_OUTLINE = SQUARE.replace("</svg>", '<rect x="2" y="2" width="40" height="40" fill="none" stroke="red" '
                                        'stroke-width="0.5"/></svg>')
MARKUP = "<img src=x onerror=top.rendered=true>"

DROP = """const files = new DataTransfer();
files.items.add(new File([arguments[0]], arguments[1], {type: "image/svg+xml"}));
document.body.dispatchEvent(new DragEvent("drop", {dataTransfer: files, bubbles: true, cancelable: true}));"""
# The box and the count of the pixels that pass a test of r, g and b.
PIXELS = """const canvas = document.getElementById("bed");
const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
const found = [1e9, 1e9, -1, -1, 0];
for (let i = 0; i < data.length; i += 4) {
    const [r, g, b, x, y] = [data[i], data[i + 1], data[i + 2], i / 4 % canvas.width, (i / 4 / canvas.width) | 0];
    if (TEST)
        found.splice(0, 5, Math.min(found[0], x), Math.min(found[1], y), Math.max(found[2], x),
                     Math.max(found[3], y), found[4] + 1);
}
return found;"""
# The fields that are narrower than their value, or a list's widest choice. Long labels may end in an ellipsis.
CLIPPED = """const isClipped = control => {
    if (control.tagName === "INPUT")
        return control.scrollWidth > control.clientWidth;
    const free = control.parentNode.appendChild(control.cloneNode(true));
    free.style.cssText = "position: fixed; width: auto; max-width: none";
    const lacking = free.offsetWidth - control.offsetWidth;
    free.remove();
    return lacking > 0 && !(getComputedStyle(control).textOverflow === "ellipsis" && control.offsetWidth >= 150);
};
return [...document.querySelectorAll("select, input:not([type])")]
    .filter(control => control.checkVisibility() && isClipped(control))
    .map(control => control.id || control.name);"""
RED = "r > 240 && g < 110 && b < 110"
BLUE = "b > 240 && r < 150 && g < 150"
BURNT = "r < 160 && r - b > 50 && g - b > 20"


class Page:
    def __init__(self, shop):
        self.browser = open_browser(shop)
        self.browser.get(shop.serve())

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.browser.execute_script("return document.querySelector(arguments[0]).innerText", selector)

    def shows(self, selector, part):
        try:
            eventually(lambda: part in self.text(selector), part, 40)
        except AssertionError:
            raise AssertionError(f"No {part!r} in {selector}: {self.text('body')}") from None

    def press(self, selector):
        eventually(lambda: self.find(selector).is_enabled() and self.find(selector).is_displayed(), selector, 40)
        self.find(selector).click()

    def type(self, selector, text):
        self.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)

    def settle(self):
        eventually(lambda: self.find("#bed").get_attribute("aria-busy") == "false", "the picture")

    def pixels(self, test):
        self.settle()
        return self.browser.execute_script(PIXELS.replace("TEST", test))

    def resize(self, width, height, mobile=False):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": mobile})
        eventually(lambda: self.browser.execute_script("return innerWidth") == width, "the new size")

    def clipped(self):
        return self.browser.execute_script(CLIPPED)

    def keep(self, name):
        self.settle()
        if path := screenshot_path("page-" + name):
            self.browser.save_screenshot(path)


def lit_moves(data):
    """The ends of the Lasersaur's G1 moves, by their power and feed."""
    moves, state = {}, {}
    for line in data.decode().split():
        state.update((letter, float(value)) for letter, value in re.findall(r"([A-Z])([-.\d]+)", line))
        if line.startswith("G1X") or line.startswith("G1Y"):
            moves.setdefault((state["S"], state["F"]), []).append((state["X"], state["Y"]))
    return moves


def from_a_drop_to_the_wire(shop, page):
    page.shows("#machine-state", "Idle")
    page.keep("empty")
    page.browser.execute_script(DROP, DRAWING, MARKUP + ".svg")
    page.shows("#facts", "40 × 20 mm at 10, 10")
    assert page.text("#title") == MARKUP + ".svg"
    left, top, right, bottom, _ = page.pixels(RED)
    scale = (right - left) / 40
    assert abs((bottom - top) / scale - 20) < 0.3
    burnt = page.pixels(BURNT)
    assert abs((burnt[0] - left) / scale - 4) < 0.3 and abs((burnt[2] - burnt[0]) / scale - 6) < 0.3, burnt
    assert [row.get_attribute("data-pen") for row in page.browser.find_elements(By.CSS_SELECTOR, "#pens tbody")
            if row.is_displayed()] == ["Black", "Red", "Blue"]

    solid = page.pixels(BLUE)[4]
    page.press("[name=BlueScore]")
    page.shows("[data-pen=Blue]", "Scores 14 mm")
    assert 0 < page.pixels(BLUE)[4] < 0.7 * solid
    page.press("#compare")
    assert page.find("#original img").get_attribute("src").startswith("data:image/png")
    page.keep("original")
    page.press("#compare")

    # The engraving runs first, and the outline last.
    page.find("#time").send_keys(Keys.HOME, Keys.PAGE_UP, Keys.PAGE_UP)
    assert page.pixels(RED)[4] == 0 and 0 < page.pixels(BURNT)[4] < 0.8 * burnt[4]
    page.keep("playing")
    page.find("#time").send_keys(Keys.END)

    by = round(5 * scale), round(3 * scale)
    ActionChains(page.browser).drag_and_drop_by_offset(page.find("#bed"), *by).perform()
    eventually(lambda: abs(float(page.find("#x").get_attribute("value")) - 15) < 0.25, "the drag")
    assert abs(page.pixels(RED)[0] - left - 5 * scale) < 3
    page.type("#x", "100")
    page.shows("#facts", "at 100, ")
    page.type("#y", "40")
    page.shows("#facts", "at 100, 40")
    page.find("#bed").send_keys(Keys.SHIFT, Keys.DOWN, Keys.NULL, Keys.RIGHT, Keys.RIGHT)
    page.shows("#facts", "at 102, 50")
    page.press("#turn")
    page.shows("#facts", "20 × 40 mm at 102, 50")
    # The black square is at the top right, and a mirror takes it to the top left.
    for pressed, is_left in (("true", True), ("false", False)):
        page.press("#mirror")
        eventually(lambda: page.find("#mirror").get_attribute("aria-pressed") == pressed, "the mirror")
        outline, square = page.pixels(RED), page.pixels(BURNT)
        assert (square[0] + square[2] < outline[0] + outline[2]) == is_left
        assert square[1] + square[3] < outline[1] + outline[3]

    page.type("[name=RedPower]", "90")
    assert "80 %" in page.find("[name=RedPower]").get_attribute("validationMessage")
    Select(page.find("#material")).select_by_value("birch")
    page.shows("[data-pen=Red]", "power 60 %, speed 10 mm/s")
    # This is the queue's default, which a dialog's echo could not set against a material.
    page.type("[name=RedPower]", "20")
    page.type("[name=BluePower]", "40")
    page.shows("[data-pen=Blue]", "power 40 %")
    page.press("#save")
    page.type("#name", "birch-light")
    page.shows("#material", "birch-light")
    assert "RedPower = 20" in shop.burin("material", "show", "birch-light")
    page.press("#fit-work")
    page.keep("placed")

    page.press("#trace")
    traced = shop.wire()
    assert b"G0X122Y90" in traced and not lit_moves(traced), traced
    page.press("#release")
    outline = lit_moves(shop.wire())[51, 600]
    assert set(outline) == {(122, 50), (122, 90), (112, 90), (112, 70), (102, 70), (102, 50)}, outline
    page.shows("#recent", "done")


def cures_and_second_runs(shop, page):
    number = shop.lp("laser", WIDE_OUTLINE, "-t", "Coaster")
    page.shows("#title", "Coaster")
    page.shows("#notices", "Doubt")
    page.keep("doubt")
    page.press("#notices button")
    page.shows("#facts", "40 × 40 mm")
    page.type("#repeat", "3")
    page.shows("[data-pen=Red]", "720 mm")
    page.press("#arrange")
    eventually(lambda: page.find("#arrange").get_attribute("aria-pressed") == "true", "the arranging")
    page.type("#repeat", "1")
    page.shows("[data-pen=Red]", "240 mm")
    page.type("#x", "1210")
    page.shows("#notices", "Refused")
    assert not page.find("#release").is_enabled()
    page.press("#undo")
    page.shows("[data-pen=Red]", "240 mm")
    assert re.search(r"\b240 mm of cuts, \d+ mm of travel", shop.job(number, "held")["message"])
    page.press("#cancel")
    shop.job(number, "cancelled")
    page.press("#job-1")
    page.shows("#facts", "20 × 40 mm at 102, 50")
    page.press("#again")
    shop.job(number + 1, "held")
    page.shows("#consequence", "starts at once")
    page.shows("[data-pen=Red]", "power 20 %, speed 10 mm/s")
    shop.run("lp", "-i", str(number + 1), "-o", "RedSpeed=0.1", "-o", "RedPasses=9")
    page.shows("#news", "changed elsewhere")
    page.shows("[data-pen=Red]", "speed 0.1 mm/s")
    page.press("#release")
    eventually(lambda: page.find("#left").is_displayed(), "the progress")
    page.shows("#left", "min left")
    page.keep("running")
    page.press("#stop")
    page.shows("#news", "beam and the air off")
    assert b"M81" in shop.wire()
    page.shows("#recent", "broken off")
    page.keep("stopped")
    page.press("#checked")
    page.shows("#machine-state", "Idle")
    (shop.folder / "bytes").unlink(missing_ok=True)
    page.press("#command-home")
    assert b"G30" in shop.wire()
    page.press("#pad [aria-label='Jog right']")
    assert b"G0X10Y0" in shop.wire()


def on_a_tablet(shop, page):
    page.find("#file").send_keys(str(TOP / "examples/box.svg"))
    page.shows("#facts", "120 × 85 mm")
    eventually(page.find("#release").is_enabled, "the job to be held")
    page.keep("box")
    page.browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": True})
    for width, height in ((1180, 820), (820, 1180)):
        page.resize(width, height, mobile=True)
        page.keep(f"tablet-{width}")
        assert page.browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")
        assert page.browser.execute_script("""scrollTo(0, 1e4);
            const box = document.getElementById("stop").getBoundingClientRect();
            const found = document.elementFromPoint(box.left + 5, box.top + 5).id;
            scrollTo(0, 0);
            return found""") == "stop"
    before = page.pixels(RED)
    x, y = 410, page.find("#bed").location["y"] + page.find("#bed").size["height"] // 2
    for kind, spread in (("touchStart", 100), ("touchMove", 75), ("touchMove", 50), ("touchEnd", 0)):
        fingers = [{"x": x + side * spread, "y": y, "id": side + 1} for side in (-1, 1) if spread]
        page.browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    after = page.pixels(RED)
    assert abs((after[2] - after[0]) / (before[2] - before[0]) - 0.5) < 0.03, (before, after)
    assert "at 10, 10" in page.text("#facts")


def with_long_values(shop, page):
    """No field hides a part of its value."""
    page.browser.execute_script("""document.querySelectorAll("details").forEach(each => each.open = true);
        document.querySelectorAll("#pens tbody").forEach(rows => rows.hidden = false);
        for (const field of document.querySelectorAll("#placing input"))
            field.value = field.id === "repeat" ? "100" : "1000.5";
        for (const field of document.querySelectorAll("#pens input:not([type])"))
            Object.assign(field, {className: "own", value: field.name.endsWith("Passes") ? "100" : "100.5"});""")
    for width, height in ((390, 844), (1280, 900)):
        page.resize(width, height)
        page.keep(f"fields-{width}")
        assert not page.clipped(), (width, page.clipped())
        assert page.browser.execute_script("""return [document.documentElement, document.querySelector("aside")]
            .every(part => part.scrollWidth <= part.clientWidth)"""), width
    page.browser.refresh()
    page.shows("#facts", "at 10, 10")


def undoing_beside_somebody_else(shop, page):
    number = page.browser.current_url.rpartition("#")[2]
    page.type("[name=RedPower]", "70")
    page.shows("[data-pen=Red]", "power 70 %")
    page.type("#y", "30")
    page.shows("#facts", "at 10, 30")
    shop.run("lp", "-i", number, "-o", "RedPower=25")
    page.shows("[data-pen=Red]", "power 25 %")
    page.press("#undo")
    page.shows("#facts", "at 10, 10")
    assert "power 25 %" in page.text("[data-pen=Red]")
    page.press("#undo")
    page.shows("#news", "Undo has left RedPower alone")
    assert "power 25 %" in page.text("[data-pen=Red]") and not page.find("#undo").is_enabled()


def beside_another_page(shop, page):
    """The second takes the state from the first, and asks for itself once that is closed."""
    browser = page.browser
    address, first = browser.current_url, browser.current_window_handle
    browser.switch_to.new_window("window")
    second = browser.current_window_handle
    browser.get(address)
    page.shows("#facts", "120 × 85 mm at 10, 10")
    browser.switch_to.window(first)
    page.type("#x", "30")
    page.shows("#facts", "at 30, 10")
    browser.switch_to.window(second)
    page.shows("#facts", "at 30, 10")
    page.shows("#news", "changed elsewhere")
    browser.switch_to.window(first)
    browser.close()
    browser.switch_to.window(second)
    shop.run("lp", "-i", address.rpartition("#")[2], "-o", "OffsetX=30")
    page.shows("#facts", "at 40, 10")


def after_a_lost_request(shop, page):
    page.browser.execute_cdp_cmd("Network.enable", {})
    page.browser.execute_cdp_cmd("Network.setBlockedURLs", {"urls": ["*/api/jobs/*"]})
    shop.run("lp", "-i", page.browser.current_url.rpartition("#")[2], "-o", "OffsetX=50")
    page.shows("#hint", "could not reach")
    page.browser.execute_cdp_cmd("Network.setBlockedURLs", {"urls": []})
    page.shows("#facts", "at 60, 10")


def main():
    with Workshop(sys.argv[1]) as shop:
        shop.burin("material", "add", "birch", "-m", "lasersaur", "-o", "RedPower=60", "-o", "RedSpeed=10")
        shop.burin("queue", "add", "laser", "-m", "lasersaur", "--device", shop.machine("lasersaur", once=False),
                   "-o", "PowerLimit=80")
        page = Page(shop)
        shop.callback(page.keep, "last")
        from_a_drop_to_the_wire(shop, page)
        cures_and_second_runs(shop, page)
        on_a_tablet(shop, page)
        undoing_beside_somebody_else(shop, page)
        assert page.browser.execute_script("return top.rendered") is None
        assert not page.browser.execute_script(
            "return performance.getEntriesByType('resource').filter(each => !each.name.startsWith(origin))")
        # On a busy computer, the server may run out of patience with cupsd.
        errors = [entry for entry in page.browser.get_log("browser")
                  if entry["level"] == "SEVERE" and "/api/state" not in entry["message"]]
        assert not errors, errors
        with_long_values(shop, page)
        beside_another_page(shop, page)
        after_a_lost_request(shop, page)


if __name__ == "__main__":
    main()

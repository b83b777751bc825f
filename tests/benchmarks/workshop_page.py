"""Measures the workshop page in Chromium, for docs/performance.md: workshop_page.py BIN [FILE...]"""
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "desktop"))
from page import Page  # noqa: E402
from workshop import TOP, Workshop, eventually  # noqa: E402

# From a change of power to the end of the first whole picture of the new job.
REDRAW = """const [power, done] = arguments;
const field = [...document.querySelectorAll("#pens tbody:not([hidden]) [name$=Power]")][0];
const start = performance.now();
field.value = power;
field.dispatchEvent(new Event("change"));
(function look() {
    if (document.getElementById("pens").textContent.includes(`power ${power} %`) &&
        document.getElementById("bed").ariaBusy === "false")
        done(performance.now() - start);
    else
        requestAnimationFrame(look);
})();"""
# The times between frames, with the view moved in each.
PAN = """const [done] = arguments;
const times = [];
(function step() {
    times.push(performance.now());
    document.getElementById("bed").dispatchEvent(
        new KeyboardEvent("keydown", {key: times.length % 8 < 4 ? "ArrowLeft" : "ArrowRight", ctrlKey: true}));
    times.length < 240 ? requestAnimationFrame(step) : done(times.slice(1).map((time, i) => time - times[i]));
})();"""


def strokes(count):
    chance = random.Random(1)
    lines = "".join(f"M{chance.uniform(5, 1195):.2f} {chance.uniform(5, 595):.2f}"
                    f"l{chance.uniform(-1, 1):.2f} {chance.uniform(0.2, 1):.2f}" for _ in range(count))
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="1200mm" height="600mm" viewBox="0 0 1200 600">'
            f'<path d="{lines}" fill="none" stroke="red" stroke-width="0.05"/></svg>')


def show(shop, page, path, *options):
    """False if it has no cuts."""
    shop.run("cancel", "-a")
    name = Path(path).name
    subprocess.run([shop.program, "print", "-d", "laser", "-o", "Engrave=False", "-o", "Position=TopLeft", "--hold",
                    *options, path], env=shop.environment, capture_output=True)
    page.press(f"#active button[title$='{name}']")
    page.shows("#title", name)
    eventually(lambda: page.text("#facts") or "Refused" in page.text("#hint"), name)
    page.settle()
    return bool(page.text("#facts"))


def redraw(page):
    return statistics.median(page.browser.execute_async_script(REDRAW, power) for power in (31, 32, 33, 34, 35))


def among_others(page):
    """With nine more windows, which show first the job that changes, and then another."""
    browser = page.browser
    address, first = browser.current_url, browser.current_window_handle

    def measure():
        browser.switch_to.window(first)
        # New windows keep the browser itself busy for a while.
        time.sleep(15)
        return statistics.median(redraw(page) for _ in range(5))

    before = measure()
    for _ in range(9):
        browser.switch_to.new_window("window")
        browser.get(address)
        page.shows("#facts", "mm")
    others = [window for window in browser.window_handles if window != first]
    same = measure()
    for window in others:
        browser.switch_to.window(window)
        page.press("#recent button")
    other = measure()
    for window in others:
        browser.switch_to.window(window)
        browser.close()
    alone = (before + measure()) / 2
    print(f"\n| Nine more pages show | A change takes | Against {alone:.0f} ms for one page |\n|---|---|---|")
    for what, among in (("another job", other), ("the same job", same)):
        print(f"| {what} | {among:.0f} ms | {among / alone:.2f} |")


def main():
    with Workshop(sys.argv[1]) as shop:
        shop.burin("queue", "add", "laser", "-m", "lasersaur", "--device", shop.machine("lasersaur"),
                   "-o", "BedWidth=2000", "-o", "BedHeight=2000")
        page = Page(shop)
        print("| Cuts of | Redrawn in | `burin preview` | Ratio |\n|---|---|---|---|")
        for path in sys.argv[2:] or [TOP / "examples/box.svg"]:
            if show(shop, page, path):
                start = time.monotonic()
                subprocess.run([shop.program, "preview", "-d", "laser", "-o", "Engrave=False Position=TopLeft",
                                path], env=shop.environment, capture_output=True)
                alone, drawn = 1000 * (time.monotonic() - start), redraw(page)
                print(f"| {Path(path).name} | {drawn:.0f} ms | {alone:.0f} ms | {drawn / alone:.1f} |", flush=True)

        print("\n| Paths | Median frame while panning | Slowest of 240 |\n|---|---|---|")
        for count in (100_000, 100):
            show(shop, page, shop.put(f"{count}.svg", strokes(count)), "-o", "CutOrder=Drawing")
            page.press("#fit-work")
            page.keep(f"{count}-paths")
            frames = page.browser.execute_async_script(PAN)
            print(f"| {count} | {statistics.median(frames):.1f} ms | {max(frames):.1f} ms |", flush=True)

        show(shop, page, TOP / "examples/box.svg")
        among_others(page)


if __name__ == "__main__":
    main()

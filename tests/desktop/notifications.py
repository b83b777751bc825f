"""Prints with lp, and reads what a real notification daemon, dunst, shows: notifications.py BIN"""
import subprocess
import sys
import time

from workshop import SQUARE, Workshop, eventually

DOUBTED = SQUARE.replace("</svg>", '<rect x="2" y="2" width="40" height="40" fill="none" stroke="red" '
                                   'stroke-width="0.5"/></svg>')


def main():
    with Workshop(sys.argv[1]) as shop:
        shop.burin("queue", "add", "laser", "-m", "uls-x660", "--device", shop.machine("uls-x660", once=False))
        shop.job(shop.lp("laser", SQUARE, "-t", "earlier"), "stored")
        screen = shop.start("Xvfb", "-displayfd", "1", "-nolisten", "tcp", stdout=subprocess.PIPE, text=True)
        bus = shop.start("dbus-daemon", "--session", "--nofork", "--print-address",
                         f"--address=unix:dir={shop.folder}", stdout=subprocess.PIPE, text=True)
        shop.environment.update(DISPLAY=":" + screen.stdout.readline().strip(),
                                DBUS_SESSION_BUS_ADDRESS=bus.stdout.readline().strip())
        settings = shop.put("dunstrc", "[global]\nmarkup = full\n")
        shown = shop.folder / "shown"
        shop.start("stdbuf", "-oL", "dunst", "-print", "-config", settings,
                   stdout=shop.enter_context(shown.open("w")), stderr=subprocess.DEVNULL)
        # Otherwise the bus would start another.
        eventually(lambda: "true" in shop.run(
            "dbus-send", "--session", "--print-reply", "--dest=org.freedesktop.DBus", "/",
            "org.freedesktop.DBus.NameHasOwner", "string:org.freedesktop.Notifications"), "dunst")
        shop.start(shop.program, "notify")
        # Jobs that end before it has started are no news.
        eventually(lambda: shop.lp("laser", SQUARE, "-t", "first") and time.sleep(2) or shown.read_text(), "news")

        def tells(*parts):
            eventually(lambda: any(all(part in one for part in parts) for one in shown.read_text().split("\n}")),
                       parts, 30)

        tells("Stored: first on laser", "start it at the laser", "20 x 20 mm", "power 20 %")
        shop.lp("laser", DOUBTED, "-t", "second")
        tells("Stored, with a doubt: second", "Not cut", "CRITICAL")
        shop.lp("laser", SQUARE, "-t", "third", "-o", "Material=<b>oak")
        tells("Refused: third", "There is no material", "&lt;b&gt;oak")
        shop.burin("queue", "set", "laser", "-o", "HoldJobs=True")
        number = shop.lp("laser", SQUARE, "-t", "fourth")
        tells("Held: fourth", f"burin queue release {number}")
        assert "earlier" not in shown.read_text() and shown.read_text().count("summary: 'Refused") == 1


if __name__ == "__main__":
    main()

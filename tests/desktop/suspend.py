"""Asks a stand-in for logind, python-dbusmock's, what holds off a suspend during a job: suspend.py BIN"""
import os
import subprocess
import sys
import tempfile

from workshop import SQUARE, Workshop, eventually

BUS = """<busconfig><type>system</type><listen>unix:path={}</listen><policy context="default"><allow user="*"/>
<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>"""


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        with Workshop(sys.argv[1], bus=f"{folder}/bus") as shop:
            shop.start("dbus-daemon", "--nofork", "--print-address", "--config-file",
                       shop.put("bus.conf", BUS.format(f"{folder}/bus")), stdout=subprocess.PIPE).stdout.readline()
            shop.start(sys.executable, "-m", "dbusmock", "--template", "logind", stdout=subprocess.DEVNULL)

            def locks():
                return shop.run("dbus-send", "--system", "--print-reply", "--dest=org.freedesktop.login1",
                                "/org/freedesktop/login1", "org.freedesktop.login1.Manager.ListInhibitors",
                                check=False)

            eventually(locks, "logind")
            shop.burin("queue", "add", "laser", "-m", "grbl-400x400", "-o", "HoldJobs=False",
                       "--device", shop.machine("grbl-400x400", once=False))
            assert "Burin" not in locks()
            number = shop.lp("laser", SQUARE, "-t", "slow", "-o", "RedSpeed=0.1", "-o", "RedPasses=50")
            words = ('"sleep:handle-lid-switch"', '"Burin"', '"block"')
            eventually(lambda: all(word in locks() for word in words), "the job's lock")
            assert f"job {number}" in locks()
            shop.run("cancel", str(number))
            eventually(lambda: "Burin" not in locks(), "the lock to go with the job")


if __name__ == "__main__":
    main()

"""Installs Burin in one of the manual's two ways, and prints with it: prints.py package|cmake BUILD"""
import os
import stat
import subprocess
import sys
import urllib.request
from pathlib import Path

from system import TOP, Machine, begin, cups, eventually, hide, install, job, lp, package_in, run

EXAMPLE = "/usr/share/doc/printer-driver-burin/examples/box.svg"
AS_A_USER = ("setpriv", "--reuid=daemon", "--regid=daemon", "--clear-groups", "env", "USER=daemon")


def has_all_of(package):
    run("dpkg-deb", "--extract", package, "unpacked")
    for packed in Path("unpacked").rglob("*"):
        installed = "/" / packed.relative_to("unpacked")
        mode = installed.stat().st_mode & ~stat.S_ISGID
        alike = installed.is_dir() if packed.is_dir() else mode == packed.stat().st_mode
        assert alike, installed
    assert Path("/var/lib/burin").stat().st_mode & 0o7777 == 0o775
    assert Path("/etc/burin/materials").group() == "lpadmin"


def prints_the_example(laser):
    run("burin", "queue", "add", "laser", "-m", "uls-x660", "--device", laser.uri)
    run("burin", "doctor")
    message = job(lp("laser", "RedPower=60", file=EXAMPLE, before=AS_A_USER), "stored")["message"]
    # The lid is 120 x 85 mm, with ten notches 3 mm deep and a hole of 24 mm.
    assert f"{2 * (120 + 85) + 10 * 2 * 3 + 24 * 3.1416:.0f} mm of cuts" in message, message
    run("burin", "convert", "-d", "laser", "-o", "RedPower=60", "--output", "converted", EXAMPLE)
    received = laser.wire()
    assert received == Path("converted").read_bytes() and b"\x1bp" + (60 * 320).to_bytes(2, "big") in received


def the_page_knows_of_a_stop():
    """The page has temporary folders of its own here, as systemd gives it."""
    run("burin", "machine", "laser", "stop")
    private = "mount -t tmpfs private /tmp; mount -t tmpfs private /var/tmp; exec burin serve"
    server = subprocess.Popen(["unshare", "--mount", "sh", "-ec", private], stdout=subprocess.PIPE, text=True)
    with urllib.request.urlopen(server.stdout.readline().strip().rstrip("/") + "/api/state") as reply:
        state = reply.read().decode()
    assert "stopped the machine" in state, state
    server.terminate()


def any_user_may_stop_but_not_forget():
    run("burin", "machine", "laser", "checked")
    records = set(Path("/var/lib/burin").iterdir())
    run(*AS_A_USER, "burin", "machine", "laser", "stop", check=False)
    run(*AS_A_USER, "rm", "-f", *Path("/var/lib/burin").iterdir(), check=False)
    for record in records:
        run(*AS_A_USER, "/usr/libexec/burin/burin-records", "remove", record.name, check=False)
    assert all(record.exists() for record in records if record.suffix not in (".job", ".stop"))
    assert "stopped the machine" in run("burin", "machine", "laser", "status")
    run(*AS_A_USER, "burin", "machine", "laser", "checked")
    assert "stopped the machine" not in run("burin", "machine", "laser", "status")


def a_lost_folder_holds_the_next_job():
    run("rm", "-r", "/var/lib/burin")
    number = lp("laser")
    assert "set-up" in job(number, "held")["message"]
    run("/usr/libexec/burin/set-up")
    run("burin", "queue", "release", str(number))
    eventually(lambda: "has been lost" in job(number, "held")["message"], "the job to be held for the lost record")


def main():
    way, build = sys.argv[1:]
    begin()
    cups("start")
    # Without /var/lib/burin, as an older `cmake --install` left it, this stop is recorded elsewhere.
    run(f"{build}/bin/burin", "machine", "-m", "gcc-expert24", "--device", os.path.abspath("cutter"), "stop",
        check=False)
    if way == "package":
        install(package_in(build))
    else:
        run("cmake", "--install", build)
    has_all_of(package_in(build))
    hide(build, TOP)

    prints_the_example(Machine("laser", "uls-x660"))
    the_page_knows_of_a_stop()
    run("burin", "queue", "add", "cutter", "-m", "gcc-expert24", "--device", Machine("cutter", "gcc-expert24").uri)
    assert "stopped the machine" in job(lp("cutter"), "held")["message"]
    any_user_may_stop_but_not_forget()
    a_lost_folder_holds_the_next_job()
    if way == "package":
        run("dpkg", "--purge", "printer-driver-burin")
        assert not Path("/var/lib/burin").exists() and "laser" in run("lpstat", "-v")


if __name__ == "__main__":
    main()

"""Upgrades a workshop that has queues, a preset, a held job and a stopped machine: upgrade.py BUILD OLD [ARCHIVE]

OLD is an older release's package, which is installed and used first, or an archive of what that left on the disk.
ARCHIVE is where to write such an archive, for tests/fixtures.
"""
import json
import re
import sys
from pathlib import Path

from system import FOLDER, TOP, Machine, begin, cups, eventually, hide, install, job, lp, package_in, run

MODELS = ("uls-x660", "g3v8-600x400", "lasersaur", "gcc-expert24", "ioline-30", "grbl-400x400", "ruida-900x600",
          "epilog-legend-36ext", "hpgl-600")
STORED = ("etc/burin", "etc/cups/ppd", "etc/cups/printers.conf", "etc/cups/subscriptions.conf", "var/spool/cups",
          "var/cache/cups/job.cache", "var/cache/cups/burin", "var/lib/burin")
FINISHED, REFUSED, STOPPED, HELD = 1, 2, 3, 4


def machines():
    return {name: Machine(name, model)
            for name, model in (("uls", "uls-x660"), ("halted", "lasersaur"), ("laser", "lasersaur"))}


def use_the_old_release():
    """With only the commands that the first release had."""
    def says(queue, text):
        eventually(lambda: text in run("lpstat", "-l", "-W", "all", "-o", queue), text)

    here = machines()
    run("burin", "material", "add", "birch", "-m", "lasersaur", "-o", "RedPower=60", "-o", "RedSpeed=10")
    for model in (model for model in MODELS if model in run("burin", "models")):
        device = "burin-lpd://127.0.0.1" if "epilog" in model else f"burin-serial:{FOLDER}/{model}"
        run("burin", "queue", "add", model, "-m", model, "--device", device, "-o", "RedPasses=3 OffsetX=2.5")
    run("burin", "queue", "add", "uls", "-m", "uls-x660", "--device", here["uls"].uri, "-o", "RedPower=37.5")
    run("burin", "queue", "add", "halted", "-m", "lasersaur", "--device", here["halted"].uri,
        "-o", "HoldJobs=False")
    run("burin", "queue", "add", "laser", "-m", "lasersaur", "--device", here["laser"].uri, "-o", "PowerLimit=80")
    assert lp("uls") == FINISHED
    says("uls", "Stored as")
    assert lp("uls", "OffsetX=900") == REFUSED
    says("uls", "beyond the right edge")
    assert lp("halted", "RedSpeed=0.1", "RedPasses=20") == STOPPED
    eventually(lambda: re.search(r"Sent \d+ %", run("lpstat", "-p", "halted")), "the job to run")
    run("burin", "machine", "halted", "stop")
    says("halted", "had been sent")
    assert lp("laser", "Material=birch") == HELD
    says("laser", "is held")
    for machine in here.values():
        machine.switch_off()


def defaults():
    return {(ppd.stem, line) for ppd in Path("/etc/cups/ppd").glob("*.ppd")
            for line in ppd.read_text().splitlines() if line.startswith("*Default")}


def check_queues_and_preset(before, version):
    assert run("burin", "--version").split() == ["burin", version]
    assert len(before) > 700 and before <= defaults(), sorted(before - defaults())
    for ppd in Path("/etc/cups/ppd").glob("*.ppd"):
        assert f'*FileVersion: "{version}"' in ppd.read_text(), f"{ppd} was not refreshed"
    assert json.loads(run("burin", "queue", "list", "laser", "--json"))[0]["defaults"]["PowerLimit"] == "80"
    assert Path("/var/lib/burin").stat().st_mode & 0o7777 == 0o775
    assert "RedPower = 60" in run("burin", "material", "show", "birch")


def check_jobs_and_machines(here):
    # Release 0.1 kept no account of a job, which tells these outcomes apart.
    assert "Stored as" in job(FINISHED, "stored", "done")["message"]
    job(REFUSED, "refused", "cancelled")
    assert "beyond the right edge" in run("lpstat", "-l", "-W", "all", "-o", "uls")
    job(STOPPED, "broken-off")
    job(HELD, "held")
    run("lp", "-i", str(FINISHED), "-H", "restart", check=False)
    after_the_stop = lp("halted")
    message = job(after_the_stop, "held")["message"]
    assert "Somebody stopped" in message, message
    assert not any(machine.saved.exists() for machine in here.values()), "Something ran by itself."

    # Release 0.1 left no means to prove a release, so its job is held once more.
    if any(Path("/var/cache/cups/burin").glob("held-*")):
        run("burin", "queue", "release", str(HELD))
        job(HELD, "held")
        assert not here["laser"].saved.exists()
    run("burin", "queue", "release", str(HELD))
    job(HELD, "done")
    # Birch is 60 % of 255, at 600 mm a minute.
    assert here["laser"].wire().count(b"G1F600\nS153\n") == 1
    run("burin", "queue", "release", str(after_the_stop))
    job(after_the_stop, "done")
    job(lp("uls"), "stored")
    assert here["uls"].wire().count(b"\x1bp" + int(37.5 * 320).to_bytes(2, "big")) == 1


def main():
    build, old, *archive = (Path(word).resolve() for word in sys.argv[1:])
    package = package_in(build)
    version = run("dpkg-deb", "--field", package, "Version").strip()
    begin()
    if old.suffix == ".deb":
        run("dpkg", "--compare-versions", run("dpkg-deb", "--field", old, "Version").strip(), "lt", version)
        cups("start")
        install(old)
        use_the_old_release()
    else:
        # CUPS would stop a queue whose filter is missing.
        run("dpkg", "--unpack", package)
        run("tar", "-C", "/", "--touch", "-xf", old)
        cups("start")
    if archive:
        cups("stop")
        run("tar", "-C", "/", "--exclude=*.O", "--exclude=tmp", "-cJf", archive[0],
            *(name for name in STORED if Path("/", name).exists()))
        cups("start")
    before = defaults()
    install(package)
    hide(build, TOP)
    check_queues_and_preset(before, version)
    check_jobs_and_machines(machines())


if __name__ == "__main__":
    main()

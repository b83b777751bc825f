"""The computer's own CUPS and an installed Burin, inside scratch-system."""
import json
import os
import subprocess
import sys
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
sys.path.append(str(TOP / "tests/desktop"))
from workshop import SQUARE, eventually  # noqa: E402

# Queues and records name their ports by these paths, so the fixtures do too.
FOLDER = Path("/run/workshop")


def run(*command, check=True):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=check).stdout


def begin():
    assert os.path.ismount("/usr") and os.path.isdir("/run/changes"), "Run this under scratch-system."
    FOLDER.mkdir()
    (FOLDER / "square.svg").write_text(SQUARE)
    os.chdir(FOLDER)


def cups(action):
    run("/etc/init.d/cups", action)
    wanted = action == "start"
    eventually(lambda: ("is running" in run("lpstat", "-r", check=False)) == wanted, f"cups to {action}")


def package_in(build):
    [package] = Path(build).glob("printer-driver-burin_*.deb")
    return package


def install(package):
    print(run("apt-get", "install", "-qq", "--yes", "-oAPT::Sandbox::User=root", "-oDpkg::Use-Pty=0", package))


def hide(*folders):
    """So that nothing which is installed can lean on them."""
    for folder in filter(os.path.isdir, folders):
        run("mount", "-t", "tmpfs", "hidden", folder)


def lp(queue, *options, file="square.svg", before=()):
    """Returns the job's number."""
    said = run(*before, "lp", "-d", queue, *(word for option in options for word in ("-o", option)), file)
    return int(said.split()[3].rpartition("-")[2])


def job(number, *outcomes):
    """Waits until the job has one of those outcomes."""
    def found():
        jobs = json.loads(run("burin", "jobs", "--json"))
        return next((job for job in jobs if job["id"] == number and job["outcome"] in outcomes), None)
    try:
        return eventually(found, f"job {number} to be {outcomes}")
    except AssertionError:
        print(run("burin", "jobs"), Path("/var/log/cups/error_log").read_text())
        raise


class Machine:
    def __init__(self, name, model):
        self.saved = FOLDER / f"{name}.bytes"
        self.process = subprocess.Popen(
            ["burin", "simulate", "-m", model, "--link", FOLDER / name, "--save", self.saved],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.uri = self.process.stdout.readline().strip()

    def wire(self):
        """Waits for what the machine was next sent, and takes it."""
        eventually(self.saved.exists, "the machine to be sent something")
        return self.saved.rename(FOLDER / "taken").read_bytes()

    def switch_off(self):
        self.process.terminate()
        self.process.wait()
        self.saved.unlink(missing_ok=True)

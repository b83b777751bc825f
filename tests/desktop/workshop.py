"""A private cupsd and a simulated machine, for the tests that drive real applications."""
import contextlib
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]


def eventually(condition, what, seconds=90):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        if result := condition():
            return result
        time.sleep(0.1)
    raise AssertionError(f"Gave up waiting for {what}")


def screenshot_path(name):
    """BURIN_SCREENSHOTS names a folder to keep pictures in."""
    folder = os.environ.get("BURIN_SCREENSHOTS")
    return folder and f"{folder}/{name}.png"


class Workshop(contextlib.ExitStack):
    def __init__(self, bin_folder, port=""):
        super().__init__()
        self.program = f"{bin_folder}/burin"
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="burin-")))
        self.environment = dict(
            os.environ, CUPS_SERVER=f"{self.folder}/socket", HOME=str(self.folder), LC_ALL="C.UTF-8",
            BURIN_MATERIALS=f"{self.folder}/materials", BURIN_STATE=f"{self.folder}/records",
            PATH=os.environ["PATH"] + ":/usr/sbin")
        self.start(TOP / "install/private-cups", self.folder, bin_folder, str(port))
        eventually(lambda: "is running" in self.run("lpstat", "-r", check=False), "cupsd")

    def start(self, *command, **options):
        process = subprocess.Popen(command, env=self.environment, **options)
        self.callback(process.wait)
        self.callback(process.terminate)
        return process

    def run(self, *command, check=True):
        return subprocess.run(command, env=self.environment, stdout=subprocess.PIPE, text=True, check=check).stdout

    def burin(self, *arguments):
        return self.run(self.program, *arguments)

    def machine(self, model):
        """Returns its device URI. It takes one job."""
        self.simulator = self.start(
            self.program, "simulate", "-m", model, "--once", "--json", "--link", self.folder / "port",
            "--save", self.folder / "bytes", stdout=subprocess.PIPE, text=True)
        return self.simulator.stdout.readline().strip()

    def received(self):
        """The figures and the bytes of that job."""
        eventually(lambda: self.simulator.poll() is not None, "the machine to get a job")
        return json.load(self.simulator.stdout), (self.folder / "bytes").read_bytes()

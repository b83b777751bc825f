"""A private cupsd and a simulated machine, for the tests that drive real applications."""
import contextlib
import json
import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
SQUARE = """<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 50 50">
<rect x="10" y="10" width="20" height="20" fill="none" stroke="red" stroke-width="0.05"/></svg>"""


def eventually(condition, what, seconds=90):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        if result := condition():
            return result
        time.sleep(0.1)
    raise AssertionError(f"Gave up waiting for {what}")


@contextlib.contextmanager
def frozen(process):
    process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)


def screenshot_path(name):
    """BURIN_SCREENSHOTS names a folder to keep pictures in."""
    folder = os.environ.get("BURIN_SCREENSHOTS")
    return folder and f"{folder}/{name}.png"


class Workshop(contextlib.ExitStack):
    def __init__(self, bin_folder, port="", bus="/nonexistent"):
        super().__init__()
        self.program = f"{bin_folder}/burin"
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="burin-")))
        self.environment = dict(
            os.environ, CUPS_SERVER=f"{self.folder}/socket", HOME=str(self.folder), LC_ALL="C.UTF-8",
            BURIN_MATERIALS=f"{self.folder}/materials", BURIN_STATE=f"{self.folder}/records",
            DBUS_SYSTEM_BUS_ADDRESS=f"unix:path={bus}", PATH=os.environ["PATH"] + ":/usr/sbin")
        self.cupsd = self.start(TOP / "install/private-cups", self.folder, bin_folder, str(port))
        eventually(lambda: "is running" in self.run("lpstat", "-r", check=False), "cupsd")

    def start(self, *command, **options):
        process = self.enter_context(subprocess.Popen(command, env=self.environment, **options))
        self.callback(process.terminate)
        return process

    def run(self, *command, check=True):
        return subprocess.run(command, env=self.environment, stdout=subprocess.PIPE, text=True, check=check).stdout

    def burin(self, *arguments):
        return self.run(self.program, *arguments)

    def machine(self, model, once=True, name=""):
        """Returns its device URI. It takes one job, unless told otherwise. A second machine needs a name."""
        self.simulator = self.start(
            self.program, "simulate", "-m", model, *["--once", "--json"] * once,
            "--link", self.folder / f"{name}port", "--save", self.folder / f"{name}bytes",
            stdout=subprocess.PIPE, stderr=None if once else subprocess.DEVNULL, text=True)
        return self.simulator.stdout.readline().strip()

    def serve(self, *arguments, before=()):
        """Returns the address of the workshop page."""
        self.server = self.start(*before, self.program, "serve", "--listen", "127.0.0.1:0", *arguments,
                                 stdout=subprocess.PIPE, text=True)
        return self.server.stdout.readline().strip()

    def put(self, name, text):
        (self.folder / name).write_text(text)
        return str(self.folder / name)

    def lp(self, queue, text, *arguments):
        """Returns the job's number."""
        said = self.run("lp", "-d", queue, *arguments, self.put("drawing.svg", text))
        return int(said.split()[3].rpartition("-")[2])

    def job(self, number, outcome):
        """Waits until the job has that outcome."""
        def found():
            jobs = json.loads(self.burin("jobs", "--json"))
            return next((job for job in jobs if (job["id"], job["outcome"]) == (number, outcome)), None)
        return eventually(found, f"job {number} to be {outcome}")

    def wire(self, name=""):
        """Waits for what the machine was next sent, and takes it."""
        eventually((self.folder / f"{name}bytes").exists, "the machine to be sent something")
        return (self.folder / f"{name}bytes").rename(self.folder / "taken").read_bytes()

    def received(self):
        """The figures and the bytes of that job."""
        eventually(lambda: self.simulator.poll() is not None, "the machine to get a job")
        return json.load(self.simulator.stdout), (self.folder / "bytes").read_bytes()

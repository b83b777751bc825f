"""Tries the workshop page's JSON routes as a script, as other users and as other sites: page_guards.py BIN"""
import base64
import contextlib
import glob
import http.client
import itertools
import json
import math
import os
import pwd
import re
import signal
import ssl
import sys
import unittest
import urllib.parse
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from workshop import SQUARE, Workshop, eventually, frozen

BIN = sys.argv.pop(1)
ME = pwd.getpwuid(os.getuid()).pw_name
needs_root = unittest.skipUnless(os.geteuid() == 0, "only root can act as other users")


@contextlib.contextmanager
def sockets_of(user):
    os.seteuid(pwd.getpwnam(user).pw_uid if user else os.geteuid())
    try:
        yield
    finally:
        os.seteuid(os.getuid())


class Routes(unittest.TestCase):
    def setUp(self):
        self.shop = self.enterContext(Workshop(BIN))
        self.shop.burin("queue", "add", "laser", "-m", "lasersaur", "--device",
                        self.shop.machine("lasersaur", once=False))
        self.address = self.shop.serve()

    def ask(self, path, body=None, user=None, source="127.0.0.1", **headers):
        """Returns the status and the JSON."""
        place = urllib.parse.urlsplit(self.address)
        link = http.client.HTTPConnection(place.netloc) if place.scheme == "http" else http.client.HTTPSConnection(
            place.netloc, context=ssl.create_default_context(cafile=self.shop.folder / "certificate"))
        link.source_address = (source, 0)
        with sockets_of(user):
            link.connect()
        kind = "application/octet-stream" if isinstance(body, bytes) else "application/json"
        headers = {"Content-Type": kind} | {name.replace("_", "-"): value for name, value in headers.items()}
        with contextlib.closing(link):
            link.request("GET" if body is None else "POST", "/api/" + path,
                         json.dumps(body) if isinstance(body, dict) else body, headers)
            response = link.getresponse()
            return response.status, json.load(response)

    def add(self, text=SQUARE, queue="laser", **how):
        number = self.ask(f"queues/{queue}/jobs?title=square", text.encode(), **how)[1]["id"]
        self.shop.job(number, "held")
        return number

    def workers(self):
        found = []
        for path in glob.glob(f"/proc/{self.shop.server.pid}/task/*/children"):
            with contextlib.suppress(OSError):
                found += map(int, Path(path).read_text().split())
        return found

    def release(self, number, **how):
        return self.ask(f"jobs/{number}/release", {"shown": self.ask(f"jobs/{number}")[1]["shown"]}, **how)[0]

    def test_other_sites_are_refused(self):
        number = self.add()
        for headers, status in (({"Origin": "http://elsewhere.example"}, 403), ({"Origin": "null"}, 403),
                                ({"Origin": "http://127.0.0.1:1"}, 403), ({"Sec_Fetch_Site": "cross-site"}, 403),
                                ({"Host": "elsewhere.example", "Origin": "http://elsewhere.example"}, 403),
                                ({"X_Forwarded_For": "192.0.2.1"}, 403), ({"Content_Type": "text/plain"}, 415),
                                ({"Content_Encoding": "gzip"}, 411), ({"Content_Length": str(65 << 20)}, 413)):
            self.assertEqual(self.release(number, **headers), status, headers)
        self.assertEqual(self.ask("state", Host="elsewhere.example")[0], 403)
        self.assertEqual(self.ask(f"jobs/{number}/release")[0], 404)
        self.shop.job(number, "held")
        self.assertEqual(self.release(number, Origin=self.address.rstrip("/")), 200)
        self.assertIn(b"G1X30", self.shop.wire())

    def test_a_release_is_of_what_was_shown(self):
        self.shop.burin("material", "add", "card", "-m", "lasersaur", "-o", "RedSpeed=30")
        number = self.add()
        self.ask(f"jobs/{number}/options", {"options": {"Material": "card"}})
        for change in (["lp", "-i", str(number), "-o", "OffsetX=100"],
                       [self.shop.program, "queue", "set", "laser", "-o", "RedPower=90"],
                       [self.shop.program, "material", "add", "card", "-m", "lasersaur", "-o", "RedSpeed=3"]):
            shown = self.ask(f"jobs/{number}")[1]["shown"]
            self.shop.run(*change)
            status, answer = self.ask(f"jobs/{number}/release", {"shown": shown})
            self.assertEqual((status, answer["error"]["code"]), (409, "changed"), change)
        # A job that has been released may still have to wait for its turn.
        self.shop.run("cupsdisable", "laser")
        self.assertEqual(self.release(number), 200)
        self.shop.burin("queue", "set", "laser", "-o", "RedPower=100")
        self.shop.run("cupsenable", "laser")
        self.assertIn("changed since it was shown", self.shop.job(number, "held")["message"])
        self.assertFalse((self.shop.folder / "bytes").exists())
        self.assertEqual(self.release(number), 200)
        self.assertIn(b"G1F180\nS255\n", self.shop.wire())

    def test_the_page_makes_of_a_printed_job_what_the_filter_does(self):
        echoes = "RedPower=20 RedSpeed=25 Kerf=0 Mirror=false Resolution=250dpi".split()
        self.shop.burin("material", "add", "card", "-m", "lasersaur", "-o", "RedPower=40")
        for options in (["MediaType=cut-card", *echoes], ["media-col={media-type=cut-card}"], ["media=A4,cut-card"],
                        ["material=card", "page-ranges=1", "nolandscape", "Mirror", "RedLayer='a b,c'"]):
            number = self.shop.lp("laser", SQUARE, *[word for option in options for word in ("-o", option)])
            self.shop.job(number, "held")
            view = self.ask(f"jobs/{number}/options", {"options": {}})[1]
            self.assertEqual((view["fingerprint"], view["values"]["RedPower"]), (view["job"]["fingerprint"], "40"))
            self.assertEqual(self.release(number), 200)
            self.assertIn(b"S102\n", self.shop.wire())

    def test_a_job_of_a_class_runs_on_the_machine_that_it_was_shown_on(self):
        self.shop.run("lpadmin", "-p", "laser", "-c", "cutters")
        self.shop.run("cupsenable", "cutters")
        self.shop.run("cupsaccept", "cutters")
        number = self.add(queue="cutters")
        self.assertEqual(self.release(number), 200)
        self.assertEqual(self.shop.job(number, "done")["queue"], "laser")

    def test_a_refused_file_is_held_to_be_mended(self):
        tall = 'width="250mm" height="2500mm" preserveAspectRatio="none"'
        number = self.add(SQUARE.replace('width="50mm" height="50mm"', tall).replace("0.05", "0.001"))
        notice = self.ask(f"jobs/{number}")[1]["notices"][0]
        self.assertEqual((notice["code"], self.release(number)), ("off-bed", 400))
        for wrong in ({"RedPower": 101}, {"PowerLimit": 5}, {"job-hold-until": "no-hold"}, {"Kerf": []}):
            self.assertEqual(self.ask(f"jobs/{number}/options", {"options": wrong})[0], 400, wrong)
        view = self.ask(f"jobs/{number}/options", {"options": notice["cure"]})[1]
        self.assertEqual(view["bounds_mm"], [0, 0, 1000, 100])
        self.assertEqual(self.release(number), 200)
        self.shop.job(number, "done")

    def test_a_bad_file_takes_only_its_own_process(self):
        for text, code in (("%PDF-1.4 and no more", "damaged"), ("\0\1\2", "unknown-format")):
            self.assertEqual(self.ask(f"jobs/{self.add(text)}")[1]["notices"][0]["code"], code)
        self.assertEqual(self.ask("queues/laser/jobs", b"")[0], 400)
        self.assertEqual(self.ask("queues/laser/machine", b"{")[0], 400)
        self.assertEqual(self.ask("queues/laser/machine", {"command": "air"})[0], 400)
        self.shop.run("cupsdisable", "laser")
        endless = self.ask("queues/laser/jobs", b"%!PS\n{} loop")[1]["id"]
        with ThreadPoolExecutor() as pool:
            view = pool.submit(self.ask, f"jobs/{endless}")
            worker = eventually(self.workers, "a worker")[0]
            self.assertIn("air off", self.ask("queues/laser/machine", {"command": "stop"})[1]["text"])
            os.kill(worker, signal.SIGKILL)
            self.assertEqual(view.result()[0], 500)
        self.assertEqual(len(self.ask("state")[1]["jobs"]), 3)

    def test_pages_that_ask_for_one_view_share_its_process(self):
        self.shop.run("cupsdisable", "laser")
        endless = self.ask("queues/laser/jobs", b"%!PS\n{} loop")[1]["id"]
        with ThreadPoolExecutor() as pool:
            views = [pool.submit(self.ask, f"jobs/{endless}?revision=any") for _ in range(3)]
            # When one fails, the next tries for itself.
            for left in (3, 2, 1):
                workers = eventually(self.workers, "a worker")
                self.assertEqual(len(workers), 1)
                os.kill(workers[0], signal.SIGKILL)
                eventually(lambda: sum(not view.done() for view in views) == left - 1, "one answer")

    def test_a_shared_view_is_of_the_revision_asked_for(self):
        number = self.add()
        before = self.ask(f"jobs/{number}/options", {"options": {"OffsetX": 5}})[1]
        again = self.ask(f"jobs/{number}?revision={before['job']['revision']}")[1]
        self.assertEqual((again["shown"], again["bounds_mm"][0]), (before["shown"], 15))
        self.shop.run("lp", "-i", str(number), "-o", "OffsetX=100")
        revision = self.ask("state")[1]["jobs"][0]["revision"]
        for query in (f"?revision={revision}", ""):
            self.assertEqual(self.ask(f"jobs/{number}{query}")[1]["bounds_mm"][0], 110)

    def test_undo_takes_back_only_its_own_change(self):
        self.shop.burin("material", "add", "card", "-m", "lasersaur", "-o", "RedPower=40")
        number = self.add()

        def change(**body):
            return self.ask(f"jobs/{number}/options", body)[1]

        change(options={"RedPower": 90, "copies": 2})
        card = change(options={"Material": "card", "page-ranges": "1"})["altered"]
        self.assertEqual(card, {"Material": {"from": None, "to": "card"}, "RedPower": {"from": "90", "to": None},
                                "page-ranges": {"from": None, "to": "1"}})
        reset = change(reset=True)["altered"]
        change(options={"RedPower": 25})
        view = change(undo=reset)
        self.assertEqual((view["options"], view["copies"], view["page_ranges"], view["kept"]),
                         ({"Material": "card", "RedPower": "25"}, 2, "1", []))
        view = change(undo=card)
        self.assertEqual((view["options"], view["page_ranges"], view["kept"]),
                         ({"RedPower": "25"}, "", ["RedPower"]))
        for wrong in ([], {"RedPower": 1}, {"RedPower": {"from": "101", "to": "25"}},
                      {"job-hold-until": {"from": "no-hold", "to": None}}):
            self.assertEqual(self.ask(f"jobs/{number}/options", {"undo": wrong})[0], 400, wrong)

    def test_a_trace_has_the_options_of_its_job(self):
        def traced(queue, **options):
            number = self.add(queue=queue)
            self.ask(f"jobs/{number}/options", {"options": options})
            self.assertEqual(self.ask(f"jobs/{number}/trace", {})[0], 200)
            return self.shop.wire(queue)

        for queue, model, *defaults in (("ruida", "ruida-900x600"),
                                        ("grbl", "grbl-400x400", "-o", "RotaryTurn=360")):
            self.shop.burin("queue", "add", queue, "-m", model, *defaults, "--device",
                            self.shop.machine(model, once=False, name=queue))
        from_head = traced("ruida", Origin="Head", BlueSpot="a b=c")
        self.shop.burin("machine", "ruida", "trace", self.shop.put("square.svg", SQUARE), "-o", "Origin=Head")
        self.assertEqual(from_head, self.shop.wire("ruida"))
        # A pass that leaves out the drawing's corner is not traced from its own.
        both = SQUARE.replace("</svg>", '<path d="M2 2h5v5" fill="none" stroke="blue" stroke-width="0.05"/></svg>')
        number = self.shop.lp("ruida", both, "-o", "Origin=Head", "-o", "BlueMode=Skip")
        self.shop.job(number, "held")
        self.assertEqual(self.ask(f"jobs/{number}/trace", {})[0], 200)
        of_pass = self.shop.wire("ruida")
        self.shop.burin("machine", "ruida", "frame", "2", "2", "30", "30", "-o", "Origin=Head")
        self.assertEqual(of_pass, self.shop.wire("ruida"))
        # One turn is 360 mm of Y and 180 mm of the object, so the square's 20 mm take 40.
        outline = traced("grbl", Rotary=True, RotaryDiameter=round(180 / math.pi, 3))
        ends = [float(y) for y in re.findall(rb"Y([-.\d]+)", outline)[:-1]]
        self.assertAlmostEqual(max(ends) - min(ends), 40, delta=0.05)

    def test_the_state_does_not_outwait_the_patience_asked_for(self):
        with frozen(self.shop.cupsd):
            status, answer = self.ask("state?patience=1")
            self.assertEqual((status, answer["error"]["code"]), (503, "unavailable"))
        self.assertEqual(self.ask("state")[0], 200)

    @needs_root
    def test_each_user_has_the_rights_that_cups_gives(self):
        number = self.add(user="daemon")
        self.assertEqual(self.shop.job(number, "held")["user"], "daemon")
        state = self.ask("state", user="nobody")[1]
        self.assertEqual((state["user"], state["jobs"][0]["title"], state["jobs"][0]["user"]), ("nobody", "", ""))
        revision = self.ask(f"jobs/{number}", user="daemon")[1]["job"]["revision"]
        for action in (f"?revision={revision}", "", "/original"):
            self.assertEqual(self.ask(f"jobs/{number}{action}", user="nobody")[0], 403)
        for action in ("options", "again", "trace", "cancel", "move"):
            self.assertEqual(self.ask(f"jobs/{number}/{action}", {"queue": "laser"}, user="nobody")[0], 403, action)
        self.assertEqual(self.release(number, user="nobody"), 403)
        material = {"name": "oak", "options": {"RedPower": 50}}
        self.assertEqual(self.ask("queues/laser/materials", material, user="daemon")[0], 403)
        os.chmod(self.shop.folder / "port", 0o600)
        refusal = self.ask("queues/laser/machine", {"command": "home"}, "daemon")[1]["error"]
        self.assertIn("no permission", refusal["text"])
        self.assertEqual(self.release(number, user="daemon"), 200)
        self.shop.job(number, "done")

    @needs_root
    def test_an_ordinary_user_serves_nobody_else(self):
        self.shop.run("cp", self.shop.program, self.shop.folder)
        self.shop.program = self.shop.folder / "burin"
        self.address = self.shop.serve(before=["setpriv", "--reuid=daemon", "--regid=daemon", "--clear-groups"])
        self.assertEqual(self.ask("state", user="daemon")[1]["user"], "daemon")
        self.assertEqual(self.ask("state", user="nobody")[0], 403)

    def serve_with_logins(self, *arguments):
        """PAM takes the passwords in the file "passwords", and only from 127.0.0.1. "clock" moves the time."""
        folder = self.shop.folder
        (folder / "pam").mkdir()
        module = glob.glob("/usr/lib/*/pam_wrapper/pam_matrix.so")[0]
        passwords = self.shop.put("passwords", f"{ME}:right:cups\n")
        self.shop.put("pam/cups", "account required pam_succeed_if.so quiet rhost = 127.0.0.1\n" + "".join(
            f"{kind} required {module} passdb={passwords}\n" for kind in ("auth", "account")))
        self.shop.put("pam/other", "")
        faketime = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")[0]
        self.address = self.shop.serve("--login", *arguments, before=[
            "env", f"LD_PRELOAD=libpam_wrapper.so {faketime}", "PAM_WRAPPER=1",
            f"PAM_WRAPPER_SERVICE_DIR={folder}/pam", "FAKETIME_TIMESTAMP_FILE=" + self.shop.put("clock", "+0"),
            "FAKETIME_NO_CACHE=1", "FAKETIME_DONT_FAKE_MONOTONIC=1"])

    def login(self, both, **how):
        return self.ask("state", Authorization="Basic " + base64.b64encode(both.encode()).decode(), **how)

    def test_a_login_over_tls(self):
        folder = self.shop.folder
        self.shop.run("openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=shop", "-addext",
                      "subjectAltName=IP:127.0.0.1", "-keyout", folder / "key", "-out", folder / "certificate")
        self.serve_with_logins("--name", "shop.example", "--certificate", folder / "certificate",
                               "--key", folder / "key")
        self.assertEqual(self.ask("state")[0], 401)
        self.assertEqual(self.login(f"{ME}:right", Host="shop.example")[1]["user"], ME)
        for both in (f"{ME}:wrong", f"{ME}:", ME, "nobody:right"):
            self.assertEqual(self.login(both, Host="shop.example")[0], 401, both)
        self.assertEqual(self.login(f"{ME}:right", source="127.0.0.2")[0], 401)

    def test_a_login_in_use_is_checked_again(self):
        self.serve_with_logins()
        seconds = itertools.count(16, 16)

        def poll_later():
            os.replace(self.shop.put("next", f"+{next(seconds)}"), self.shop.folder / "clock")
            return self.login(f"{ME}:right")[0]

        # The module's account check refuses a user who has another service.
        for ended in (f"{ME}:changed:cups\n", f"{ME}:right:locked\n"):
            self.shop.put("passwords", f"{ME}:right:cups\n")
            self.assertEqual([poll_later() for _ in range(3)], [200] * 3)
            self.shop.put("passwords", ended)
            poll_later()
            self.assertEqual([poll_later(), self.login(f"{ME}:right")[0]], [401] * 2, ended)


if __name__ == "__main__":
    unittest.main()

"""The interactive page, in Chromium and in Firefox, on a laptop's screen."""

import io
import json
import os
import queue
import re
import shutil
import signal
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from xml.etree import ElementTree

import pytest
from helpers.command import DATASETS

import closurekit as ck

pytestmark = [pytest.mark.posix, pytest.mark.filterwarnings("ignore::closurekit.Note")]
NASTY = ["<script>alert(1)</script>", 'a"b\\N', "$x_{1}^%&#]", "@DATA@"]
SHIFT, CONTROL = {"shiftKey": True}, {"ctrlKey": True}
# It fetches each step from the test, and sends back what the page then shows. Its size is 1280 x 720 less
# the browser's bars.
FRAME = """<iframe style="width: 1280px; height: 600px"></iframe><script>
const frame = document.querySelector("iframe");
const load = name => new Promise(done => { frame.onload = done; frame.src = name; });
(async () => {
  for (let answer = null; ; ) {
    const step = await fetch("step", { method: "POST", body: JSON.stringify(answer) });
    const [name, ...values] = await step.json();
    try {
      if (name === "open") await load(values[0]);
      answer = await frame.contentWindow.act(name === "open" ? "look" : name, ...values);
    } catch (error) { answer = { error: String(error) }; }
  }
})();
</script>"""
CHROMIUM = (
    "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update "
    "--disable-quic --disable-sync --remote-debugging-port=0"
)
# Firefox's own requests for other hosts go to the test's server, and so stay on this machine.
FIREFOX = {"network.proxy.type": 1, "network.proxy.http": "127.0.0.1", "network.proxy.ssl": "127.0.0.1"}


class Browser:
    """Calling it takes a step of actions.js, and gives what is then seen."""

    def __init__(self):
        self.pages, self.steps, self.answers = {"/": FRAME}, queue.Queue(), queue.Queue()

    def __call__(self, *step):
        self.steps.put(step)
        seen = self.answers.get(timeout=120)
        assert "error" not in seen, seen
        return seen

    def open(self, thing, **options):
        thing.draw(file := io.BytesIO(), format="html", **options)
        page = file.getvalue().decode()
        assert not re.search(r"(src|href)=|url\(", page)
        script = Path(__file__).with_name("actions.js").read_text()
        self.pages["/page"] = page.replace("</body>", f"<script>{{{script}}}</script>")
        return self("open", "page")

    def first_hit(self, text):
        self("type", text)
        return self("press", "Enter")


def server_for(browser):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send(browser.pages.get(self.path, ""))

        def do_POST(self):
            if answer := json.loads(self.rfile.read(int(self.headers["Content-Length"]))):
                browser.answers.put(answer)
            if step := browser.steps.get():
                self.send(json.dumps(step))

        def send(self, text):
            self.send_response(200)
            self.send_header("Content-Type", "text/html; charset=utf-8")
            self.send_header("Cache-Control", "no-store")
            self.end_headers()
            self.wfile.write(text.encode())

        def log_message(self, *_):
            pass

    return ThreadingHTTPServer(("127.0.0.1", 0), Handler)


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def page(request, tmp_path_factory):
    if not (program := shutil.which(request.param) or shutil.which(f"{request.param}-esr")):
        pytest.skip(f"needs {request.param}")
    browser, profile = Browser(), tmp_path_factory.mktemp("profile")
    server = server_for(browser)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    if request.param == "chromium":
        flags = [*CHROMIUM.split(), f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
    else:
        ports = {f"network.proxy.{scheme}_port": server.server_port for scheme in ("http", "ssl")}
        lines = (f"user_pref({json.dumps(key)}, {json.dumps(x)});" for key, x in (FIREFOX | ports).items())
        (profile / "user.js").write_text("\n".join(lines))
        flags = ["--headless", "--no-remote", "--profile", str(profile)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "start_new_session": True}
    address = f"http://127.0.0.1:{server.server_port}/"
    with subprocess.Popen(
        [program, *flags, address], env=os.environ | {"HOME": str(profile)}, **quiet
    ) as child:
        yield browser
        os.killpg(child.pid, signal.SIGKILL)
    browser.steps.put(None)
    server.shutdown()


def europe(**options):
    return ck.Context.read(DATASETS / "europe.csv", drop="joined", **options).lattice()


def test_the_mouse(page):
    start = page.open(ck.SimplicialComplex([NASTY[:3]], NASTY).faces())
    seen = page("drag", 1, 0, 0)
    assert [seen[mark] for mark in ("scripts", "chosen", "above", "below", "dim")] == [3, 1, 3, 1, 3]
    assert seen["details"] == [f"member: {{{NASTY[0]}}}"]
    assert page("type", "ALERT")["found"] == 4
    assert page("drag", None, 50, 0)["centre"][0] < start["centre"][0]
    page("drag", 1, -2000, 2000)
    for _ in range(12):
        far = page("wheel", 100)
    assert not far["labelled"] and 7 < far["dot"] < 14 and page("press", "Enter")["labelled"]
    page("click", "fit")
    saved = ElementTree.fromstring(page("click", "save")["saved"])
    lines = [{k: float(v) for k, v in line.items() if k != "class"} for line in saved.findall(".//{*}line")]
    moved = [x for line in lines for x in (line["x1"], line["x2"]) if x < 0]
    assert len(moved) == 3 and float(saved.get("viewBox").split()[0]) < min(moved)
    assert all(line["y2"] < line["y1"] for line in lines)
    assert {dot.get("r") for dot in saved.findall(".//{*}circle")} == {"0"}


def test_the_keyboard(page):
    start = page.open(europe())
    assert start["scale"] > 0.99 and start["labelled"]
    page("leave")
    assert page("press", "+")["scale"] == pytest.approx(1.5 * start["scale"], 0.01)
    assert page("press", "-")["scale"] == pytest.approx(start["scale"], 0.01)
    assert page("press", "ArrowRight")["centre"][0] > start["centre"][0]
    assert page("press", "+", 30)["scale"] == pytest.approx(8, 0.01)
    assert page("press", "-", 60)["scale"] > 0.3
    page("press", "0")
    assert page("press", "Enter", 3)["hits"] == f"3 of {len(start['places'])}"
    assert page("press", "Enter", 1, SHIFT)["hits"].startswith("2 of")
    moved = page("press", "ArrowLeft", 2, SHIFT)["places"]
    assert [i for i, place in enumerate(moved) if place != start["places"][i]] == [1]
    cleared = page("press", "Escape")
    assert (cleared["chosen"], cleared["details"], cleared["hits"]) == (0, [], "")
    assert page("open", "page")["places"] == moved
    assert page("click", "reset")["places"] == start["places"]
    page("leave")
    assert page("press", "z", 1, CONTROL)["places"] == moved
    assert page("press", "z", 2, CONTROL)["places"] == start["places"]


def test_a_pinch_zooms_and_moves_no_node(page):
    start = page.open(ck.Poset.divisor_lattice(12))
    seen = page("pinch", 1)
    assert seen["scale"] == pytest.approx(2 * start["scale"], 0.01) and seen["places"] == start["places"]


def test_searching_a_lattice(page):
    page.open(europe(scale="nominal"))
    intent, support, extent = page.first_hit("EU NATO")["details"]
    assert "EU=yes" in intent and "NATO=yes" in intent and support.startswith("support: 23 of 31 objects")
    assert "Belgium" in extent and "Norway" not in extent
    seen = page.first_hit("Norway")
    assert "Norway" in " ".join(seen["label"]) and re.fullmatch(r"1 of \d+", seen["hits"])
    nothing = page("type", "Atlantis")
    assert (nothing["details"], nothing["hits"], nothing["found"]) == ([], "nothing found", 0)


def test_an_attribute_comes_before_the_object_of_its_name(page):
    rows = {
        str(g): [str(m) for m in (2, 3, 5, 7) if g % m == 0] + ["green tea"] * (g > 900)
        for g in range(1, 2001)
    }
    page.open(ck.Context(rows).lattice())
    assert page.first_hit("7")["label"] == ["7", "285"]
    assert page.first_hit("210")["details"][0] == "intent: {2, 3, 5, 7}"
    assert page.first_hit('"green tea" 5')["details"][0] == "intent: {5, green tea}"
    assert page("scroll")["scrolled"] > 0 == page("press", "Enter")["scrolled"]


def test_searching_classes_and_congruences(page):
    group = ck.Algebra.symmetric_group(3)
    page.open(group.subgroups().up_to("conjugacy"))
    for transposition in "132", "213", "321":
        seen = page.first_hit(transposition)
        assert (seen["hits"], seen["details"][-1]) == ("1 of 2", "class: 3 sets")
    page.open(ck.Algebra.integers_mod(12).congruences())
    assert page("type", "0 4")["found"] == page("type", "1~5")["found"] == 3  # modulo 1, 2 and 4

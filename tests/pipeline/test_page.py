"""The page as it is served, and as a user meets it in Chromium."""

import http.client
import json
import os
import re
import shlex
import shutil
import socket
import subprocess

import numpy as np
import psutil
import pytest
import record_files
from conftest import command

import wallquake
from wallquake.app.guard import MAX_UPLOAD

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
WORKER_TIMEOUT = 180_000  # ms; a first solve compiles
QUICK_CASE = "[motion]\npga = 0.3\nduration = 3\n[analysis]\nmesh = 'coarse'\n"
ICONS = "architecture|landscape|layers|water|ssid_chart|menu_book|tune|assignment|upload_file|close|cancel|edit"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    words = command("app", "--port", 0, "--no-browser")
    place = {"cwd": folder, "env": os.environ | {"TMPDIR": str(folder)}}
    process = psutil.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **place)
    process.address, process.port = re.search(r"http://127\.0\.0\.1:(\d+)", process.stdout.readline()).group(0, 1)
    yield process
    workers = process.children(recursive=True)
    process.terminate()
    assert "Traceback" not in (printed := process.communicate(timeout=60)[0]), printed
    assert not alive(workers)
    assert not list(folder.glob("wallquake-*/tab*")) and not (folder / ".nicegui").exists()


def alive(processes):
    left = psutil.wait_procs(processes, timeout=15)[1]
    return [process for process in left if process.status() != psutil.STATUS_ZOMBIE]


def ask(server, path="/", method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
    connection.request(method, path, headers={key.replace("_", "-"): value for key, value in headers.items()})
    response = connection.getresponse()
    connection.close()
    return response


SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec_WebSocket_Version": "13"}
UPGRADE |= {"Sec_WebSocket_Key": "MDEyMzQ1Njc4OWFiY2RlZg=="}
ROUTES = [
    ("/", {}, 200),
    ("/favicon.ico", {}, 200),
    (SOCKET + "polling", {}, 200),
    (SOCKET + "websocket", UPGRADE, 101),
]


def test_it_listens_on_the_loopback_address_alone(server):
    assert [each.laddr.ip for each in server.net_connections() if each.status == "LISTEN"] == ["127.0.0.1"]


@pytest.mark.parametrize(("path", "headers", "status"), ROUTES)
def test_every_route_and_socket_refuses_other_hosts_and_origins(server, path, headers, status):
    local = f"localhost:{server.port}"
    for own in ({}, {"Origin": server.address}, {"Host": local, "Origin": f"http://{local}"}):
        assert ask(server, path, **headers, **own).status == status
    others = [{"Host": host} for host in (f"other.test:{server.port}", f"localhost.test:{server.port}", "127.0.0.1:1")]
    others += [{"Origin": origin} for origin in ("http://other.test", "null", "http://127.0.0.1:1")]
    for other in (*others, {"Sec_Fetch_Site": "cross-site", "Sec_Fetch_Dest": "iframe"}):
        assert ask(server, path, **headers, **other).status == 403, other


def test_an_upload_is_refused_before_it_is_read(server):
    assert ask(server, method="POST", Content_Length=str(2 * MAX_UPLOAD)).status == 413
    assert ask(server, method="POST", Transfer_Encoding="chunked").status == 411


def test_no_other_page_may_frame_it(server):
    assert "frame-ancestors 'none'" in ask(server).getheader("Content-Security-Policy")


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(wallquake.InputError, match="another --port"):
        wallquake.serve(taken.getsockname()[1], browser=False)


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("there is no chromium on the PATH; on Debian: apt-get install chromium")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=CHROMIUM)
        yield chromium
        chromium.close()


class Tab:
    """A user's hands and eyes."""

    def __init__(self, page, folder):
        self.page, self.folder = page, folder

    def field(self, key):
        return self.page.locator(f'.q-field:has([name="{key}"])')

    def type(self, key, text):
        self.page.locator(f'[name="{key}"]').fill(text)

    def choose(self, key, option):
        self.field(key).locator(".q-field__control").click()
        self.page.get_by_role("option", name=option).click()

    def go(self, *names):
        for name in names:
            self.page.get_by_role("tab", name=name, exact=True).click()
            self.page.get_by_role("tab", name=name, exact=True, selected=True).wait_for()  # by the server's answer

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def drop(self, place, name, text):
        file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
        self.page.locator(f".drop.{place} input").set_input_files(file)

    def sees(self, text, within="body"):
        where = self.page.locator(within) if isinstance(within, str) else within
        try:
            where.get_by_text(text).locator("visible=true").first.wait_for()
        except Exception as error:
            error.add_note(f"The page reads:\n{self.page.inner_text('body')}")
            raise

    def holds(self, key, text):
        script = """([key, text]) => document.querySelector(`[name="${key}"]`)?.value === text"""
        self.page.wait_for_function(script, arg=[key, text])

    def download(self, name):
        with self.page.expect_download() as coming:
            self.press(name)
        coming.value.save_as(path := self.folder / coming.value.suggested_filename)
        return path

    def open_quick_case(self, name="quick"):
        self.drop("case", "quick.toml", f"name = '{name}'\n{QUICK_CASE}")
        self.sees("PGA 0.3 g", ".verdict")

    def same_on_the_command_line(self, cli):
        """The page's numbers, once the command that it shows has given the same."""
        ours = json.loads(self.download("Numbers (JSON)").read_text(encoding="utf-8"))
        self.download("Case file")
        theirs = cli(*shlex.split(self.page.locator(".command").inner_text())[1:], "--json")
        assert {**ours, "solve_seconds": 0} == {**theirs, "solve_seconds": 0}
        return ours


@pytest.fixture
def new_tab(server, browser, tmp_path):
    """Afterwards, no script has failed or opened a dialog, and nothing was asked of any other address."""
    contexts, faults = {}, []

    def watch(request):
        if not request.url.startswith((server.address, "data:", "blob:")):
            faults.append(request.url)

    def open_tab(locale="en-GB", width=1366):
        if locale not in contexts:
            contexts[locale] = browser.new_context(locale=locale)
        page = contexts[locale].new_page()
        page.set_viewport_size({"width": width, "height": round(0.52 * width)})
        page.set_default_timeout(WORKER_TIMEOUT)
        page.on("request", watch)
        page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
        for event in ("pageerror", "dialog"):
            page.on(event, lambda fault: faults.append(fault))
        page.goto(server.address)
        page.locator(".hand").wait_for()
        return Tab(page, tmp_path)

    yield open_tab
    for context in contexts.values():
        context.close()
    assert not faults


def test_from_opening_the_page_to_the_report(new_tab, cli):
    tab = new_tab()
    tab.sees("The wall passes the hand checks")
    tab.open_quick_case(MARKUP)

    tab.type("wall.height", "45")
    tab.sees("Give a value ≥ 0.5, ≤ 20", tab.field("wall.height"))
    tab.sees("Mend the marked values")
    tab.type("wall.height", "5.35")
    tab.sees("5.35", ".drawing")
    tab.type("wall.top_width", "0.5")
    tab.sees("The wall fails the hand checks")
    tab.type("wall.top_width", "")
    tab.go("Code")
    tab.choose("code.name", "Eurocode")
    tab.sees("Eurocodes 7 and 8", ".verdict")

    tab.type("code.waves", "1")
    tab.go("Check")
    tab.press("Check the wall")
    tab.sees("Newmark's block")
    report = tab.download("Report").read_text(encoding="utf-8")
    assert "5.35" in report and "&lt;img" in report and MARKUP not in report
    assert (
        tab.download("Report for Word").read_bytes()[:2] == b"PK"
        and b"WALL" in tab.download("Drawing (DXF)").read_bytes()
    )
    tab.page.get_by_text("Preview of the report").click()
    tab.page.frame_locator(".preview").get_by_text("Before you sign").wait_for()
    numbers = tab.same_on_the_command_line(cli)
    assert "waves = 1" in (tab.folder / "case.toml").read_text(encoding="utf-8")  # typed just before the click
    assert {check["situation"] for check in numbers["checks"]} == {"static", "seismic", "movement"}
    for view in ("Check", "Section", "Shake"):
        tab.go(view)
        assert tab.page.inner_text(".verdict .headline") == f"The wall {'passes' if numbers['passed'] else 'fails'}"
    tab.go("Check")

    tab.go("Wall")
    tab.type("wall.height", "5")
    tab.sees("The inputs have changed since this was run")
    tab.sees("Its movement has not been checked", ".verdict")
    tab.press("Undo")
    tab.sees("Numerical error", ".verdict")


def test_what_is_typed_acts_is_saved_and_can_be_undone(new_tab, cli):
    tab = new_tab(width=1920)
    tab.type("wall.face_batter", "1:0.3")
    tab.sees("1:0.3", ".drawing")
    tab.go("Fill")
    assert not tab.field("fill.saturated_unit_weight").is_visible() and not tab.field("fill.slope_width").is_visible()
    tab.type("fill.phi", "35")
    tab.sees("φ 35", ".drawing")
    tab.press("Add a layer")
    tab.type("fill.layers.0.thickness", "2")
    tab.type("fill.layers.0.phi", "40")
    tab.sees("φ 40", ".drawing")

    tab.go("Foundation")
    tab.press("Change the soil, or add layers")
    tab.sees("This value is needed", tab.field("foundation.base_friction"))
    tab.press("Keep those of hard rock: 0.7, 2400, 1/3")
    tab.holds("foundation.base_friction", "0.7")
    tab.sees("Governing", ".verdict")
    tab.type("foundation.layers.0.phi", "38")
    tab.sees("weaker than hard rock")
    tab.go("Code")
    tab.sees("(", tab.field("code.static.global_stability"))  # its source, with its mark
    tab.go("Foundation")
    tab.choose("foundation.preset", "Soft rock")
    tab.press("Undo")
    tab.holds("foundation.layers.0.phi", "38")
    tab.press("Redo")

    tab.go("Code")
    tab.sees("GB 50007 (second-hand)", tab.field("code.static.sliding"))
    assert not tab.field("code.approach").is_visible()
    tab.type("code.static.overturning", "19")
    tab.sees("Limits that are yours", ".verdict.fail")
    saved = tab.download("Save the case file")
    assert [layer.phi for layer in wallquake.make_case(saved).fill.strata] == [40, 35]
    assert cli("check", saved, "--no-time-history", "--json")["governing"] == "static overturning"
    again = new_tab()
    again.drop("case", "saved.toml", saved.read_text(encoding="utf-8"))
    again.sees("Governing: Overturning (static)", ".verdict.fail")


def test_a_record_is_refused_mended_and_shaken(new_tab, cli, tmp_path):
    tab, time_s = new_tab(), np.arange(400) * 0.01
    wave = 200 * np.sin(4 * np.pi * time_s) * np.sin(np.pi * time_s / 4)
    tab.open_quick_case()
    tab.go("Earthquake")
    tab.drop("record", "letter.txt", f"Dear colleague,\n{MARKUP}\n")
    tab.sees("letter.txt:", ".form .note.error")
    assert "wallquake-" not in tab.page.inner_text("body")  # the folder of the uploads

    tab.drop("record", "bare.txt", record_files.rows(wave, 0.01))
    tab.sees("give “Unit of the record”", ".form")
    tab.type("motion.units", "gal")
    tab.sees("400 samples at 0.01 s in cm/s²")

    (tmp_path / "三向 a.v2").write_text(text := record_files.csmip(wave, 0.01))
    tab.drop("record", "三向 a.v2", text)
    tab.sees("channel 2: 90 Deg")
    tab.choose("motion.channel", "360 Deg")
    tab.sees("channel 3: 360 Deg")
    tab.sees("Spectral acceleration", ".spectrum")

    tab.go("Shake")
    tab.press("Shake the wall")
    tab.sees("Time history beside pseudo-static")
    numbers = tab.same_on_the_command_line(cli)
    assert "channel 3" in numbers["motion"][0]
    assert wallquake.load(tab.download("Result (HDF5)")).summary()["kc"] == numbers["kc"]

    tab.sees(f"{numbers['worst_time_s']:.2f} s", ".player")
    tab.sees(f"under the base, up to {numbers['peak_contact_pressure_kpa']:.0f} kPa")
    worst = tab.page.inner_html(".movie")
    tab.page.locator(".q-slider__track-container").click(position={"x": 0, "y": 10})
    tab.sees("0.00 s", ".player")
    assert tab.page.inner_html(".movie") != worst


def test_a_long_task_leaves_the_page_alive_and_is_cancelled_alone(new_tab, server):
    busy, other = new_tab(), new_tab()
    before = set(server.children(recursive=True))
    busy.go("The paper's table")
    busy.press("Reproduce the table")
    busy.sees(re.compile(r"\d+ / \d+"), ".progress")
    workers = set(server.children(recursive=True)) - before

    busy.type("wall.height", "6.15")
    busy.go("Section")
    busy.sees("6.15", ".drawing")
    busy.page.reload()
    busy.sees("6.15", ".drawing")
    assert "4.00" in other.page.text_content(".drawing") and not other.page.locator(".progress").is_visible()

    other.open_quick_case()
    other.go("Shake")
    other.press("Shake the wall")
    busy.press("Cancel")
    busy.go("The paper's table")
    busy.sees("Cancelled.")
    assert workers and not alive(workers)
    other.sees("Time history beside pseudo-static")


def test_an_opened_case_waits_for_its_record(new_tab, tmp_path):
    tab, private = new_tab(), tmp_path / "private.txt"
    private.write_text("not for the page")
    tab.drop("case", "bad.toml", f"[wall]\n'{MARKUP}' = 1")
    tab.sees(f"bad.toml: wall.{MARKUP.replace(' ', '_')}: unknown key")
    tab.press("OK")
    tab.drop("case", "a.toml", f"[motion]\nrecord = '{private}'")
    tab.go("Earthquake", "Shake")
    tab.sees("The case names private.txt; drop that file here")
    tab.sees("Mend the marked values first.")
    assert tab.page.get_by_role("button", name="Shake the wall").is_disabled()
    assert "not for the page" not in tab.page.content()


def test_design_and_height_limit_in_chinese(new_tab, cli):
    tab = new_tab("zh-CN")
    tab.sees("常规验算通过")
    tab.type("wall.toe_depth", "９")
    tab.sees("埋深 9 会把墙埋没", tab.field("wall.toe_depth"))
    tab.type("wall.toe_depth", "")
    tab.drop("case", "quick.toml", QUICK_CASE)
    tab.sees("峰值加速度 0.3 g")

    tab.go("断面优化")
    tab.page.get_by_text("选项").click()
    tab.page.get_by_text("进行时程分析").click()
    tab.type("bounds.back_batter", "-0.1:0")
    tab.press("寻找最省断面")
    tab.sees("已找到断面")
    assert "挡土墙" in tab.download("计算书").read_text(encoding="utf-8")
    found = wallquake.make_case(tab.download("优化断面的工程文件")).wall.section
    assert -0.1 - 1e-6 <= found.back_batter <= 1e-6
    for name in ("墙身", "填土", "地基", "水", "地震", "规范", "计算设置", "工程"):
        tab.go(name)
        shown = tab.page.inner_text(".form").replace("\n", " ")
        assert not re.findall(r"(?<![\w/])[a-z]{4,}(?![\w])", re.sub(ICONS, "", shown), re.ASCII), name
    tab.press("采用此断面")
    tab.go("断面")
    tab.sees(f"每延米圬工 {found.area:.2f} m³")

    tab.press("English")
    tab.go("Design")
    assert tab.same_on_the_command_line(cli)["area_m2"] == pytest.approx(found.area)
    tab.page.get_by_text("Options").click()
    tab.type("heights", "3,4")
    tab.press("Find the lightest wall")
    tab.sees("A section passes at every height")
    assert tab.download("Sections (CSV)").read_text().count("true") == 2
    tab.go("Height limit")
    tab.page.get_by_text("Options").click()
    for key, text in (("records", "1"), ("min_height", "4"), ("max_height", "4")):
        tab.type(key, text)
    tab.press("Find the height limit")
    tab.sees("Allowable height on hard_rock at 0.3 g")
    assert json.loads(tab.download("Numbers (JSON)").read_text())["code"] == "railway"

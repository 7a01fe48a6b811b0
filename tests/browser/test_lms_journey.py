"""Aforo inside an LMS, which is lti1p3platform on loopback, and another site to the browser."""

import json

import pytest
import requests
from playwright.sync_api import expect

from labs.grades import reviewing
from labs.models import Activity, Platform
from tests import chromium, factories
from tests.browser.test_course_journey import click
from tests.browser.test_every_page import LAYOUTS, Inspector
from tests.labs.lms.lti.visitors import platform_for, sweep_after_the_pause
from tests.lms import INSTRUCTOR, Lms
from tests.services import wait_for
from tests.sites import PASSWORD, Site


@pytest.fixture
def lms():
    with Lms(page_size=2) as started:
        yield started


@pytest.fixture
def open_browser(browser, tmp_path_factory):
    """A profile of its own, since only that has the setting for third-party cookies."""
    contexts, crashes = [], []

    def launch(*, blocking=True, width=1280, locale="en-US"):
        profile = tmp_path_factory.mktemp("profile") / "Default"
        profile.mkdir()
        choices = {"profile": {"cookie_controls_mode": int(blocking)}}
        (profile / "Preferences").write_text(json.dumps(choices))
        context = browser.browser_type.launch_persistent_context(
            profile.parent,
            executable_path=chromium.find(),
            args=["--host-resolver-rules=MAP aforo.test 127.0.0.1"],
            viewport={"width": width, "height": 800},
            locale=locale,
        )
        context.on("weberror", lambda error: crashes.append(error.error))
        contexts.append(context)
        return context.pages[0]

    yield launch
    for context in contexts:
        context.close()
    assert not crashes


def framed(page, address):
    page.goto(address)
    return page.frame_locator("[name=tool]")


def in_its_own_window(page, address):
    frame = framed(page, address)
    with page.context.expect_page() as opened:
        click(frame, "Open Aforo")
    return opened.value


def follow(page, name):
    with page.expect_navigation():
        click(page, name)


def test_from_registering_to_a_grade_in_the_lms_that_was_down(tmp_path, visit, open_browser, lms):
    aula = lms.add_course("Fluidos 2027-1")
    irene = aula.add_person("Irene", "Sol", email="irene@example.edu", roles=[INSTRUCTOR])
    ana, beto, eva = (
        aula.add_person(name, "Paz", email=f"{name}@example.edu") for name in ("Ana", "Beto", "Eva")
    )
    with Site(tmp_path) as site:
        admin = visit(site.url, "instructor", PASSWORD)
        admin.goto("/accounts/")
        follow(admin, "LMS platforms")
        admin.get_by_label("The LMS's address").fill(lms.url)
        click(admin, "Make a registration link")
        link = admin.get_by_label("Registration link").input_value()
        admin.goto(lms.admin_url)
        admin.get_by_label("Tool URL").fill(link)
        follow(admin, "Add LTI Advantage")
        with admin.frame("tool").expect_navigation():
            click(admin.frame("tool"), "Register")
        click(admin.frame("tool"), "Close")
        expect(admin.get_by_role("status")).to_have_text("Registration closed")

        # Third-party cookies are blocked. The teacher stays in the frame, on partitioned ones.
        staff = open_browser()
        frame = framed(staff, lms.deep_link_url(irene))
        click(frame, "Stay in this page")
        for name in ("Connect", "New assignment", "Head loss in pipes and fittings"):
            click(frame, name)
        frame.get_by_label("Title").fill("Informe")
        frame.get_by_label("A lab group hands in one sheet").check()
        for name in ("Save", "Choose"):
            click(frame, name)
        expect(staff.get_by_role("status")).to_have_text("Added Informe")
        [activity] = aula.activities

        frame = framed(staff, lms.launch_url(irene, activity))
        for name in ("Fluidos 2027-1", "Fetch the people from the LMS"):
            click(frame, name)
        expect(frame.locator("#changes tbody th")).to_have_text(
            ["Paz, Ana", "Paz, Beto", "Paz, Eva"]
        )
        click(frame, "Apply these changes")
        for name in ("Ana Paz", "Beto Paz"):
            frame.get_by_role("checkbox", name=name).check()
        frame.get_by_placeholder("Lab group").fill("G1")
        click(frame, "Put the ticked ones in this group")
        expect(frame.get_by_role("cell", name="G1")).to_have_count(2)

        student = in_its_own_window(open_browser(width=360), lms.launch_url(ana, activity))
        sheet = {"name": "hoja.csv", "mimeType": "text/csv", "buffer": factories.pipe_sheet()}
        student.get_by_role("heading", name="Informe").wait_for()
        student.wait_for_load_state()
        student.set_input_files("[name=file]", sheet)
        for name in ("Read my file", "Hand in"):
            click(student, name)
        expect(student.locator("#score")).to_be_visible()

        frame = framed(staff, lms.launch_url(irene, activity))
        frame.get_by_role("link", name="Start reviewing").wait_for()
        tool = staff.frame("tool")
        follow(tool, "Start reviewing")
        lms.stop()
        # This button works only if the page's script outlives the lack of storage.
        click(tool, "20")
        expect(tool.locator("#written-total")).to_have_text("20")
        tool.get_by_label("Comment", exact=True).fill("f<f_teo: revisa")
        follow(tool, "Save and release")
        grade = float(tool.locator("#queue td.n").first.inner_text())
        follow(tool, "Grades in the LMS")
        wait_for(lambda: tool.goto(tool.url) and "does not answer" in tool.content(), 60)
        lms.start()
        wait_for(lambda: len(activity.gradebook) == 2, 90)
        assert activity.gradebook == {ana.sub: grade, beto.sub: grade}
        assert activity.line_item.grades[beto.sub].comment == "f<f_teo: revisa"

        aula.people.remove(eva)
        for name in ("Fluidos 2027-1", "Fetch the people from the LMS"):
            click(frame, name)
        expect(frame.locator("#leavers").get_by_label("Paz, Eva")).to_be_checked()


def connect(lms, server, tool_url=None):
    """Returns the LMS's course, which has an assignment here."""
    aula, course = lms.add_course("Fluidos"), factories.course()
    factories.assignment(course, title="Informe")
    platform_for(lms).courses.create(context_id=aula.id, course=course)
    lms.register(tool_url or server)
    lms.tool_keys = lambda: requests.get(f"{server}/lti/jwks/").json()
    return aula, course


@pytest.mark.parametrize(
    ("host", "blocking"), [("127.0.0.1", False), ("localhost", True)], ids=["allowed", "same site"]
)
def test_a_frame_that_lacks_nothing_is_used_unasked(server, open_browser, host, blocking):
    with Lms(host) as lms:
        aula, _course = connect(lms, server)
        activity = aula.add_activity("Lab", custom={"aforo_assignment": "lab-1"})
        page = open_browser(blocking=blocking)
        frame = framed(page, lms.launch_url(aula.add_person("Ana", "Paz"), activity))
        click(frame, "Open the forms")
        frame.locator("[data-draft]").wait_for()
        for name in ("Log out", "Log in"):
            click(frame, name)
        expect(frame.get_by_text("open its activity there")).to_be_visible()


def test_a_frame_with_no_cookies_picks_in_a_window_and_answers_from_the_frame(
    server, open_browser, lms, settings
):
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, "aforo.test"]
    # Over plain HTTP, and off loopback by name, a frame gets no partitioned cookie either.
    aula, _course = connect(lms, server, server.replace("localhost", "aforo.test"))
    page = open_browser()
    window = in_its_own_window(
        page, lms.deep_link_url(aula.add_person("Irene", "Sol", roles=[INSTRUCTOR]))
    )
    click(window, "Choose")
    expect(page.get_by_role("status")).to_have_text("Added Informe")


def test_a_site_that_is_not_registered_cannot_frame_it(server, open_browser, lms):
    aula, _course = connect(lms, server)
    page = open_browser()
    page.goto(lms.launch_url(aula.add_person("Ana", "Paz"), aula.add_activity("Lab"), frame=False))
    page.wait_for_url(f"{server}/")
    with Lms() as other:
        page.goto(other.admin_url)
        with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
            page.evaluate(
                "src => document.body.append(Object.assign(document.createElement('iframe'), {src}))",
                server,
            )


@pytest.mark.parametrize(("width", "language"), LAYOUTS)
def test_the_pages_of_a_connected_course(server, visit, lms, width, language):
    aula, course = connect(lms, server)
    irene = aula.add_person("Irene", "Sol", roles=[INSTRUCTOR])
    aula.add_person("Ana", "Paz", email="ana.paz.del.carpio@alumnos.example.edu")
    aula.add_person("Eva", "Sanz", email="eva@example.edu")
    sheets = [
        factories.graded(course.assignments.get(), factories.member(course, key, name=name).user)
        for key, name in {"home": "Ana Paz", "gone": "Beto Ríos", "eva": "Eva Sanz"}.items()
    ]
    activity, page = aula.add_activity("Lab"), visit(server, width=width, locale=language)
    inspector = Inspector(page, server, lms.url)

    def after(selector, awaited):
        page.locator(selector).first.click()
        page.locator(awaited).first.wait_for()
        inspector.inspect()

    def launch(person, link, awaited):
        page.goto(lms.launch_url(person, link, frame=False))
        page.locator(awaited).first.wait_for()
        inspector.inspect()

    launch(aula.people[1], activity, "[name=password]")
    other = lms.add_course("Otro")
    launch(
        other.add_person("Irene", "Sol", sub=irene.sub, roles=[INSTRUCTOR]),
        None,
        "[name=time_zone]",
    )
    launch(irene, activity, "[name=assignment]")
    after("[name=assignment]", "#queue")
    for sheet in sheets:
        reviewing.release(Platform.objects.get().identities.get().user, sheet)
    lms.fail_next(400, path="/scores")
    sweep_after_the_pause()
    inspector.inspect(f"/lti/assignments/{Activity.objects.get().assignment_id}/grades/")
    inspector.inspect(course.get_absolute_url())
    after("[name=fetch]", "#leavers")
    assert inspector.faults == []

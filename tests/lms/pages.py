"""The platform's pages. The library's own form needs Jinja, so it is written here too."""

from html import escape

from tests.lms import messages
from tests.lms.server import Reply, require

FRAME = '<iframe name="tool" title="Tool" src="{}" style="width: 100%; height: 85vh"></iframe>'

ADMIN_FORM = """
<form><label>Tool URL <input name="link"></label> <button>Add LTI Advantage</button></form>
"""

AWAIT_REGISTRATION = """
<p role="status"></p>
<script>
  addEventListener("message", (event) => {
    if (event.data.subject !== "org.imsglobal.lti.close") return;
    document.querySelector("iframe").remove();
    document.querySelector("[role=status]").textContent = "Registration closed";
  });
</script>
"""

# As in Moodle, the choice reaches the course page only from inside that page's own frame.
TELL_COURSE_PAGE = """
<script>
  if (parent !== window) {
    parent.document.querySelector("[role=status]").textContent = document.querySelector("p").textContent;
  }
</script>
"""


def page(body):
    return Reply(f'<!doctype html><html lang="en"><title>LMS</title><body>{body}</body></html>')


def self_posting_form(action, fields, target="_self"):
    inputs = "".join(
        f'<input type="hidden" name="{name}" value="{escape(value)}">'
        for name, value in fields.items()
    )
    form = f'<form method="post" action="{escape(action)}" target="{target}">{inputs}</form>'
    return form + "<script>document.forms[0].submit()</script>"


def admin(lms, request):
    if link := request.get_data.get("link"):
        return page(AWAIT_REGISTRATION + FRAME.format(escape(lms.registration_url(link))))
    return page(ADMIN_FORM)


def course(lms, request, hint):
    visit = lms.visits.get(hint)
    require(visit, "Unknown visit.", 404)
    parameters = messages.login_parameters(lms, visit)
    if not visit.frame:
        return page(self_posting_form(lms.tool.login_url, parameters))
    heading = f'<h1>{escape(visit.course.title)}</h1><p role="status"></p>'
    form = self_posting_form(lms.tool.login_url, parameters, target="tool")
    return page(heading + FRAME.format("about:blank") + form)


def authorize(lms, request):
    parameters = request.get_data or request.form_data
    form = messages.Launch(lms, parameters).form()
    return page(self_posting_form(parameters["redirect_uri"], form))


def deep_link_return(lms, request):
    activities = lms.accept_deep_link(request.form_data.get("JWT", ""))
    titles = ", ".join(activity.title for activity in activities) or "nothing"
    return page(f"<p>Added {escape(titles)}</p>{TELL_COURSE_PAGE}")

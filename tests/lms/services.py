"""Names and roles, line items and scores."""

from dataclasses import replace
from datetime import datetime

from lti1p3platform.membership import Context
from lti1p3platform.score import ActivityProgress, GradeProgress, UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService, NamesRoleProvisioningService

from tests.lms.server import RefusedError, Reply, require
from tests.lms.state import MEMBERSHIP, Grade, Score
from tests.lms.tokens import Tokens
from tests.lms.tool import refusing

SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/"
SCORE_TYPE = "application/vnd.ims.lis.v1.score+json"
# Moodle's addresses have a query, so a tool cannot simply append /scores.
QUERY = "?type_id=1"


def members_url(lms, course):
    return f"{lms.url}/courses/{course.id}/memberships"


def line_items_url(lms, course, query=QUERY):
    return f"{lms.url}/courses/{course.id}/lineitems{query}"


def line_item_url(lms, course, item):
    return line_items_url(lms, course, f"/{item.id}/lineitem{QUERY}")


def add_line_item(course, described):
    return course.add_line_item(*label_and_maximum(described), **details(described))


def label_and_maximum(described):
    label, maximum = described.get("label"), described.get("scoreMaximum")
    require(label, "A line item needs a label.")
    require(is_number(maximum) and maximum > 0, "A line item needs a positive scoreMaximum.")
    return label, maximum


def details(described):
    return {name: described[name] for name in described.keys() - {"id", "label", "scoreMaximum"}}


def is_number(value):
    return type(value) in (int, float)


def with_paging(lms, request):
    """The library adds 1 to the page as text, and links no further page unless given a limit."""
    limit = min(int(request.get_data.get("limit", lms.page_size)), lms.page_size)
    paging = {"page": int(request.get_data.get("page", 1)), "limit": limit}
    return replace(request, get_data=request.get_data | paging)


def page_of(rows, page, limit):
    return {
        "content": rows[(page - 1) * limit : page * limit],
        "has_next": len(rows) > page * limit,
    }


def reply_from(handler, *arguments):
    with refusing():
        response = handler(*arguments)
    require(response.code < 400, response.message, response.code)
    data, headers = response.result, {}
    if data and "next" in data:
        headers["Link"] = f'<{data.pop("next")}>; rel="next"'
    return Reply.json(
        data and data.get("content", data), response.code, response.media_type, headers
    )


def find(things, id):
    found = next((thing for thing in things if thing.id == id), None)
    require(found, f"Nothing has the ID {id}.", 404)
    return found


class Members(NamesRoleProvisioningService):
    def __init__(self, lms, request, course_id):
        self.lms, self.course = lms, find(lms.courses, course_id)
        super().__init__(with_paging(lms, request), Tokens(lms), members_url(lms, self.course))

    def get_context_by_id(self):
        return Context(self.course.id, self.course.label, self.course.title)

    def is_resource_link_valid(self, context_id, resource_link_id):
        return any(activity.id == resource_link_id for activity in self.course.activities)

    def get_member_data_page(self, page, limit, **filters):
        return page_of([self.member(person) for person in self.course.people], page, limit)

    def member(self, person):
        # Moodle lists "Learner" here, although its launches give the role's whole address.
        prefix = f"{MEMBERSHIP}#" if self.lms.short_roles else ""
        return self.lms.tool.may_know(person) | {
            "user_id": person.sub,
            "roles": [role.removeprefix(prefix) for role in person.roles],
            "status": person.status,
            "lis_person_sourcedid": person.lis_person_sourcedid,
        }


class Gradebook(AssignmentsGradesService):
    def __init__(self, lms, request, course_id):
        self.lms, self.course = lms, find(lms.courses, course_id)
        # The library puts its own "?" before the next page's query.
        address = line_items_url(lms, self.course, query="")
        super().__init__(with_paging(lms, request), Tokens(lms), address)

    @property
    def allowed_scopes(self):
        """The library would let any one scope do everything."""
        if self.request.path.endswith("/scores"):
            return [SCOPE + "score"]
        if self.request.path.endswith("/results"):
            return [SCOPE + "result.readonly"]
        if self.request.method == "GET":
            return [SCOPE + "lineitem", SCOPE + "lineitem.readonly"]
        return [SCOPE + "lineitem"]

    def described(self, item):
        address = line_item_url(self.lms, self.course, item)
        return {"id": address, "label": item.label, "scoreMaximum": item.maximum} | item.details

    def find_lineitems(self, page, limit, **filters):
        names = {"resource_link_id": "resourceLinkId", "resource_id": "resourceId", "tag": "tag"}
        wanted = {names[name]: value for name, value in filters.items() if name in names}
        items = [item for item in self.course.line_items if wanted.items() <= item.details.items()]
        return page_of([self.described(item) for item in items], page, limit)

    def find_lineitem(self, line_item_id):
        return self.described(find(self.course.line_items, line_item_id))

    def create_lineitem(self, described):
        return self.described(add_line_item(self.course, described))

    def update_lineitem(self, described):
        item = find(self.course.line_items, described["id"])
        item.label, item.maximum = label_and_maximum(described)
        item.details |= details(described)
        return self.described(item)

    def delete_lineitem(self, line_item_id):
        self.course.line_items.remove(find(self.course.line_items, line_item_id))

    def get_results(self, line_item_id, page, limit, user_id=None, **filters):
        item = find(self.course.line_items, line_item_id)
        self.ags.lineitem_url = line_item_url(self.lms, self.course, item).removesuffix(QUERY)
        results = [
            {
                "userId": sub,
                "resultScore": grade.value,
                "resultMaximum": item.maximum,
                "comment": grade.comment,
            }
            for sub, grade in item.grades.items()
            if user_id in (None, sub)
        ]
        return page_of(results, page, limit)

    def update_score(self, line_item_id, body):
        item = find(self.course.line_items, line_item_id)
        self.lms.scores.append(score := Score(item, body, status=400))
        require(self.request.headers.get_content_type() == SCORE_TYPE, "Wrong content type.")
        grade = grade_from(body, item.maximum)
        sub = body.get("userId")
        require(self.course.has_student(sub), f"{sub!r} is not a student of the course.")
        if sub in item.grades and grade.timestamp <= item.grades[sub].timestamp:
            score.status = 409
            return UpdateScoreStatus.OLD_TIMESTAMP
        item.grades[sub], score.status = grade, 200
        return UpdateScoreStatus.SUCCESS


def grade_from(score, maximum):
    """The library validates no score. Moodle keeps whole seconds, and only a finished grade."""
    try:
        ActivityProgress(score["activityProgress"])
        finished = GradeProgress(score["gradingProgress"]) is GradeProgress.FULLYGRADED
        timestamp = datetime.fromisoformat(score["timestamp"]).replace(microsecond=0)
    except (KeyError, TypeError, ValueError) as error:
        raise RefusedError(f"Incorrect score: {error!r}") from error
    require(timestamp.tzinfo, "The timestamp has no time zone.")
    value = None
    if (given := score.get("scoreGiven")) is not None:
        out_of = score.get("scoreMaximum")
        require(is_number(given) and given >= 0, "scoreGiven is not a number from 0 up.")
        require(is_number(out_of) and out_of > 0, "scoreGiven needs a positive scoreMaximum.")
        value = round(given * maximum / out_of, 5) if finished else None
    return Grade(value, score.get("comment") or "", timestamp)


def endpoint(service, handler):
    def view(lms, request, course_id, *line_item_id):
        return reply_from(handler, service(lms, request, course_id), *line_item_id)

    return view


COURSE = "/courses/([^/]+)"
LINE_ITEM = f"{COURSE}/lineitems/([^/]+)/lineitem"
ROUTES = {
    f"GET {COURSE}/memberships": endpoint(Members, Members.handle_get_members),
    f"GET {COURSE}/lineitems": endpoint(Gradebook, Gradebook.handle_get_lineitems),
    f"POST {COURSE}/lineitems": endpoint(Gradebook, Gradebook.handle_create_lineitem),
    f"GET {LINE_ITEM}": endpoint(Gradebook, Gradebook.handle_get_lineitem),
    f"PUT {LINE_ITEM}": endpoint(Gradebook, Gradebook.handle_update_lineitem),
    f"DELETE {LINE_ITEM}": endpoint(Gradebook, Gradebook.handle_delete_lineitem),
    f"GET {LINE_ITEM}/results": endpoint(Gradebook, Gradebook.handle_get_results),
    f"POST {LINE_ITEM}/scores": endpoint(Gradebook, Gradebook.handle_update_score),
}

"""The answer to a deep-linking request."""

import time

from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.lineitem import LineItem

from labs.lms.lti import keys
from labs.lms.lti.claims import ASSIGNMENT_PARAMETER, Message
from labs.models import Assignment, Platform


def reply(platform: Platform, message: Message, assignment: Assignment | None, url: str) -> str:
    """With no assignment, it tells the LMS that nothing was picked."""
    link = DeepLink(keys.signer_for(platform), message.deployment, {"data": message.return_data})
    claims = link.get_message_jwt([_resource(assignment, url)] if assignment else [])
    # Moodle refuses a token from one second in its future.
    claims["iat"] = int(time.time()) - 30
    return str(link.encode_jwt({name: own for name, own in claims.items() if own != ""}))  # type: ignore[no-untyped-call]


def _resource(assignment: Assignment, launch_url: str) -> DeepLinkResource:
    """The link has the slug, which a copy of the course keeps, and which is of no other course."""
    column = LineItem().set_label(assignment.title).set_score_maximum(assignment.scale)
    return (
        DeepLinkResource()
        .set_url(launch_url)
        .set_title(assignment.title)
        .set_custom_params({ASSIGNMENT_PARAMETER: assignment.slug})
        .set_lineitem(column.set_resource_id(assignment.slug))
    )

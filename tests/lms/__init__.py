"""An LTI 1.3 platform for the tests, built on lti1p3platform, that answers as Moodle 4.5 does."""

from tests.lms.keys import keys_served_at, signing_key
from tests.lms.platform import Lms
from tests.lms.server import RefusedError
from tests.lms.state import ADMINISTRATOR, ASSISTANT, INSTRUCTOR, LEARNER
from tests.lms.tool import DEEP_LINKING, LTI

__all__ = [
    "ADMINISTRATOR",
    "ASSISTANT",
    "DEEP_LINKING",
    "INSTRUCTOR",
    "LEARNER",
    "LTI",
    "Lms",
    "RefusedError",
    "keys_served_at",
    "signing_key",
]

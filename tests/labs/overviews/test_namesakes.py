import re

from labs.overviews.namesakes import repeated_names
from tests import factories


def test_the_queue_tells_namesakes_apart_unless_marking_is_anonymous(
    as_user, instructor, course, assignment, django_assert_num_queries
):
    factories.member(course, "jpaz1", name="José Paz", student_id="0071")
    factories.member(course, "jpaz2", name="Jose Paz")
    factories.member(course, "eva", name="Eva Sanz", student_id="0073")

    def shown():
        page = as_user(instructor).get(assignment.get_absolute_url()).text
        return sorted(re.findall(r"<small>(\w+)</small></th>", page))

    assert shown() == ["0071", "jpaz2"]
    with django_assert_num_queries(1):
        repeated_names(assignment)
    assignment.anonymous_marking = True
    assignment.save()
    assert shown() == []

import pytest

from labs.grades import reviewing
from labs.overviews.entries import released_grades
from tests import factories


@pytest.mark.parametrize("anonymous", [False, True])
def test_only_released_grades_leave_aforo(course, instructor, anonymous):
    lab = factories.assignment(course, anonymous_marking=anonymous)
    ana, beto, _carla = (factories.member(course, name).user for name in ("ana", "beto", "carla"))
    sheet = factories.graded(lab, ana, factories.pipe_sheet())
    factories.graded(lab, beto, factories.pipe_sheet())
    reviewing.review(instructor, sheet, 0.625, "f<f_teo")
    reviewing.release(instructor, sheet)

    ((user, grade),) = released_grades(lab).items()
    assert (user, grade.sheet, grade.received_at) == (ana.pk, sheet.pk, sheet.received_at)
    assert (grade.share, grade.points, grade.comment) == (pytest.approx(0.925), 18.5, "f<f_teo")

    reviewing.release(instructor, sheet, released=False)
    assert released_grades(lab) == {}

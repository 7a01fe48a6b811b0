from django.urls import path

from labs.views import assignments, catalogues, home, results, sheets

app_name = "labs"
urlpatterns = [
    path("", home.home, name="home"),
    path("catalogues/<slug:name>/new/", catalogues.add, name="add-entry"),
    path("catalogues/<slug:name>/edit/<key:key>/", catalogues.edit, name="edit-entry"),
    path("assignments/<int:pk>/", assignments.assignment, name="assignment"),
    path("assignments/<int:pk>/form/", sheets.fill, name="fill"),
    path("assignments/<int:pk>/template/", sheets.blank_template, name="template"),
    path("assignments/<int:pk>/upload/", sheets.upload, name="upload"),
    path("uploads/<int:pk>/", sheets.preview, name="preview"),
    path("submissions/<int:pk>/", results.submission, name="submission"),
    path("submissions/<int:pk>/status/", results.status, name="status"),
    path("submissions/<int:pk>/file/", results.original_file, name="file"),
    path("submissions/<int:pk>/rows/<int:table>/<int:row>/", results.explain, name="explain"),
    path("submissions/<int:pk>/rows/<int:table>/<int:row>/<key>/", results.explain, name="explain"),
]

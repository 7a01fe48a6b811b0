from django.contrib import admin
from django.http import HttpRequest

from hydraulics import models
from hydraulics.catalogues import TABLES


@admin.register(*TABLES.values())
class EntryAdmin(admin.ModelAdmin[models.Entry]):
    list_display = ["name", "key", "owner", "source"]
    list_filter = [("owner", admin.EmptyFieldListFilter)]
    list_select_related = ["owner"]
    search_fields = ["key", "name", "name_es", "name_pt", "name_fr"]
    autocomplete_fields = ["owner"]

    def get_readonly_fields(
        self, request: HttpRequest, obj: models.Entry | None = None
    ) -> list[str]:
        return ["key"] if obj else []

    def has_delete_permission(self, request: HttpRequest, obj: models.Entry | None = None) -> bool:
        # The next start would only load a shipped entry again.
        return not (obj and obj.shipped_digest) and super().has_delete_permission(request, obj)


@admin.register(models.Bench)
class BenchAdmin(EntryAdmin):
    fields = ["key", "owner", "document"]

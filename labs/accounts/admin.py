from django.contrib import admin
from django.contrib.auth.admin import UserAdmin as DjangoUserAdmin

from labs.accounts.models import User


@admin.register(User)
class UserAdmin(DjangoUserAdmin[User]):
    fieldsets = [*(DjangoUserAdmin.fieldsets or ()), ("Aforo", {"fields": ["is_instructor"]})]
    list_display = ["username", "first_name", "last_name", "email", "is_instructor"]
    list_filter = ["is_instructor", "is_superuser", "is_active"]

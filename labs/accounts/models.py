from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _


class User(AbstractUser):
    is_instructor = models.BooleanField(
        _("instructor"),
        default=False,
        help_text=_("May create courses, benches and catalogue entries."),
    )

    def __str__(self) -> str:
        return self.get_full_name() or self.username

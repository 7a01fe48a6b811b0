from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class HydraulicsConfig(AppConfig):
    name = "hydraulics"
    verbose_name = _("Hydraulics")

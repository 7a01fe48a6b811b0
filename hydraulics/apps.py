from django.apps import AppConfig
from django.urls import register_converter
from django.urls.converters import StringConverter
from django.utils.translation import gettext_lazy as _


class KeyConverter(StringConverter):
    regex = "[a-z0-9._-]+"


class HydraulicsConfig(AppConfig):
    name = "hydraulics"
    verbose_name = _("Hydraulics")

    def ready(self) -> None:
        register_converter(KeyConverter, "key")

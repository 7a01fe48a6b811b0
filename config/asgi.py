import django

django.setup(set_prefix=False)

from config.web.gateway import Gateway  # noqa: E402

application = Gateway()

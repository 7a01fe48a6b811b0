from django.urls import path

from labs.views.lti import arrivals, connected, launches, picking, platforms

app_name = "lti"
urlpatterns = [
    path("login/", launches.login, name="login"),
    path("login/<state>/", launches.to_the_lms, name="to-the-lms"),
    path("login/<state>/window/", launches.own_window, name="own-window"),
    path("login/<state>/reply/", picking.reply_for_the_frame, name="reply"),
    path("launch/", launches.launch, name="launch"),
    path("launches/<ticket>/", arrivals.arrive, name="arrive"),
    path("launches/<ticket>/account/", arrivals.account, name="account"),
    path("launches/<ticket>/course/", arrivals.course, name="set-up"),
    path("launches/<ticket>/assignment/", picking.pick, name="pick"),
    path("jwks/", platforms.jwks, name="jwks"),
    path("register/<secret>/", platforms.register, name="register"),
    path("platforms/", platforms.platforms, name="platforms"),
    path("platforms/new/", platforms.edit, name="new-platform"),
    path("platforms/rotate/", platforms.rotate_key, name="rotate-key"),
    path("platforms/<int:pk>/", platforms.edit, name="platform"),
    path("platforms/<int:pk>/accept/", platforms.accept_deployment, name="accept-deployment"),
    path("courses/<int:pk>/roster/", connected.roster, name="roster"),
    path("courses/<int:pk>/roster/status/", connected.roster_status, name="roster-status"),
    path("courses/<int:pk>/disconnect/", connected.disconnect, name="disconnect"),
    path("members/<int:pk>/disconnect/", connected.disconnect_member, name="disconnect-member"),
    path("assignments/<int:pk>/grades/", connected.grades, name="grades"),
]

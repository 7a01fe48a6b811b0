MORE = {
    "labs:course-export": {"GET": "assistant instructor"},
    "labs:export": {"GET POST": "assistant instructor"},
    "labs:export-fill": {"POST": "assistant instructor"},
}

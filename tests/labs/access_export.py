MORE = {}

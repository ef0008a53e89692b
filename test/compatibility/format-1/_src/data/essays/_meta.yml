display_name: Essays

display_name: Notes

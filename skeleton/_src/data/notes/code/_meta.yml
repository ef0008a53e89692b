display_name: Code

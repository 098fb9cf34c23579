"""The window around the tabs: its menus, the welcome page, settings, Huskeliste and help."""

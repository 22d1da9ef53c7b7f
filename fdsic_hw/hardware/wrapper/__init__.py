"""The radio wrapper: its map, its model, its files in an export, and its sign-off."""

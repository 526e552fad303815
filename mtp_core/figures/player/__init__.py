"""The reduction player: Python tells the story in chapters, and player.js moves between their ends."""

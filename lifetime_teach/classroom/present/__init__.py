"""A lesson's explorers for the lecture hall, one to a screen, served by Voilà."""

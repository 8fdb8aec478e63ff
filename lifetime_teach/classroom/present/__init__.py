"""The lecture hall: a lesson's questions, explorers and slides as screens, served by Voilà."""

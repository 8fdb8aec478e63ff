"""The engine of every live figure. docs/explorers.md shows how to write an explorer."""

from .controls import Choice, IntSlider, LogSlider, Slider, Toggle
from .explorer import Explorer
from .readout import power_of_ten, shown
from .scene import NoAnswer, Readout, Scene, Steps, Update

__all__ = [
    "Choice",
    "Explorer",
    "IntSlider",
    "LogSlider",
    "NoAnswer",
    "Readout",
    "Scene",
    "Slider",
    "Steps",
    "Toggle",
    "Update",
    "power_of_ten",
    "shown",
]

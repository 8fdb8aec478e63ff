"""The bank of practice problems: a few of each kind, made by `lt.practice`."""

from collections import defaultdict
from urllib.parse import quote

from lifetime_teach.classroom.checks.practice import Problem, kinds

from . import markup
from .folder import Folder
from .lessons import boxes
from .packing import packed
from .pages import Page, render

SEEDS = range(12)


def practice_page(folder: Folder) -> Page:
    topics = defaultdict(list)
    for kind, topic in kinds().items():
        problems = [Problem(kind, seed) for seed in SEEDS]
        folder.write(f"practice/{kind}.js", packed([_as_html(problem) for problem in problems]))
        topics[topic].append({"kind": kind, "title": problems[0].title})
    content = render("practice", topics=topics, each=len(SEEDS), count=len(SEEDS) * len(kinds()))
    return Page("practice.html", markup.finished(content, markup.github_anchor))


def _as_html(problem: Problem) -> str:
    figure = problem.figure and "data:image/svg+xml," + quote(problem.figure, safe=" =:/,;()")
    content = render("problem", p=problem, figure=figure, boxes=boxes(problem.questions))
    return str(markup.finished(content, markup.github_anchor))

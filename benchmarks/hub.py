"""A class on one JupyterHub: all log in at once, all run a lesson at once, and all drag at once.

    python -m benchmarks.hub [--students 20] [--lesson 06] [--seconds 20] [--class-size 300]

The hub, its proxy, the servers and the kernels are real. A step lasts from sending a slider's
value until the kernel has sent the picture and is idle. No browser paints it.
The tables are printed as docs/hub.md has them.
"""

import argparse
import itertools
import math
import os
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import psutil

from lifetime_teach.classroom.workbook.shipped import find_lesson
from tools.hub import Hub, Student, serve

PACE = 20  # steps a second, at most, in one student's drag
SWEEP = np.r_[np.linspace(0.2, 0.8, 25), np.linspace(0.8, 0.2, 25)[1:-1]]  # there and back
PARTS = ("kernel", "server", "proxy", "hub")
OPEN_LESSONS, MOST_LESSONS = 2, 7  # what a student's memory is guaranteed for, and limited to
NODE_CORES, NODE_MB = 7, 28_000  # what is left for students on a node of 8 cores and 32 GB


@dataclass
class Drag:
    students: int
    steps: np.ndarray  # the seconds that each took
    rate: float  # steps a second, for each student
    kilobytes: float  # for a step
    processor: dict[str, float]  # seconds for a step, by part


def processes(hub: Hub) -> Iterator[tuple[str, psutil.Process]]:
    """Each process, with the part that it belongs to."""
    yield "hub", hub.process
    for child in hub.process.children():
        if "jupyterhub-singleuser" in " ".join(child.cmdline()):
            yield "server", child
            yield from (("kernel", kernel) for kernel in child.children())
        else:
            yield "proxy", child


def processor_seconds(hub: Hub) -> Counter[str]:
    total: Counter[str] = Counter()
    for part, process in processes(hub):
        total[part] += sum(process.cpu_times()[:4])  # with its finished children's
    return total


def resident_megabytes(hub: Hub) -> dict[str, float]:
    """The mean for one process of each part."""
    sizes = [(part, process.memory_info().rss / 1e6) for part, process in processes(hub)]
    return {part: np.mean([size for name, size in sizes if name == part]) for part in PARTS}


def at_once(
    hub: Hub, students: list[Student], work: Callable[[Student], object]
) -> tuple[list, Counter[str]]:
    """What each student's work returns, and the processor time of it all."""
    before = processor_seconds(hub)
    with ThreadPoolExecutor(len(students)) as pool:
        results = list(pool.map(work, students))
    return results, processor_seconds(hub) - before


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def drag(hub: Hub, students: list[Student], duration: float) -> Drag:
    def steps_of(student: Student) -> list[float]:
        steps, places, end = [], itertools.cycle(SWEEP), time.perf_counter() + duration
        while time.perf_counter() < end:
            steps.append(seconds(student.move_slider, next(places)))
            time.sleep(max(0, 1 / PACE - steps[-1]))
        student.move_slider(1)  # so that the next drag's first step is a change
        return steps

    before = sum(student.bytes_received for student in students)
    drags, used = at_once(hub, students, steps_of)
    received = sum(student.bytes_received for student in students) - before
    steps = np.concatenate(drags)
    return Drag(
        students=len(students),
        steps=steps,
        rate=len(steps) / duration / len(students),
        kilobytes=received / len(steps) / 1000,
        processor={part: used[part] / len(steps) for part in PARTS},
    )


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    row("---", *("--:" for _ in names[1:]))


def wait_row(title: str, waits: list[float], used: Counter[str]) -> float:
    """Returns the processor seconds for each student."""
    each = used.total() / len(waits)
    row(title, f"{np.median(waits):.0f} s", f"{max(waits):.0f} s", f"{each:.1f} s")
    return each


def print_drags(drags: list[Drag]) -> None:
    heading("Dragging at once", "Median step", "95% within", "Longest", "Steps a second, each")
    for one in drags:
        times = (f"{1000 * time:.0f} ms" for time in np.percentile(one.steps, [50, 95, 100]))
        row(one.students, *times, f"{one.rate:.1f}")


def print_costs(memory: dict[str, float], everyone: Drag) -> None:
    heading("", "A kernel", "A student's server", "The proxy", "The hub")
    row("Resident memory", *(f"{memory[part]:.0f} MB" for part in PARTS))
    row("Processor time for a step", *(f"{1000 * everyone.processor[p]:.1f} ms" for p in PARTS))


def print_sizing(size: int, memory: dict[str, float], everyone: Drag, run_all: float) -> None:
    guarantee = 50 * math.ceil((memory["server"] + OPEN_LESSONS * memory["kernel"]) / 50)
    limit = math.ceil((memory["server"] + MOST_LESSONS * memory["kernel"]) / 1000)
    cores = math.ceil(100 * PACE * (everyone.processor["kernel"] + everyone.processor["server"]))
    cores /= 100
    on_a_node = math.floor(min(NODE_MB / guarantee, NODE_CORES / cores))
    nodes = math.ceil(size / on_a_node)
    through_proxy = 1 / everyone.processor["proxy"]
    heading(f"For {size} students", "Comes to")
    row(f"Memory guaranteed to each: a server and {OPEN_LESSONS} open lessons", f"{guarantee} MB")
    row(f"Memory limit for each: a server and {MOST_LESSONS} open lessons", f"{limit} GB")
    row(f"Cores guaranteed to each: {PACE} steps a second", f"{cores:.2f}")
    row(f"Students on a node, with {NODE_CORES} cores and {NODE_MB // 1000} GB for them", on_a_node)
    row("Such nodes, when all are logged in", nodes)
    row("Run All, when all ask at once", f"{size * run_all / (nodes * NODE_CORES):.0f} s")
    row("Students whom the proxy's one core lets drag at full pace", f"{through_proxy / PACE:.0f}")
    pace = min(PACE, through_proxy / size)
    row("Steps a second for each, when all drag at once", f"{pace:.0f}")
    row("Traffic to the hall then", f"{size * pace * everyone.kilobytes * 8 / 1000:.0f} Mbit/s")
    print("\nFor singleuser in hub/values.yaml:")
    print(f"  memory: {{ guarantee: {guarantee}M, limit: {limit}G }}")
    print(f"  cpu: {{ guarantee: {cores:.2f}, limit: 2 }}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=20, help="how many are simulated")
    parser.add_argument("--lesson", type=find_lesson, default="06")
    parser.add_argument("--seconds", type=float, default=20, help="how long each drag lasts")
    parser.add_argument("--class-size", type=int, default=300, help="the class to size on paper")
    args = parser.parse_args()
    if min(args.students, args.seconds, args.class_size) < 1:
        parser.error("--students, --seconds and --class-size must be 1 or more")
    lesson = args.lesson.name
    print(f"{args.students} students, {lesson}, {os.cpu_count()} cores", end=", ")
    print(f"load {os.getloadavg()[0]:.1f} before the start", flush=True)

    with serve() as hub:
        everyone = [Student(hub, f"student{number}") for number in range(args.students)]
        heading(f"All {args.students} at once", "Median wait", "Longest", "Processor time, each")
        wait_row("Log in", *at_once(hub, everyone, lambda s: seconds(s.log_in, hub.password)))
        run_all = wait_row(
            "Run All", *at_once(hub, everyone, lambda s: seconds(s.run_lesson, lesson))
        )
        counts = sorted({1, math.ceil(args.students / 4), args.students})
        drags = [drag(hub, everyone[:count], args.seconds) for count in counts]
        memory = resident_megabytes(hub)
    print_drags(drags)
    print_costs(memory, drags[-1])
    print_sizing(args.class_size, memory, drags[-1], run_all)


if __name__ == "__main__":
    main()

"""The wrapper through which every function that a student wrote is called."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from lifetime_teach.models import time_limit
from lifetime_teach.models.written import StoppedError, WrittenFunction


@pytest.fixture
def short_limit(monkeypatch):
    monkeypatch.setattr(time_limit, "TIME_LIMIT", 0.1)


def test_results_errors_and_numpys_settings_pass_through():
    assert WrittenFunction(divmod)(7, 2) == (3, 1)
    with pytest.raises(ZeroDivisionError):
        WrittenFunction(divmod)(7, 0)
    with np.errstate(divide="raise"), pytest.raises(FloatingPointError):
        WrittenFunction(np.log)(0.0)


def test_an_endless_loop_is_ended_from_any_thread_and_is_not_started_again(short_limit):
    threads = []

    def endless():
        threads.append(threading.current_thread())
        while True:
            pass

    written = WrittenFunction(endless)
    with ThreadPoolExecutor() as pool, pytest.raises(StoppedError, match="never ends"):
        pool.submit(written).result()
    with pytest.raises(StoppedError):
        written()
    for thread in threads:
        thread.join(60)
    assert len(threads) <= 1
    assert not any(thread.is_alive() for thread in threads)


def test_a_function_that_waits_for_ever_is_left_behind(short_limit):
    never = threading.Event()
    with pytest.raises(StoppedError, match="did not return"):
        WrittenFunction(never.wait)()
    never.set()


def test_sys_exit_gets_a_sentence():
    with pytest.raises(StoppedError, match="Use `return`"):
        WrittenFunction(sys.exit)(3)

import hashlib
import math

import pytest
from scipy import stats

from lifetime_teach.classroom.homework.draws import Draws


def test_the_stream_is_sha_256_of_the_key_and_a_counter():
    u = (int(hashlib.sha256(b"set\nola\n0").hexdigest()[:12], 16) + 0.5) / 2**48
    assert Draws("set", "ola").uniform(0, 1) == u
    life = Draws("set", "ola").lifetimes("weibull", 1, 100, 0.5)
    assert life == pytest.approx(100 * math.sqrt(-math.log(u)), rel=1e-14)


@pytest.mark.parametrize(
    ("family", "distribution"),
    [
        ("weibull", stats.weibull_min(2, scale=100)),
        ("lognormal", stats.lognorm(0.5, scale=100)),
        ("loglogistic", stats.fisk(2, scale=100)),
    ],
)
def test_lifetimes_follow_scipys_distribution(family, distribution):
    life = Draws(family).lifetimes(family, 3000, 100, 0.5)
    assert stats.kstest(life, distribution.cdf).pvalue > 0.01


def test_whole_numbers_include_both_ends():
    draw = Draws("dice")
    assert {draw.integer(1, 3) for _ in range(50)} == {1, 2, 3}
    assert {draw.choice("ab") for _ in range(50)} == {"a", "b"}

import numpy as np

import lifetime_teach as lt


def spans(ax, label):
    (lines,) = (c for c in ax.collections if c.get_label().startswith(label))
    return [segment[:, 0].tolist() for segment in lines.get_segments()]


def test_each_kind_of_row(drawn):
    ax = lt.plots.events(lt.datasets.four_kinds(), sort=False)
    assert drawn(ax, "Failed").tolist() == [[1.7], [1]]
    assert drawn(ax, "Censored").tolist() == [[2], [2]]
    assert spans(ax, "Failed in") == [[0, 0.5], [1, 1.5]]
    assert spans(ax, "Working") == [[0, 1.7], [0, 2], [0, 1]]


def test_entry_and_counts():
    ax = lt.plots.events(lt.Lifetimes.right_censored([5, 9], 1, [1, 1200], truncated_below=[2, 3]))
    assert spans(ax, "Could not") == [[0, 2], [0, 3]]
    assert spans(ax, "Working") == [[2, 5], [3, 9]]
    assert [text.get_text().strip() for text in ax.texts] == ["×1,200"]


def test_a_selection_of_many_rows_says_so(drawn):
    ax = lt.plots.events(lt.Lifetimes.right_censored(np.arange(5000, 0, -1)))
    assert drawn(ax, "Failed")[0][[0, -1]].tolist() == [1, 5000]
    assert "50 of 5,000 rows" in ax.get_title()

from collections import Counter
from hashlib import sha512
from random import Random

from examadmin.domain.papers.shuffling import shuffled


def test_the_order_follows_the_stream_that_python_guarantees_for_a_text_seed():
    seed = "іспит".encode()
    stream = Random(int.from_bytes(seed + sha512(seed).digest(), "big"))
    ranks = {letter: stream.random() for letter in "абвгдежз"}
    assert shuffled("абвгдежз", "іспит") == sorted(ranks, key=ranks.get)


def test_items_need_no_order_of_their_own_and_the_input_is_left_alone():
    items = [{"n": n} for n in range(20)]
    result = shuffled(items, "seed")
    assert result != items
    assert sorted(result, key=lambda item: item["n"]) == items == [{"n": n} for n in range(20)]


def test_every_order_is_about_equally_likely():
    counts = Counter(tuple(shuffled("abc", str(seed))) for seed in range(6000))
    assert len(counts) == 6
    assert all(880 < count < 1120 for count in counts.values())  # 1000 ± 4 standard deviations
